package io.reprise.core.spi.event;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A buffer over the whole of an array, for flyweights on the hot path. Agrona checks each access by itself and then
 * makes it unsafely, after which the compiler trusts nothing that it had read. Here the JVM makes the same check as for
 * any array.
 */
public final class ArrayBuffer extends UnsafeBuffer {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

    /** To grow it, {@link #wrap(byte[])} another array. */
    public ArrayBuffer(int capacity) {
        super(new byte[capacity]);
    }

    @Override
    public long getLong(int index, ByteOrder order) {
        final long bits = (long) LONGS.get(byteArray(), index);
        return order == ByteOrder.LITTLE_ENDIAN ? bits : Long.reverseBytes(bits);
    }

    @Override
    public void putLong(int index, long value, ByteOrder order) {
        final long bits = order == ByteOrder.LITTLE_ENDIAN ? value : Long.reverseBytes(value);
        LONGS.set(byteArray(), index, bits);
    }

    @Override
    public int getInt(int index, ByteOrder order) {
        final int bits = (int) INTS.get(byteArray(), index);
        return order == ByteOrder.LITTLE_ENDIAN ? bits : Integer.reverseBytes(bits);
    }

    @Override
    public void putInt(int index, int value, ByteOrder order) {
        final int bits = order == ByteOrder.LITTLE_ENDIAN ? value : Integer.reverseBytes(value);
        INTS.set(byteArray(), index, bits);
    }

    @Override
    public short getShort(int index, ByteOrder order) {
        final short bits = (short) SHORTS.get(byteArray(), index);
        return order == ByteOrder.LITTLE_ENDIAN ? bits : Short.reverseBytes(bits);
    }

    @Override
    public void putShort(int index, short value, ByteOrder order) {
        final short bits = order == ByteOrder.LITTLE_ENDIAN ? value : Short.reverseBytes(value);
        SHORTS.set(byteArray(), index, bits);
    }

    @Override
    public byte getByte(int index) {
        return byteArray()[index];
    }

    @Override
    public void putByte(int index, byte value) {
        byteArray()[index] = value;
    }
}

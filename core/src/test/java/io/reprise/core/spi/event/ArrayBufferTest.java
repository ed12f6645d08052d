package io.reprise.core.spi.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.nio.ByteOrder;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class ArrayBufferTest {
    @Test
    void shouldReadAndWriteAsAgronaDoes() {
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            final UnsafeBuffer ours = new ArrayBuffer(15);
            final UnsafeBuffer theirs = new UnsafeBuffer(new byte[15]);
            for (UnsafeBuffer buffer : List.of(ours, theirs)) {
                buffer.putByte(0, (byte) -1);
                buffer.putLong(1, -0x0102_0304_0506_0708L, order);
                buffer.putInt(9, -0x0102_0304, order);
                buffer.putShort(13, (short) -0x0102, order);
            }
            assertThat(ours.byteArray()).isEqualTo(theirs.byteArray());
            assertThat(new long[] {
                        ours.getByte(0), ours.getLong(1, order), ours.getInt(9, order), ours.getShort(13, order)
                    })
                    .containsExactly(-1, -0x0102_0304_0506_0708L, -0x0102_0304, -0x0102);
        }
    }

    @Test
    void shouldKeepToItsBounds() {
        final ArrayBuffer buffer = new ArrayBuffer(8);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> buffer.getLong(1, ByteOrder.LITTLE_ENDIAN));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> buffer.putInt(-1, 0, ByteOrder.LITTLE_ENDIAN));
        buffer.wrap(new byte[9]);
        assertThat(buffer.getLong(1, ByteOrder.LITTLE_ENDIAN)).isZero();
    }
}

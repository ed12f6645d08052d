package io.reprise.core.spi.event;

import static io.reprise.core.spi.event.ArrayBuffer.INTS;
import static io.reprise.core.spi.event.ArrayBuffer.LONGS;
import static io.reprise.core.spi.event.ArrayBuffer.SHORTS;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.spi.math.Decimals;
import java.util.Arrays;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/**
 * A view of one record: the schema's header, then an SBE message. The same bytes travel through the ring, the journal,
 * tables and sockets. A view is reused, so whoever is handed one copies what it keeps.
 */
public final class Event {
    public static final int HEADER_LENGTH = HeaderDecoder.ENCODED_LENGTH;

    /** The longest record. Whatever reads a length from outside checks it against this. */
    public static final int MAX_LENGTH = 4 << 20;

    /** Messages before this type are inputs. */
    public static final int FIRST_DECISION = 100;

    /** Messages from this type on are never journaled. */
    public static final int FIRST_TRANSIENT = 300;

    private static final int FIRST_MARKET_DATA = 20;
    private static final int FIRST_REPORT = 40;
    private static final int LAST_REPORT = 59;
    private static final int FIRST_NOTE = 200;
    private static final int FLAGS_OFFSET = HeaderDecoder.versionEncodingOffset() + 1;

    private UnsafeBuffer buffer = new UnsafeBuffer(0, 0);
    private byte[] bytes = {};

    /** Where the record begins in the buffer, and in the buffer's array. */
    private int offset;

    private int start;
    private int type;
    private int length;
    private long time;
    private long sequence;

    /** @param buffer over an array */
    @SuppressWarnings("ReferenceEquality")
    public Event wrap(UnsafeBuffer buffer, int offset) {
        final byte[] array = buffer.byteArray();
        // Storing a reference costs a write barrier, and they are nearly always the same ones.
        if (this.buffer != buffer || bytes != array) {
            this.buffer = buffer;
            bytes = array;
        }
        this.offset = offset;
        return readHeader((int) (buffer.addressOffset() - BufferUtil.ARRAY_BASE_OFFSET) + offset);
    }

    /** Moves to the record that follows this one in its buffer. */
    public Event advance() {
        offset += length;
        return readHeader(start + length);
    }

    /** The message's {@code TEMPLATE_ID}. */
    public int type() {
        return type;
    }

    public int length() {
        return length;
    }

    public UnsafeBuffer buffer() {
        return buffer;
    }

    public int offset() {
        return offset;
    }

    /** The source's time until the record is sequenced, and engine time after. */
    public long time() {
        return time;
    }

    /** Changes the record in place. */
    public Event time(long time) {
        // A record that another core wrote is costly to write to, and in a backtest it has this time already.
        if (this.time != time) {
            this.time = time;
            LONGS.set(bytes, start + HeaderDecoder.timeEncodingOffset(), time);
        }
        return this;
    }

    /** Its place in the journal, from 1. It is not in the bytes: the sequencer, or a journal's reader, sets it. */
    public long sequence() {
        return sequence;
    }

    public Event sequence(long sequence) {
        this.sequence = sequence;
        return this;
    }

    /** The version of the schema in which the message last grew. */
    public int version() {
        return Byte.toUnsignedInt(bytes[start + HeaderDecoder.versionEncodingOffset()]);
    }

    /** The header's {@link RecordFlags}. */
    public int flags() {
        return Byte.toUnsignedInt(bytes[start + FLAGS_OFFSET]);
    }

    /** Changes the record in place. */
    public Event flags(int flags) {
        if (flags() != flags) {
            bytes[start + FLAGS_OFFSET] = (byte) flags;
        }
        return this;
    }

    public boolean hasFlag(int flag) {
        return (flags() & flag) != 0;
    }

    public boolean isInput() {
        return type < FIRST_DECISION;
    }

    public boolean isMarketData() {
        return type >= FIRST_MARKET_DATA && type < FIRST_REPORT;
    }

    public boolean isReport() {
        return type >= FIRST_REPORT && type <= LAST_REPORT;
    }

    public boolean isDecision() {
        return type >= FIRST_DECISION && type < FIRST_NOTE;
    }

    /** A field of the message, by its {@code EncodingOffset}. On a hot path, this and the next three save a flyweight. */
    public long longAt(int field) {
        return (long) LONGS.get(bytes, start + HEADER_LENGTH + field);
    }

    /** Of a decimal field. */
    public long mantissaAt(int field) {
        return longAt(field + DecimalDecoder.mantissaEncodingOffset());
    }

    /** Of a decimal field. */
    public byte exponentAt(int field) {
        return bytes[start + HEADER_LENGTH + field + DecimalDecoder.exponentEncodingOffset()];
    }

    /** Of a decimal field; NaN for none. */
    public double doubleAt(int field) {
        return Decimals.toDouble(mantissaAt(field), exponentAt(field));
    }

    /** Of market data: its stream. */
    public int stream() {
        return (int) INTS.get(bytes, start + HEADER_LENGTH + BarDecoder.streamEncodingOffset());
    }

    /** Of market data: changes its stream in place. */
    public Event stream(int stream) {
        INTS.set(bytes, start + HEADER_LENGTH + BarDecoder.streamEncodingOffset(), stream);
        return this;
    }

    /** Of market data: the source's own time, which for a bar is its end. */
    public long sourceTime() {
        return longAt(BarDecoder.endEncodingOffset());
    }

    /** Of market data that has not been sequenced: when a bar starts, or any other record's time. */
    public long startTime() {
        return type == BarDecoder.TEMPLATE_ID ? longAt(BarDecoder.startEncodingOffset()) : time;
    }

    /** Points a decoder, which the caller has chosen by {@link #type()}, at this message. */
    public <D extends MessageDecoderFlyweight> D as(D decoder) {
        decoder.wrap(
                buffer,
                offset + HEADER_LENGTH,
                (char) (short) SHORTS.get(bytes, start + HeaderDecoder.blockLengthEncodingOffset()),
                version());
        return decoder;
    }

    /** @param target over the whole of an array */
    public void copyTo(UnsafeBuffer target, int at) {
        copyTo(target.byteArray(), at);
    }

    public void copyTo(byte[] target, int at) {
        if (length == HEADER_LENGTH) {
            // Every interval ends with such a record, and its time is too fresh for a bulk copy to read without a
            // stall.
            LONGS.set(target, at, (long) LONGS.get(bytes, start));
            INTS.set(target, at + HeaderDecoder.lengthEncodingOffset(), HEADER_LENGTH);
            LONGS.set(target, at + HeaderDecoder.timeEncodingOffset(), time);
        } else {
            System.arraycopy(bytes, start, target, at, length);
        }
    }

    void copyBodyTo(byte[] target, int at) {
        System.arraycopy(bytes, start + HEADER_LENGTH, target, at, length - HEADER_LENGTH);
    }

    /** Whether the messages are equal, whatever their headers. */
    boolean hasBodyOf(Event other) {
        return Arrays.equals(
                bytes,
                start + HEADER_LENGTH,
                start + length,
                other.bytes,
                other.start + HEADER_LENGTH,
                other.start + other.length);
    }

    /** A copy that can be kept. */
    public Event copy() {
        final UnsafeBuffer own = new ArrayBuffer(length);
        copyTo(own, 0);
        return new Event().wrap(own, 0).sequence(sequence);
    }

    private Event readHeader(int at) {
        final byte[] array = bytes;
        start = at;
        type = (char) (short) SHORTS.get(array, at + HeaderDecoder.templateIdEncodingOffset());
        length = (int) INTS.get(array, at + HeaderDecoder.lengthEncodingOffset());
        time = (long) LONGS.get(array, at + HeaderDecoder.timeEncodingOffset());
        return this;
    }
}

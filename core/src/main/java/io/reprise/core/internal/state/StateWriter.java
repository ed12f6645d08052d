package io.reprise.core.internal.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Writes the numbers and texts of a saved state. {@link StateReader} reads them. */
final class StateWriter {
    private final Map<String, Integer> texts = new HashMap<>();
    private ByteBuffer bytes = ByteBuffer.allocate(4096);

    /** Seven bits to a byte, lowest first, with the sign in the lowest bit. */
    void number(long value) {
        final ByteBuffer out = room(10);
        long rest = value << 1 ^ value >> 63;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    /** Every NaN is written alike, since their bits differ between processors. */
    void real(double value) {
        room(Long.BYTES).putLong(Double.doubleToLongBits(value));
    }

    /** A text's number, followed by its characters the first time. */
    void text(String text) {
        final Integer known = texts.putIfAbsent(text, texts.size());
        number(known != null ? known : texts.size() - 1);
        if (known == null) {
            number(text.length());
            // The offset puts all of ASCII in one byte.
            text.chars().forEach(c -> number(c - 64));
        }
    }

    void bytes(byte[] all) {
        number(all.length);
        room(all.length).put(all);
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    private ByteBuffer room(int length) {
        if (bytes.remaining() < length) {
            final int needed = Math.addExact(bytes.position(), length);
            bytes = ByteBuffer.allocate(Math.max(needed, 2 * bytes.capacity())).put(bytes.flip());
        }
        return bytes;
    }
}

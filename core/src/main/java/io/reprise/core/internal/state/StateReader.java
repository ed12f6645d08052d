package io.reprise.core.internal.state;

import io.reprise.core.spi.state.StateException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads what {@link StateWriter} wrote. No length is believed unless that many bytes remain. */
final class StateReader {
    private final List<String> texts = new ArrayList<>();
    private final ByteBuffer bytes;

    StateReader(byte[] all) {
        bytes = ByteBuffer.wrap(all);
    }

    long number() {
        long bits = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            final byte next = bytes.get();
            bits |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return bits >>> 1 ^ -(bits & 1);
            }
        }
        throw damaged();
    }

    int integer() {
        return Math.toIntExact(number());
    }

    /** The number of things that follow, each of a byte or more. */
    int count() {
        final int count = integer();
        if (count < 0 || count > bytes.remaining()) {
            throw damaged();
        }
        return count;
    }

    double real() {
        return bytes.getDouble();
    }

    /** Interned, so that a strategy which compares a field with a literal by {@code ==} goes on as it did. */
    String text() {
        final int index = integer();
        if (index == texts.size()) {
            final char[] chars = new char[count()];
            for (int i = 0; i < chars.length; i++) {
                chars[i] = (char) (number() + 64);
            }
            texts.add(new String(chars).intern());
        }
        return texts.get(index);
    }

    byte[] bytes() {
        final byte[] all = new byte[count()];
        bytes.get(all);
        return all;
    }

    boolean isAtEnd() {
        return !bytes.hasRemaining();
    }

    StateException damaged() {
        return new StateException("the saved state is damaged near byte " + bytes.position());
    }
}

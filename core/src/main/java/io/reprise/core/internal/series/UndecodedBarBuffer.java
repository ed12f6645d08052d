package io.reprise.core.internal.series;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import java.util.List;

/**
 * The opens, highs, lows and volumes of the latest bars, as their records had them. Most strategies read only closes,
 * so these are not made into series until one of them is asked for.
 */
final class UndecodedBarBuffer {
    /** A bar is four mantissas, and then a word of their exponents. */
    private static final int WORDS = 5;

    private long[] ring = {};
    private int capacity;
    private long count;

    /** @param keep how many bars to keep, a power of two */
    void add(Event bar, int keep) {
        if (keep != capacity) {
            resize(keep);
        }
        final long[] words = ring;
        final int at = ((int) count++ & (keep - 1)) * WORDS;
        words[at] = bar.mantissaAt(BarDecoder.openEncodingOffset());
        words[at + 1] = bar.mantissaAt(BarDecoder.highEncodingOffset());
        words[at + 2] = bar.mantissaAt(BarDecoder.lowEncodingOffset());
        words[at + 3] = bar.mantissaAt(BarDecoder.volumeEncodingOffset());
        words[at + 4] = (bar.exponentAt(BarDecoder.openEncodingOffset()) & 0xFF)
                | (bar.exponentAt(BarDecoder.highEncodingOffset()) & 0xFF) << 8
                | (bar.exponentAt(BarDecoder.lowEncodingOffset()) & 0xFF) << 16
                | bar.exponentAt(BarDecoder.volumeEncodingOffset()) << 24;
    }

    /** Leaves the columns as if they had been given each bar as it came. */
    void decodeInto(ColumnNode open, ColumnNode high, ColumnNode low, ColumnNode volume) {
        final long first = Math.max(0, count - capacity);
        for (ColumnNode column : List.of(open, high, low, volume)) {
            column.skip(first);
        }
        for (long bar = first; bar < count; bar++) {
            open.emit(value(bar, 0));
            high.emit(value(bar, 1));
            low.emit(value(bar, 2));
            volume.emit(BarFeed.orZero(value(bar, 3)));
        }
    }

    private double value(long bar, int field) {
        final int at = ((int) bar & (capacity - 1)) * WORDS;
        return Decimals.toDouble(ring[at + field], (byte) (ring[at + 4] >> (Byte.SIZE * field)));
    }

    private void resize(int keep) {
        final long[] resized = new long[keep * WORDS];
        for (long bar = Math.max(0, count - Math.min(capacity, keep)); bar < count; bar++) {
            System.arraycopy(
                    ring, ((int) bar & (capacity - 1)) * WORDS, resized, ((int) bar & (keep - 1)) * WORDS, WORDS);
        }
        ring = resized;
        capacity = keep;
    }
}

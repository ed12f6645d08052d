package io.reprise.data.internal;

import io.reprise.core.spi.time.Times;

/** A bar's length, as people write it. */
public final class IntervalFormat {
    private static final String[] NAMES = {"d", "h", "m", "s", "ms", "us", "ns"};
    private static final long[] UNITS = {
        Times.DAY, 3_600 * Times.SECOND, 60 * Times.SECOND, Times.SECOND, 1_000_000, 1_000, 1
    };

    private IntervalFormat() {}

    /** In the largest unit that divides it, as in {@code 5m} or {@code 7d}. */
    public static String format(long nanos) {
        int unit = 0;
        while (nanos % UNITS[unit] != 0) {
            unit++;
        }
        return nanos / UNITS[unit] + NAMES[unit];
    }
}

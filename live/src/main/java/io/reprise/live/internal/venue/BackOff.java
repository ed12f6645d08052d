package io.reprise.live.internal.venue;

import io.reprise.core.spi.time.Times;

/** The waits between attempts, in nanoseconds. */
final class BackOff {
    private static final long LONGEST = 60 * Times.SECOND;

    private BackOff() {}

    /** Twice the wait, up to a minute. One that was longer to begin with stays as it is. */
    static long doubled(long wait) {
        return wait >= LONGEST ? wait : Math.min(2 * wait, LONGEST);
    }
}

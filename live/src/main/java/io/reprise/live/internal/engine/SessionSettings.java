package io.reprise.live.internal.engine;

import io.reprise.core.spi.time.Times;

/**
 * What may differ from one start of a run to the next. Durations are in nanoseconds.
 *
 * @param staleAfter 0 for never, or {@link #BY_INTERVAL}
 * @param endWait how long an ending waits for the venue's answers
 * @param answerWithin how long a request waits for its answer before the venue is asked about it
 * @param reconcileEvery 0 for only at each connection
 * @param sharedAccount whether others trade in the account, so that positions are not compared
 * @param force whether the journal is forced to disk before each request leaves
 * @param ringSlots a power of two
 */
public record SessionSettings(
        long maxOrderAge,
        long grace,
        long staleAfter,
        long endWait,
        long answerWithin,
        long reconcileEvery,
        boolean sharedAccount,
        boolean keepOrders,
        boolean force,
        int ringSlots) {
    /** Data is stale after a minute, and five times its instrument's interval. */
    public static final long BY_INTERVAL = -1;

    public static final SessionSettings DEFAULTS = new SessionSettings(
            Times.SECOND,
            2 * Times.SECOND,
            BY_INTERVAL,
            5 * Times.SECOND,
            5 * Times.SECOND,
            60 * Times.SECOND,
            false,
            false,
            false,
            4096);
}

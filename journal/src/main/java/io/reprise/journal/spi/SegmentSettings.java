package io.reprise.journal.spi;

import io.reprise.core.BadInputException;

/**
 * How a live run's journal is kept.
 *
 * @param segmentBytes the size at which it rolls
 * @param reserveBytes the allocated room that is kept for an orderly ending on a full disk
 * @param ownThread whether a thread does the housekeeping, rather than calls of {@link JournalWriter#housekeep}
 */
public record SegmentSettings(
        long segmentBytes, long reserveBytes, SegmentAppender.Factory appenders, boolean ownThread) {
    /** The least that a user may ask for. A simulation may go lower. */
    public static final long MIN_SEGMENT_BYTES = 1 << 20;

    public static final SegmentSettings DEFAULTS =
            new SegmentSettings(64 << 20, 8 << 20, SegmentAppender.CHRONICLE, true);

    /** @throws BadInputException if it is under {@link #MIN_SEGMENT_BYTES} */
    public SegmentSettings withSegmentBytes(long bytes) {
        if (bytes < MIN_SEGMENT_BYTES) {
            throw new BadInputException("a segment of " + bytes + " bytes is too small; give a size of at least 1m");
        }
        return new SegmentSettings(bytes, reserveBytes, appenders, ownThread);
    }
}

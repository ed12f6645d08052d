package io.reprise.live.simulation;

import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.SegmentAppender;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.internal.follower.SnapshotSettings;
import java.util.Random;

/**
 * Segments of a few dozen records and frequent snapshots, so that a short run does all that a long one does.
 *
 * @param housekeepingGap the housekeeper has one of this many steps, on average
 */
record StorageSettings(SegmentSettings segments, SnapshotSettings snapshots, int housekeepingGap) {
    /** Enough for the cancels of a run that is suspended. */
    private static final int ROOMY_RESERVE = 16 << 10;

    static StorageSettings choose(Random random) {
        int reserve = random.nextInt(3) == 0 ? 256 + random.nextInt(1_024) : ROOMY_RESERVE;
        long keep = random.nextInt(4) == 0 ? Times.NEVER : random.nextInt(3) * Times.SECOND;
        return new StorageSettings(
                new SegmentSettings(1_500 + random.nextInt(5_000), reserve, SegmentAppender.PLAIN, false),
                new SnapshotSettings(30 + random.nextInt(130), Times.NEVER, keep, true),
                random.nextInt(6) == 0 ? 100 : 1 + random.nextInt(6));
    }

    /** For a run whose storage is not what is tried, and should take little of its time. */
    static StorageSettings chooseCalm(Random random) {
        return new StorageSettings(
                new SegmentSettings(1 << 18, ROOMY_RESERVE, SegmentAppender.PLAIN, false),
                new SnapshotSettings(150 + random.nextInt(600), Times.NEVER, Times.NEVER, true),
                100);
    }

    boolean hasRoomyReserve() {
        return segments.reserveBytes() == ROOMY_RESERVE;
    }

    boolean prunes() {
        return snapshots.keep() != Times.NEVER;
    }
}

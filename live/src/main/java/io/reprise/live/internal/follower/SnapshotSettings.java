package io.reprise.live.internal.follower;

import io.reprise.core.spi.time.Times;

/**
 * When a live run takes snapshots, and how much of its journal it keeps. Durations are nanoseconds of engine time.
 *
 * @param everyRecords or {@link Times#NEVER}
 * @param everyDuration or {@link Times#NEVER}
 * @param keep or {@link Times#NEVER} for all of it
 * @param follower false if the user has turned it off
 */
public record SnapshotSettings(long everyRecords, long everyDuration, long keep, boolean follower) {
    /** Half of the million records that a recovery may replay. The other half is for the follower's lag. */
    public static final SnapshotSettings DEFAULTS =
            new SnapshotSettings(500_000, 3600 * Times.SECOND, Times.NEVER, true);

    public SnapshotSettings every(long records, long duration) {
        return new SnapshotSettings(records, duration, keep, follower);
    }

    public SnapshotSettings keeping(long duration) {
        return new SnapshotSettings(everyRecords, everyDuration, duration, follower);
    }

    public SnapshotSettings withFollower(boolean wanted) {
        return new SnapshotSettings(everyRecords, everyDuration, keep, wanted);
    }
}

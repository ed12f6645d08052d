package io.reprise.bench.longrun;

/**
 * Where a run is to crash, in records.
 *
 * @param events the least that it has by then. A run of no more than the distance has no snapshot
 * @param distance how far past its newest snapshot
 */
public record CrashPlan(long events, long distance, long snapshotEvery) {
    /** That of a live run. */
    public static final int DEFAULT_SNAPSHOT_EVERY = 500_000;

    /** A record by which the last snapshot has fallen due, though each comes a record or two late; or 0. */
    long pastLastSnapshot() {
        final long snapshots = Math.max(0, events - distance + snapshotEvery - 1) / snapshotEvery;
        return snapshots == 0 ? 0 : snapshots * snapshotEvery + Math.max(snapshotEvery / 100, 10);
    }

    long crashAt(long snapshot) {
        return snapshot == 0 ? events : snapshot + distance;
    }
}

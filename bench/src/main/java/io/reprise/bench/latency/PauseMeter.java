package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * Times each turn of the engine's loop, from one call of its idle strategy to the next, so nothing that the thread does
 * is missed. A market event is charged with the longest turn since the event before it.
 */
final class PauseMeter implements IdleStrategy {
    /** Events at which the journal rolled, in the warm-up too. */
    final Pauses roll = new Pauses("roll");

    /** Events from when a snapshot falls due until it is on the disk. */
    final Pauses snapshot = new Pauses("snapshot");

    final Pauses other = new Pauses("other");
    final Pauses warmUp = new Pauses("warmUp");
    final Pauses firstRoll = new Pauses("firstRoll");

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final IdleStrategy waiting = new BackoffIdleStrategy(100, 10, 1_000, 1_000_000);
    private final ScratchRun run;
    private final SendSchedule schedule;
    private final long snapshotEvery;
    private long cpuStart;
    private long wallStart;
    private long longestCpu;
    private long longestWall;
    private long events;
    private long segment = 1;
    private long newestSnapshot;
    private long snapshots;

    /** Nanoseconds of the thread's own CPU time, and by the wall clock. */
    record Pauses(String name, Histogram cpu, Histogram wall) {
        Pauses(String name) {
            this(name, LatencyHistograms.histogram(), LatencyHistograms.histogram());
        }
    }

    PauseMeter(ScratchRun run, SendSchedule schedule, long snapshotEvery) {
        this.run = run;
        this.schedule = schedule;
        this.snapshotEvery = snapshotEvery;
    }

    List<Pauses> all() {
        return List.of(roll, snapshot, other, firstRoll, warmUp);
    }

    /** How many were completed after the warm-up. */
    long snapshots() {
        return snapshots;
    }

    @Override
    public void idle(int workCount) {
        if (events > 0) {
            longestWall = Math.max(longestWall, System.nanoTime() - wallStart);
            longestCpu = Math.max(longestCpu, threads.getCurrentThreadCpuTime() - cpuStart);
        }
        if (run.dataCount() > events) {
            onEvent();
        }
        waiting.idle(workCount);
        cpuStart = threads.getCurrentThreadCpuTime();
        wallStart = System.nanoTime();
    }

    @Override
    public void idle() {
        idle(0);
    }

    @Override
    public void reset() {
        waiting.reset();
    }

    private void onEvent() {
        final boolean counts = events >= schedule.warmUp;
        if (run.segment() != segment) {
            if (segment == 1) {
                record(firstRoll);
            }
            segment = run.segment();
            record(roll);
        } else if (counts) {
            record(run.sequence() - newestSnapshot >= snapshotEvery ? snapshot : other);
        } else if (events > 0) {
            record(warmUp);
        }
        if (run.snapshotSequence() != newestSnapshot) {
            newestSnapshot = run.snapshotSequence();
            snapshots += counts ? 1 : 0;
        }
        events = run.dataCount();
        longestCpu = 0;
        longestWall = 0;
    }

    private void record(Pauses pauses) {
        LatencyHistograms.record(pauses.cpu, longestCpu);
        LatencyHistograms.record(pauses.wall, longestWall);
    }
}

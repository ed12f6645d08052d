package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;
import java.time.Duration;

/** What the follower does between two moments of a run. It is this JVM's only child process. */
final class FollowerMeter {
    private final ScratchRun run;
    private volatile Reading first = new Reading(0, 0, 0);
    private volatile Reading last = first;

    private record Reading(long at, long cpuNanos, long verified) {}

    FollowerMeter(ScratchRun run) {
        this.run = run;
    }

    void begin() {
        first = read();
    }

    void end() {
        last = read();
    }

    long elapsedNanos() {
        return last.at - first.at;
    }

    /** Of all its threads. */
    long cpuNanos() {
        return last.cpuNanos - first.cpuNanos;
    }

    long recordsVerified() {
        return last.verified - first.verified;
    }

    /** How many records it had yet to verify at the end. Call it after the run. */
    long lag() {
        return run.sequence() - last.verified;
    }

    private Reading read() {
        final long cpuNanos = ProcessHandle.current()
                .children()
                .flatMap(child -> child.info().totalCpuDuration().stream())
                .mapToLong(Duration::toNanos)
                .sum();
        return new Reading(System.nanoTime(), cpuNanos, run.verifiedSequence());
    }
}

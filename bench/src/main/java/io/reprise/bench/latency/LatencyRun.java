package io.reprise.bench.latency;

import io.reprise.core.BadInputException;
import io.reprise.live.spi.ScratchRun;
import org.jspecify.annotations.Nullable;

/** The inputs and measurements of one strategy at one rate. It must be made on the engine thread. */
final class LatencyRun {
    final LatencyHistograms timings = new LatencyHistograms();
    final AllocationMeter allocations = new AllocationMeter();
    final ScratchRun run;
    final SendSchedule schedule;

    private @Nullable FollowerMeter follower;
    private long firstServiceNanos = -1;

    LatencyRun(ScratchRun run, SendSchedule schedule) {
        this.run = run;
        this.schedule = schedule;
    }

    /** Call it before the run. */
    FollowerMeter meterFollower() {
        follower = new FollowerMeter(run);
        return follower;
    }

    /** This and the next are called on the thread that sends events. */
    void beforeEvent(long index) {
        // Reading another process's clock takes milliseconds, so it is done well before events count.
        if (follower != null && index == schedule.warmUp - schedule.warmUp / 8) {
            follower.begin();
        }
        if (index == schedule.warmUp) {
            allocations.begin();
        } else if (index == schedule.count - 1) {
            allocations.end();
        }
    }

    void afterLastEvent() {
        if (follower != null) {
            follower.end();
        }
    }

    void recordService(long cause, long nanos) {
        if (firstServiceNanos < 0 && cause != TimingPlatform.UNTIMED) {
            firstServiceNanos = nanos;
        }
        if (cause >= schedule.warmUp) {
            LatencyHistograms.record(timings.service(), nanos);
        }
    }

    void recordTotal(long cause, long nanos) {
        if (cause >= schedule.warmUp) {
            LatencyHistograms.record(timings.total(), nanos);
        }
    }

    /** @throws BadInputException if the strategy of this name left nothing to time, or ended early */
    void requireWhole(String strategy) {
        if (timings.total().getTotalCount() == 0) {
            throw new BadInputException(strategy + " sent no order in answer to market data after the warm-up, so there"
                    + " is nothing to time; give it other data with --data, or other arguments");
        }
        if (run.dataCount() < schedule.count) {
            throw new BadInputException(strategy + " ended its run before the data did; give a shorter --seconds");
        }
    }

    /** The service time of the run's very first request, which is in the warm-up. */
    long firstServiceNanos() {
        return firstServiceNanos;
    }

    double bytesPerEvent() {
        return (double) allocations.bytes() / (schedule.count - schedule.warmUp);
    }
}

package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;

/** The inputs and measurements of one strategy at one rate. It must be made on the engine thread. */
final class LatencyRun {
    final LatencyHistograms timings = new LatencyHistograms();
    final AllocationMeter allocations = new AllocationMeter();
    final ScratchRun run;
    final SendSchedule schedule;

    private long firstServiceNanos = -1;

    LatencyRun(ScratchRun run, SendSchedule schedule) {
        this.run = run;
        this.schedule = schedule;
    }

    /** Called on the thread that sends events. */
    void beforeEvent(long index) {
        if (index == schedule.warmUp) {
            allocations.begin();
        } else if (index == schedule.count - 1) {
            allocations.end();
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

    /** The service time of the run's very first request, which is in the warm-up. */
    long firstServiceNanos() {
        return firstServiceNanos;
    }

    double bytesPerEvent() {
        return (double) allocations.bytes() / (schedule.count - schedule.warmUp);
    }
}

package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;

/** The inputs and measurements of one strategy at one rate. It must be made on the engine thread. */
final class LatencyRun {
    final Timings timings = new Timings();
    final AllocationMeter allocations = new AllocationMeter();
    final ScratchRun run;
    final Timetable timetable;

    private long firstServiceNanos = -1;

    LatencyRun(ScratchRun run, Timetable timetable) {
        this.run = run;
        this.timetable = timetable;
    }

    /** Called on the thread that sends events. */
    void beforeEvent(long index) {
        if (index == timetable.warmUp()) {
            allocations.begin();
        } else if (index == timetable.count() - 1) {
            allocations.end();
        }
    }

    void recordService(long cause, long nanos) {
        if (firstServiceNanos < 0 && cause != TimingPlatform.UNTIMED) {
            firstServiceNanos = nanos;
        }
        if (cause >= timetable.warmUp()) {
            Timings.record(timings.service(), nanos);
        }
    }

    void recordTotal(long cause, long nanos) {
        if (cause >= timetable.warmUp()) {
            Timings.record(timings.total(), nanos);
        }
    }

    /** The service time of the run's very first request, which is in the warm-up. */
    long firstServiceNanos() {
        return firstServiceNanos;
    }

    double bytesPerEvent() {
        return (double) allocations.bytes() / (timetable.count() - timetable.warmUp());
    }
}

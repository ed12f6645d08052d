package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;

/** One strategy on one timetable: what it is given, and what is measured of it. It is made on the engine thread. */
final class Trial {
    final Timings timings = new Timings();
    final Garbage garbage = new Garbage();
    final ScratchRun run;
    final Timetable timetable;

    private long first = -1;

    Trial(ScratchRun run, Timetable timetable) {
        this.run = run;
        this.timetable = timetable;
    }

    /** On the thread that sends events. */
    void beforeEvent(long index) {
        if (index == timetable.warmUp()) {
            garbage.begin();
        } else if (index == timetable.count() - 1) {
            garbage.end();
        }
    }

    void recordService(long cause, long nanos) {
        if (first < 0 && cause != Stopwatch.UNTIMED) {
            first = nanos;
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
    long first() {
        return first;
    }

    double bytesPerEvent() {
        return (double) garbage.bytes() / (timetable.count() - timetable.warmUp());
    }
}

package io.reprise.core.internal.series;

import io.reprise.core.spi.engine.EngineClock;

/** Records that can set a run's schedule: an instrument's, a stream's, or resampled bars. */
public interface IntervalSource {
    String name();

    /** From now on, each record makes an interval due at its end. */
    void drive(EngineClock engineClock);
}

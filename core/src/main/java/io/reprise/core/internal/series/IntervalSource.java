package io.reprise.core.internal.series;

import io.reprise.core.spi.engine.EngineClock;
import org.jspecify.annotations.Nullable;

/** Records that can set a run's schedule: an instrument's, a stream's, or resampled bars. */
public interface IntervalSource {
    String name();

    /** From now on, each record makes an interval due at its end on this clock; or, with null, on none. */
    void drive(@Nullable EngineClock engineClock);
}

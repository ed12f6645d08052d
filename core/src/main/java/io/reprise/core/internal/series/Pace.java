package io.reprise.core.internal.series;

import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Records that can set a run's intervals: each one makes an interval due at its end. */
public final class Pace {
    private final String name;
    private @Nullable Resampler builder;
    private long waiting = Times.NEVER;

    public Pace(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** The end of the latest record that awaits its interval; else of one that is being built; else never. */
    public long due() {
        return waiting != Times.NEVER || builder == null ? waiting : builder.openUntil();
    }

    public void onRecord(long end) {
        waiting = end;
    }

    /** The records so far have had their interval. */
    public void onInterval() {
        waiting = Times.NEVER;
    }

    void builtBy(Resampler resampler) {
        builder = resampler;
    }
}

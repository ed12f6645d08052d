package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.core.internal.series.Pace;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * What a run wants next from whoever drives it. The driver looks between any two inputs, so the schedule, the timers and
 * the lifecycle post it here as it changes.
 */
public final class EngineClock {
    private Pace pace = new Pace("");
    private long timerDue = Times.NEVER;
    private @Nullable EndType endWanted;

    /** The data's time at which the next interval ends, or {@link Times#NEVER} if that is not yet known. */
    public long intervalDue() {
        return pace.due();
    }

    /** For intervals that follow no records. */
    public void intervalDue(long time) {
        pace.onRecord(time);
    }

    /** When the next timer is due, or {@link Times#NEVER}. */
    public long timerDue() {
        return timerDue;
    }

    public void timerDue(long time) {
        timerDue = time;
    }

    /** Why the run should now be sent its {@code Stop}, or null if it should go on. */
    public @Nullable EndType endWanted() {
        return endWanted;
    }

    public void endWanted(@Nullable EndType why) {
        endWanted = why;
    }

    public void follow(Pace records) {
        pace = records;
    }
}

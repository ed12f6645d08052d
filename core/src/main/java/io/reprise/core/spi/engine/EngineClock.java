package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A run's one source of time, and of what is due next. The processor keeps it up to date, and whoever drives the run
 * reads it between inputs.
 */
public final class EngineClock {
    private long now = Times.EARLIEST;
    private long input;
    private long intervalDue = Times.NEVER;
    private @Nullable LongSupplier openBarEnd;
    private long markDue = Times.NEVER;
    private long timerDue = Times.NEVER;
    private @Nullable EndType endRequested;

    /** Engine time: that of the latest input. */
    public long now() {
        return now;
    }

    public void now(long time) {
        now = time;
    }

    /** The sequence number of the latest input. */
    public long input() {
        return input;
    }

    void onInput(Event event) {
        now = event.time();
        input = event.sequence();
    }

    /** The data's time at which the next interval ends, or {@link Times#NEVER} if that is not yet known. */
    public long intervalDue() {
        return intervalDue != Times.NEVER || openBarEnd == null ? intervalDue : openBarEnd.getAsLong();
    }

    public void intervalDue(long time) {
        intervalDue = time;
    }

    /** For a schedule of resampled bars: when no finished bar is waiting, the interval is due at the open bar's end. */
    public void intervalDueAtOpenBar(LongSupplier end) {
        openBarEnd = end;
    }

    /**
     * The end of the latest bar that ends no interval itself, or {@link Times#NEVER}. Once that instant's bars are all in,
     * the account is to be marked, unless an interval has ended meanwhile.
     */
    public long markDue() {
        return markDue;
    }

    public void markDue(long time) {
        markDue = time;
    }

    /** When the next interval or mark is due, for a driver that handles both alike. */
    public long intervalOrMarkDue() {
        return Math.min(intervalDue(), markDue);
    }

    /** When the next timer is due, or {@link Times#NEVER}. */
    public long timerDue() {
        return timerDue;
    }

    public void timerDue(long time) {
        timerDue = time;
    }

    /** Why the run should now be sent its {@code Stop}, or null if it should go on. */
    public @Nullable EndType endRequested() {
        return endRequested;
    }

    public void endRequested(@Nullable EndType why) {
        endRequested = why;
    }
}

package io.reprise.core.internal.schedule;

import io.reprise.api.Bars;
import io.reprise.api.DataStream;
import io.reprise.api.EndType;
import io.reprise.api.Instrument;
import io.reprise.codecs.ScheduleCode;
import io.reprise.codecs.ScheduleSetEncoder;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.internal.instrument.StreamView;
import io.reprise.core.internal.instrument.Universe;
import io.reprise.core.internal.series.BarsHandle;
import io.reprise.core.internal.series.Pace;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * When intervals end. It says when the next is due; whoever drives the run closes it, with an input, once all the data
 * up to that time is in.
 */
public final class Schedule {
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final Universe universe;
    private final EngineClock clock;
    private ScheduleCode kind = ScheduleCode.STREAM;
    private boolean wasSet;
    private @Nullable Supplier<Pace> chosen;
    private @Nullable Pace pace;
    private Iterator<Instant> points = Collections.emptyIterator();
    private long period;
    private long limit = Long.MAX_VALUE;
    private long count;
    private long timestamp;

    public Schedule(Outbox outbox, Lifecycle lifecycle, Universe universe, EngineClock clock) {
        this.clock = clock;
        this.outbox = outbox;
        this.lifecycle = lifecycle;
        this.universe = universe;
    }

    public void follow(Bars bars) {
        if (!(bars instanceof BarsHandle handle)) {
            throw new IllegalArgumentException(
                    "scheduleWith needs an instrument, or bars that were resampled from one");
        }
        set(bars instanceof Instrument ? ScheduleCode.STREAM : ScheduleCode.RESAMPLED, handle::pace);
    }

    public void follow(DataStream stream) {
        if (!(stream instanceof StreamView streamView)) {
            throw new IllegalArgumentException("scheduleWith needs one of this run's streams");
        }
        set(ScheduleCode.STREAM, () -> streamView.series().pace());
    }

    public void follow(Iterable<Instant> times) {
        set(ScheduleCode.POINTS, null);
        points = times.iterator();
    }

    public void auto(Duration every, long intervals) {
        if (every.isNegative() || every.isZero() || intervals < 1) {
            throw new IllegalArgumentException(
                    "autoSchedule needs a positive period and count, not " + every + " and " + intervals);
        }
        set(ScheduleCode.AUTO, null);
        period = TimeUnit.NANOSECONDS.convert(every);
        limit = intervals;
    }

    public void open() {
        timestamp = outbox.now();
    }

    /** Settles the schedule, after {@code onPrepare}. */
    public void begin() {
        if (kind == ScheduleCode.AUTO) {
            clock.intervalDue(Times.plus(outbox.now(), period));
        } else if (kind == ScheduleCode.POINTS) {
            clock.intervalDue(Times.DAWN);
            while (due() < outbox.now()) {
                takePoint();
            }
        } else {
            pace = chosen == null ? universe.firstPace() : chosen.get();
            clock.follow(pace);
        }
        if (wasSet) {
            final String name = name();
            outbox.decide(outbox.writer()
                    .begin(new ScheduleSetEncoder(), EventWriter.room(name))
                    .kind(kind)
                    .period(period)
                    .name(name));
        }
    }

    /** The data's time at which the next interval ends, or {@link Times#NEVER} if that is not yet known. */
    public long due() {
        return clock.intervalDue();
    }

    /** Counts an interval, and gives its end. */
    public long close() {
        final long due = due();
        timestamp = due == Times.NEVER ? outbox.now() : due;
        count++;
        return timestamp;
    }

    /** Looks ahead to the next interval, once this one's records have all been made. */
    public void advance() {
        if (pace != null) {
            pace.onInterval();
        } else if (kind == ScheduleCode.POINTS) {
            takePoint();
        } else if (kind == ScheduleCode.AUTO) {
            clock.intervalDue(count < limit ? Times.plus(due(), period) : Times.NEVER);
        }
        if (count == limit) {
            lifecycle.wantEnd(EndType.END_OF_DATA);
        }
    }

    public long count() {
        return count;
    }

    public long timestamp() {
        return timestamp;
    }

    public boolean isAuto() {
        return kind == ScheduleCode.AUTO;
    }

    /** Whether the intervals come from times, and not from data. */
    public boolean needsNoData() {
        return kind == ScheduleCode.AUTO || kind == ScheduleCode.POINTS;
    }

    /** Whether it runs out by itself. */
    public boolean isFinite() {
        return kind != ScheduleCode.AUTO || limit != Long.MAX_VALUE;
    }

    public boolean wasSet() {
        return wasSet;
    }

    public String name() {
        if (needsNoData()) {
            return isAuto() ? "auto" : "points";
        }
        return (chosen == null ? universe.firstPace() : chosen.get()).name();
    }

    private void set(ScheduleCode next, @Nullable Supplier<Pace> records) {
        lifecycle.requireSettingUp("setting the schedule");
        if (wasSet) {
            throw new IllegalStateException(
                    "the schedule has already been set; call scheduleWith or autoSchedule once");
        }
        wasSet = true;
        kind = next;
        chosen = records;
    }

    private void takePoint() {
        final long previous = due();
        final long next = points.hasNext() ? Times.nanos(points.next()) : Times.NEVER;
        clock.intervalDue(next);
        if (next <= previous && next != Times.NEVER) {
            throw new IllegalArgumentException("the times given to scheduleWith must ascend, but " + Times.format(next)
                    + " follows " + Times.format(previous));
        }
    }
}

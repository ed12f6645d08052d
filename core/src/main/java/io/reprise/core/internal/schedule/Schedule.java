package io.reprise.core.internal.schedule;

import io.reprise.api.Bars;
import io.reprise.api.DataStream;
import io.reprise.api.EndType;
import io.reprise.api.Instrument;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.ScheduleCode;
import io.reprise.codecs.ScheduleSetEncoder;
import io.reprise.codecs.StreamStatusCode;
import io.reprise.core.internal.dispatch.Failures;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.internal.instrument.StreamView;
import io.reprise.core.internal.instrument.Universe;
import io.reprise.core.internal.series.BarsHandle;
import io.reprise.core.internal.series.IntervalSource;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when intervals end, and posts the next end on the clock. Whoever drives the run ends the interval, with an
 * input, once all the data up to that time is in.
 */
public final class Schedule {
    private final Outbox outbox;
    private final Lifecycle lifecycle;

    private final Universe universe;
    private final Failures failures;
    private final EngineClock clock;

    private ScheduleCode kind = ScheduleCode.STREAM;
    private boolean wasSet;

    /** Asked late, because an instrument that is connected in {@code onStart} has no records until after that. */
    private Supplier<IntervalSource> source;

    private boolean followsAny;

    /** Of the default schedule: the streams that may set it, and the one that does. */
    private List<StreamView> candidates = List.of();

    private @Nullable StreamView lead;

    private Iterator<Instant> points = Collections.emptyIterator();
    private long period;
    private long limit = Long.MAX_VALUE;
    private long count;
    private long timestamp;

    public Schedule(Outbox outbox, Lifecycle lifecycle, Universe universe, Failures failures, EngineClock clock) {
        this.outbox = outbox;
        this.lifecycle = lifecycle;

        this.universe = universe;
        this.failures = failures;
        this.clock = clock;
        source = () -> (lead != null ? lead : universe.scheduleCandidates().get(0)).series();
    }

    public void follow(Bars bars) {
        if (!(bars instanceof BarsHandle handle)) {
            throw new IllegalArgumentException(
                    "scheduleWith needs an instrument, or bars that were resampled from one");
        }
        set(bars instanceof Instrument ? ScheduleCode.STREAM : ScheduleCode.RESAMPLED);
        source = handle::intervalSource;
    }

    public void follow(DataStream stream) {
        if (!(stream instanceof StreamView view)) {
            throw new IllegalArgumentException("scheduleWith needs one of this run's streams");
        }
        set(ScheduleCode.STREAM);
        source = view::series;
    }

    public void followAnyInstrument() {
        set(ScheduleCode.STREAM);
        followsAny = true;
    }

    public void follow(Iterable<Instant> times) {
        set(ScheduleCode.POINTS);
        points = CountedIterator.ifNeeded(times.iterator());
    }

    public void auto(Duration every, long intervals) {
        if (every.isNegative() || every.isZero() || intervals < 1) {
            throw new IllegalArgumentException(
                    "autoSchedule needs a positive period and count, not " + every + " and " + intervals);
        }
        set(ScheduleCode.AUTO);
        period = TimeUnit.NANOSECONDS.convert(every);
        limit = intervals;
    }

    public void onStart() {
        timestamp = clock.now();
    }

    /** Fixes the schedule, after {@code onPrepare}. */
    public void begin() {
        if (kind == ScheduleCode.AUTO) {
            clock.intervalDue(Times.plus(clock.now(), period));
        } else if (kind == ScheduleCode.POINTS) {
            clock.intervalDue(Times.EARLIEST);
            while (clock.intervalDue() < clock.now()) {
                takePoint();
            }
        } else if (followsAny) {
            universe.scheduleCandidates().forEach(each -> each.series().drive(clock));
            // No decision says so: with one instrument, or several on one calendar, the run keeps the default's digest.
            return;
        } else if (wasSet) {
            source.get().drive(clock);
        } else {
            candidates = universe.scheduleCandidates();
            chooseLead();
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

    /** Has the default schedule follow the first candidate whose dates include the present one, and whose venue is there. */
    public void chooseLead() {
        for (int i = 0; i < candidates.size(); i++) {
            if (candidates.get(i).status() == StreamStatusCode.ACTIVE && !isAway(candidates.get(i))) {
                if (lead != null) {
                    lead.series().drive(null);
                }
                lead = candidates.get(i);
                lead.series().drive(clock);
                return;
            }
        }
    }

    /** Takes the lead from an instrument whose venue is away while another's is not, and gives it back. */
    public void onTradingStatus() {
        if (lead != null && (isAway(lead) || lead.id() != candidates.get(0).id())) {
            chooseLead();
        }
    }

    /**
     * When the next interval will be due once this market data has been handled. It is {@link Times#NEVER} unless the
     * schedule follows streams: for resampled bars, only the evaluation of the series can tell.
     */
    public long dueAfter(Event data) {
        if (kind != ScheduleCode.STREAM) {
            return Times.NEVER;
        }
        return universe.streamView(data.stream()).series().makesIntervalDue(data)
                ? data.sourceTime()
                : clock.intervalDue();
    }

    /** Counts an interval, and gives its end. */
    public long endInterval() {
        final long due = clock.intervalDue();
        timestamp = due == Times.NEVER ? clock.now() : due;
        count++;
        return timestamp;
    }

    /** Posts the next interval's end. It follows the evaluation of the series, which may finish a resampled bar. */
    public void advance() {
        if (kind == ScheduleCode.POINTS) {
            takePoint();
        } else if (kind == ScheduleCode.AUTO && count < limit) {
            clock.intervalDue(Times.plus(clock.intervalDue(), period));
        } else {
            clock.intervalDue(Times.NEVER);
        }
        if (count == limit) {
            lifecycle.requestEnd(EndType.END_OF_DATA);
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
    public boolean isByTime() {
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
        if (isByTime()) {
            return isAuto() ? "auto" : "points";
        }
        return followsAny ? "any" : source.get().name();
    }

    private boolean isAway(StreamView stream) {
        final TradingStatus own = lifecycle.ownStatus(stream.id());
        return own == TradingStatus.DISCONNECTED || own == TradingStatus.CATCHING_UP;
    }

    private void set(ScheduleCode next) {
        lifecycle.requireSettingUp("setting the schedule");
        if (wasSet) {
            throw new IllegalStateException(
                    "the schedule has already been set; call scheduleWith or autoSchedule once");
        }
        wasSet = true;
        kind = next;
    }

    /** The iterator is the strategy's code, run outside any handler. */
    private void takePoint() {
        try {
            final long previous = clock.intervalDue();
            final long next = points.hasNext() ? Times.nanos(points.next()) : Times.NEVER;
            clock.intervalDue(next);
            if (next <= previous && next != Times.NEVER) {
                throw new IllegalArgumentException("the times given to scheduleWith must ascend, but "
                        + Times.format(next) + " follows " + Times.format(previous));
            }
        } catch (Throwable fault) {
            failures.blameStrategy(fault);
            throw fault;
        }
    }
}

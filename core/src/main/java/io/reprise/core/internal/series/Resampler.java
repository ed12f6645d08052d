package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.IndicatorState;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.time.Duration;

/** Builds longer bars from a clock's records. A bar is pushed when its interval is known to be over, and never before. */
final class Resampler implements IndicatorState {
    final SeriesClock source;
    private final TradingDays days;
    private final ResamplingBuckets buckets;
    private final SessionHours hours;
    final BarFeed bars;

    /** Whether the records are whole days, which are always in session, and may end a second before their day does. */
    private final boolean daily;

    private boolean building;
    private long due;
    private long closedUntil = Times.EARLIEST;
    private double open;
    private double high;
    private double low;
    private double close;
    private double volume;

    /** @param calendar the clock whose zone, session and kind of record apply */
    private Resampler(
            SeriesDeclaration call,
            SeriesClock source,
            SeriesClock calendar,
            ResamplingBuckets.Length length,
            boolean closesOnly) {
        call.require(
                length.nanos() >= source.interval,
                "an interval no shorter than the data's own, " + Duration.ofNanos(source.interval)
                        + "; resample to a longer one, or supply finer data");
        this.source = source;
        days = calendar.days;
        buckets = new ResamplingBuckets(days, length);
        hours = new SessionHours(days);
        daily = calendar.isDaily() && length.nanos() >= Times.DAY;
        final SeriesClock clock = source.graph.newClock(source.stream, days, length.nanos(), source.late);
        bars = new BarFeed(clock, call.name, closesOnly);
        clock.setResampler(this);

        source.graph.addResampler(this);
        source.graph.declareColumn(bars.close);
    }

    static Resampler of(BarFeed shorter, ResamplingBuckets.Length length) {
        final SeriesDeclaration call = shorter.declare("resample", length.name());
        return new Resampler(call, shorter.clock, shorter.clock, length, false);
    }

    /** The last value of any series in each interval. One that mixes streams goes by the calendar of the first. */
    static SeriesHandle lastOf(SeriesNode input, ResamplingBuckets.Length length) {
        final SeriesDeclaration call = SeriesDeclaration.on(input, "resample", length.name());
        final SeriesClock source = input.clock;
        final SeriesClock calendar =
                source.graph.isIntervals(source) ? input.firstSource().clock.rawClock() : source;
        final Resampler resampler = new Resampler(call, source, calendar, length, true);
        call.stateful(resampler, state -> state.addValue(input.last()), input);
        return resampler.bars.close.series();
    }

    /** When the next bar will end, counting one whose first data is still in a shorter bar that is being built. */
    long openUntil() {
        if (!building) {
            final Resampler shorter = source.resampler();
            if (shorter == null || shorter.openUntil() == Times.NEVER) {
                return Times.NEVER;
            }
            moveTo(Math.max(shorter.buckets.end() - 1, closedUntil));
        }
        return due;
    }

    /** Takes in the source's latest record. One that comes after its bucket has closed counts in the next. */
    void add(double o, double h, double l, double c, double v) {
        if (building && source.lastMoment() >= due) {
            push(due);
        }
        final long last = Math.max(source.lastMoment(), closedUntil);
        final long moment = daily ? last : hours.lastMomentInSession(Math.max(source.start(), closedUntil), last);
        if (moment == SessionHours.OUTSIDE) {
            return;
        }
        if (building) {
            high = Math.max(high, h);
            low = Math.min(low, l);
            volume += v;
        } else {
            begin(moment, o, h, l, v);
        }
        close = c;
        if (source.end() + (daily ? Times.SECOND : 0) >= buckets.end()) {
            push(source.end());
        }
    }

    /**
     * Closes the open bar if its time is up. Exactly at the bucket's end it may have to wait, since more can still belong
     * in it: a late clock's next value, or a bar or row that follows another stream's tick of the same instant.
     *
     * @param complete whether all the data of this instant has arrived
     */
    void closeAt(long time, boolean complete) {
        final boolean settled = !source.late && (complete || source.rawClock().isTick());
        if (building && (settled ? time >= due : time > due)) {
            push(due);
        } else if (building) {
            source.graph.expectBucketEnd(due);
        }
    }

    private double addValue(double value) {
        add(value, value, value, value, 0);
        // Evaluated at once, because a series that mixes this one with others may come next on the same clock.
        bars.clock.evaluate();
        return value;
    }

    private void begin(long moment, double o, double h, double l, double v) {
        building = true;
        moveTo(moment);
        source.graph.expectBucketEnd(due);
        open = o;
        high = h;
        low = l;
        volume = v;
    }

    private void moveTo(long moment) {
        if (moment < buckets.start() || moment >= buckets.end()) {
            buckets.moveTo(moment);
            due = buckets.end() + overrun();
        }
    }

    /** How far the data's last bar will run past the session's close, if that is where this bucket ends. */
    private long overrun() {
        final SeriesClock raw = source.rawClock();
        if (raw.interval == 0 || raw.isDaily() || !days.hasSession()) {
            return 0;
        }
        final long end = buckets.end();
        final long date = days.dateOf(end - 1);
        final long past = Math.floorMod(raw.end() - end, raw.interval);
        return end == days.close(date) && end + past <= days.begin(date + 1) ? past : 0;
    }

    private void push(long end) {
        building = false;
        closedUntil = daily ? days.begin(days.dateOf(buckets.end() - 1) + 1) : buckets.end();
        bars.push(buckets.start(), end, open, high, low, close, volume);
    }
}

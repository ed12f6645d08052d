package io.reprise.core.internal.series;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.time.Duration;

/** Builds longer bars from a clock's records. A bar is pushed when its interval is known to be over, and never before. */
final class Resampler {
    private final SeriesClock source;
    private final TradingDays days;
    private final Buckets buckets;
    private final SessionHours hours;
    private final BarFeed bars;

    /** Whether the records are whole days, which are always in session, and may end a second before their day does. */
    private final boolean daily;

    private boolean building;
    private long due;
    private long closedUntil = Times.DAWN;
    private double open;
    private double high;
    private double low;
    private double close;
    private double volume;

    /** @param calendar the clock whose zone, session and kind of record apply */
    private Resampler(
            SeriesDeclaration call, SeriesClock source, SeriesClock calendar, Buckets.Span span, boolean closesOnly) {
        call.require(
                span.nanos() >= source.interval(),
                "an interval no shorter than the data's own, " + Duration.ofNanos(source.interval())
                        + "; resample to a longer one, or supply finer data");
        this.source = source;
        days = calendar.days();
        buckets = new Buckets(days, span);
        hours = new SessionHours(days);
        daily = calendar.isDaily() && span.nanos() >= Times.DAY;
        final SeriesClock clock = source.graph().newClock(source.stream(), days, span.nanos(), source.isLate());
        bars = new BarFeed(clock, call.name(), closesOnly ? call.name() : call.name() + ".close()");
        clock.builtBy(this);

        source.graph().addResampler(this);
        source.graph().mention(bars.close);
    }

    static Resampler of(BarFeed shorter, Buckets.Span span) {
        return new Resampler(shorter.call("resample", span.name()), shorter.clock, shorter.clock, span, false);
    }

    /** The last value of any series in each interval. One that mixes streams goes by the calendar of the first. */
    static SeriesHandle lastOf(SeriesNode input, Buckets.Span span) {
        final SeriesDeclaration call = SeriesDeclaration.on(input, "resample", span.name());
        final SeriesClock source = input.clock();
        final SeriesClock calendar =
                source.graph().isIntervals(source) ? input.firstSource().clock().raw() : source;
        final Resampler resampler = new Resampler(call, source, calendar, span, true);
        call.series(() -> resampler.addValue(input.last()), input);
        return resampler.bars.close.series();
    }

    SeriesClock source() {
        return source;
    }

    BarFeed bars() {
        return bars;
    }

    /** When the next bar will end, counting one whose first data is still in a shorter bar that is being built. */
    long openUntil() {
        if (!building) {
            final Resampler shorter = source.builder();
            if (shorter == null || shorter.openUntil() == Times.NEVER) {
                return Times.NEVER;
            }
            moveTo(Math.max(shorter.buckets.end() - 1, closedUntil));
        }
        return due;
    }

    /** Takes in the source's latest record. One that comes after its bucket has closed counts in the next. */
    void add(double o, double h, double l, double c, double v) {
        if (building && source.moment() >= due) {
            push(due);
        }
        final long last = Math.max(source.moment(), closedUntil);
        final long moment = daily ? last : hours.place(Math.max(source.start(), closedUntil), last);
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
     * Time has come this far. At the bucket's very end, more may yet belong in it: a late clock's next value, or a bar
     * or row behind another stream's tick of the same instant.
     *
     * @param complete whether all the data of this instant is in
     */
    void closeAt(long time, boolean complete) {
        final boolean settled = !source.isLate() && (complete || source.raw().isTick());
        if (building && (settled ? time >= due : time > due)) {
            push(due);
        } else if (building) {
            source.graph().expectBucketEnd(due);
        }
    }

    private double addValue(double value) {
        add(value, value, value, value, 0);
        // At once, for a series that mixes this with others may come next on the same clock.
        bars.clock.evaluate();
        return value;
    }

    private void begin(long moment, double o, double h, double l, double v) {
        building = true;
        moveTo(moment);
        source.graph().expectBucketEnd(due);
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
        final SeriesClock raw = source.raw();
        if (raw.interval() == 0 || raw.isDaily() || !days.hasSession()) {
            return 0;
        }
        final long end = buckets.end();
        final long date = days.dateOf(end - 1);
        final long past = Math.floorMod(raw.end() - end, raw.interval());
        return end == days.close(date) && end + past <= days.begin(date + 1) ? past : 0;
    }

    private void push(long end) {
        building = false;
        closedUntil = daily ? days.begin(days.dateOf(buckets.end() - 1) + 1) : buckets.end();
        bars.push(buckets.start(), end, open, high, low, close, volume);
    }
}

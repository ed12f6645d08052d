package io.reprise.core.internal.series;

import io.reprise.api.Adx;
import io.reprise.api.Aroon;
import io.reprise.api.Bands;
import io.reprise.api.Bars;
import io.reprise.api.Indicator;
import io.reprise.api.Series;
import io.reprise.api.Stochastic;
import io.reprise.core.internal.series.indicator.Cci;
import io.reprise.core.internal.series.indicator.Directional;
import io.reprise.core.internal.series.indicator.Extreme;
import io.reprise.core.internal.series.indicator.MoneyFlow;
import io.reprise.core.internal.series.indicator.Obv;
import io.reprise.core.internal.series.indicator.ParabolicSar;
import io.reprise.core.internal.series.indicator.Range;
import io.reprise.core.internal.series.indicator.SlowStochastic;
import io.reprise.core.internal.series.indicator.Smoother;
import io.reprise.core.internal.series.indicator.TrueRange;
import io.reprise.core.internal.series.indicator.Vwap;
import java.time.Duration;
import java.time.Period;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** A strategy's view of a feed of bars. An instrument is one, whose feed is known only once it has been defined. */
public class BarsHandle implements Bars {
    private final Supplier<BarFeed> feed;

    public BarsHandle(Supplier<BarFeed> feed) {
        this.feed = feed;
    }

    /** The records by which these bars would set a run's intervals. */
    public IntervalSource intervalSource() {
        return feed.get();
    }

    @Override
    public final Series open() {
        return whole().open.series();
    }

    @Override
    public final Series high() {
        return whole().high.series();
    }

    @Override
    public final Series low() {
        return whole().low.series();
    }

    @Override
    public final Series close() {
        return feed.get().close.series();
    }

    @Override
    public final Series volume() {
        return whole().volume.series();
    }

    @Override
    public final Bars resample(Duration interval) {
        return resample(Buckets.Span.of(interval));
    }

    @Override
    public final Bars resample(Period interval) {
        return resample(Buckets.Span.of(interval));
    }

    @Override
    public final Series typicalPrice() {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("typicalPrice");
        return call.series(bars::typicalPrice, bars.close);
    }

    @Override
    public final Series trueRange() {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("trueRange");
        final TrueRange range = new TrueRange();
        return call.indicator(() -> range.next(bars.high.last(), bars.low.last(), bars.close.last()), bars.close);
    }

    @Override
    public final Series atr(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("atr", period).periods(1, period);
        return call.indicator(atrOf(bars, period), bars.close);
    }

    @Override
    public final Stochastic stochastic(int period, int kPeriod, int dPeriod) {
        final BarFeed bars = whole();
        final SeriesDeclaration call =
                bars.call("stochastic", period, kPeriod, dPeriod).periods(1, period, kPeriod, dPeriod);
        final SlowStochastic lines = new SlowStochastic(period, kPeriod, dPeriod);
        final SeriesHandle k = call.line("k")
                .indicator(() -> lines.nextK(bars.high.last(), bars.low.last(), bars.close.last()), bars.close);
        return new Stochastic(k, call.line("d").series(lines::d, k.node));
    }

    @Override
    public final Series williamsR(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("williamsR", period).periods(1, period);
        final Range range = new Range(period);
        return call.indicator(
                () -> range.nextWilliamsR(bars.high.last(), bars.low.last(), bars.close.last()), bars.close);
    }

    @Override
    public final Series cci(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("cci", period).periods(2, period);
        final Cci cci = new Cci(period);
        return call.indicator(() -> cci.next(bars.typicalPrice()), bars.close);
    }

    @Override
    public final Adx adx(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("adx", period).periods(2, period);
        final Directional lines = new Directional(period);
        return new Adx(
                call.line("line")
                        .indicator(
                                () -> lines.nextAdx(bars.high.last(), bars.low.last(), bars.close.last()), bars.close),
                call.line("plusDi").indicator(lines::plus, bars.close),
                call.line("minusDi").indicator(lines::minus, bars.close));
    }

    @Override
    public final Aroon aroon(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("aroon", period).periods(1, period);
        final SeriesHandle up = recency(call.line("up"), Extreme.highest(period + 1), bars.high, period);
        final SeriesHandle down = recency(call.line("down"), Extreme.lowest(period + 1), bars.low, period);
        return new Aroon(
                up, down, call.line("oscillator").series(() -> up.node.last() - down.node.last(), up.node, down.node));
    }

    @Override
    public final Series parabolicSar(double step, double limit) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("parabolicSar", step, limit)
                .require(
                        step > 0 && step <= limit && limit <= 1,
                        "0 < step <= limit <= 1, as in parabolicSar(0.02, 0.2)");
        final ParabolicSar sar = new ParabolicSar(step, limit);
        return call.indicator(() -> sar.next(bars.high.last(), bars.low.last()), bars.close);
    }

    @Override
    public final Bands keltner(int emaPeriod, int atrPeriod, double multiple) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("keltner", emaPeriod, atrPeriod, multiple)
                .periods(1, emaPeriod, atrPeriod)
                .width(multiple);
        final Smoother ema = Smoother.ema(emaPeriod);
        final SeriesHandle middle = call.line("middle").indicator(() -> ema.next(bars.close.last()), bars.close);
        final SeriesNode atr = call.indicator(atrOf(bars, atrPeriod), bars.close).node;
        return call.bands(middle, multiple, atr::last, middle.node, atr);
    }

    @Override
    public final Bands donchian(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("donchian", period).periods(1, period);
        final Extreme highest = Extreme.highest(period);
        final Extreme lowest = Extreme.lowest(period);
        final SeriesHandle upper = call.line("upper").indicator(() -> highest.next(bars.high.last()), bars.high);
        final SeriesHandle lower = call.line("lower").indicator(() -> lowest.next(bars.low.last()), bars.low);
        return new Bands(
                upper,
                call.line("middle").series(() -> (upper.node.last() + lower.node.last()) / 2, upper.node, lower.node),
                lower);
    }

    @Override
    public final Series obv() {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("obv");
        final Obv obv = new Obv();
        return call.series(() -> obv.next(bars.close.last(), bars.volume.last()), bars.close);
    }

    @Override
    public final Series mfi(int period) {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("mfi", period).periods(1, period);
        final MoneyFlow flow = new MoneyFlow(period);
        return call.indicator(() -> flow.next(bars.typicalPrice(), bars.volume.last()), bars.close);
    }

    @Override
    public final Series vwap() {
        final BarFeed bars = whole();
        final SeriesDeclaration call = bars.call("vwap");
        final Vwap vwap = new Vwap();
        final SessionHours hours = new SessionHours(bars.clock.days());
        return call.indicator(() -> nextVwap(bars, hours, vwap), bars.close);
    }

    @Override
    public final Series indicator(String name, int period, Indicator<Bars> indicator) {
        final BarFeed bars = whole();
        return bars.call(name, period)
                .own(period, indicator, this, bars.open, bars.high, bars.low, bars.close, bars.volume);
    }

    @Override
    public String toString() {
        return feed.get().name;
    }

    /** For all that reads more than the close. */
    private BarFeed whole() {
        return feed.get().whole();
    }

    private Bars resample(Buckets.Span span) {
        final BarFeed longer = feed.get().resample(span);
        return new BarsHandle(() -> longer);
    }

    private static DoubleSupplier atrOf(BarFeed bars, int period) {
        final TrueRange range = new TrueRange();
        final Smoother average = Smoother.wilder(period);
        return () -> average.next(range.next(bars.high.last(), bars.low.last(), bars.close.last()));
    }

    private static double nextVwap(BarFeed bars, SessionHours hours, Vwap vwap) {
        final SeriesClock clock = bars.clock;
        final boolean outside = hours.place(clock.start(), clock.moment()) == SessionHours.OUTSIDE && !clock.isDaily();
        return outside ? vwap.value() : vwap.next(hours.date(), bars.typicalPrice(), bars.volume.last());
    }

    private static SeriesHandle recency(SeriesDeclaration call, Extreme extreme, SeriesNode prices, int period) {
        return call.indicator(() -> 100 * (period - extreme.nextAge(prices.last())) / period, prices);
    }
}

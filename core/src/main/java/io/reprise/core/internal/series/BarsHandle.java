package io.reprise.core.internal.series;

import io.reprise.api.Adx;
import io.reprise.api.Aroon;
import io.reprise.api.Bands;
import io.reprise.api.Bars;
import io.reprise.api.Indicator;
import io.reprise.api.Series;
import io.reprise.api.Stochastic;
import io.reprise.core.internal.series.indicator.Atr;
import io.reprise.core.internal.series.indicator.Cci;
import io.reprise.core.internal.series.indicator.DirectionalMovement;
import io.reprise.core.internal.series.indicator.ExponentialAverage;
import io.reprise.core.internal.series.indicator.HighLowRange;
import io.reprise.core.internal.series.indicator.IndicatorState;
import io.reprise.core.internal.series.indicator.MoneyFlowIndex;
import io.reprise.core.internal.series.indicator.Obv;
import io.reprise.core.internal.series.indicator.ParabolicSar;
import io.reprise.core.internal.series.indicator.RollingExtreme;
import io.reprise.core.internal.series.indicator.SlowStochastic;
import io.reprise.core.internal.series.indicator.TrueRange;
import java.time.Duration;
import java.time.Period;
import java.util.function.Supplier;

/** A strategy's view of a feed of bars. The feed is supplied lazily, since an instrument has none until it is defined. */
public class BarsHandle implements Bars {
    private final Supplier<BarFeed> feed;

    private interface BarUpdate<S> {
        double next(S state, double high, double low, double close);
    }

    public BarsHandle(Supplier<BarFeed> feed) {
        this.feed = feed;
    }

    /** The records by which these bars would set a run's intervals. */
    public IntervalSource intervalSource() {
        return feed.get();
    }

    @Override
    public final Series open() {
        return allColumns().open.series();
    }

    @Override
    public final Series high() {
        return allColumns().high.series();
    }

    @Override
    public final Series low() {
        return allColumns().low.series();
    }

    @Override
    public final Series close() {
        return feed.get().close.series();
    }

    @Override
    public final Series volume() {
        return allColumns().volume.series();
    }

    @Override
    public final Bars resample(Duration interval) {
        return resample(ResamplingBuckets.Length.of(interval));
    }

    @Override
    public final Bars resample(Period interval) {
        return resample(ResamplingBuckets.Length.of(interval));
    }

    @Override
    public final Series typicalPrice() {
        final BarFeed bars = allColumns();
        return bars.declare("typicalPrice").formula(bars::typicalPrice, bars.close);
    }

    @Override
    public final Series trueRange() {
        return ofBars(allColumns().declare("trueRange"), new TrueRange(), TrueRange::next);
    }

    @Override
    public final Series atr(int period) {
        return ofBars(declare("atr", period, 1), new Atr(period), Atr::next);
    }

    @Override
    public final Stochastic stochastic(int period, int kPeriod, int dPeriod) {
        final SeriesDeclaration call = allColumns()
                .declare("stochastic", period, kPeriod, dPeriod)
                .requirePeriods(1, period, kPeriod, dPeriod);
        final SlowStochastic lines = new SlowStochastic(period, kPeriod, dPeriod);
        final SeriesHandle k = ofBars(call.line("k"), lines, SlowStochastic::nextK);
        return new Stochastic(k, call.line("d").stateful(lines, SlowStochastic::d, k.node));
    }

    @Override
    public final Series williamsR(int period) {
        return ofBars(declare("williamsR", period, 1), new HighLowRange(period), HighLowRange::nextWilliamsR);
    }

    @Override
    public final Series cci(int period) {
        final BarFeed bars = allColumns();
        return declare("cci", period, 2).indicator(new Cci(period), cci -> cci.next(bars.typicalPrice()), bars.close);
    }

    @Override
    public final Adx adx(int period) {
        final SeriesDeclaration call = declare("adx", period, 2);
        final SeriesNode close = feed.get().close;
        final DirectionalMovement lines = new DirectionalMovement(period);
        return new Adx(
                ofBars(call.line("line"), lines, DirectionalMovement::nextAdx),
                call.line("plusDi").indicator(lines, DirectionalMovement::plusDi, close),
                call.line("minusDi").indicator(lines, DirectionalMovement::minusDi, close));
    }

    @Override
    public final Aroon aroon(int period) {
        final BarFeed bars = allColumns();
        final SeriesDeclaration call = declare("aroon", period, 1);
        final SeriesHandle up = aroonLine(call.line("up"), RollingExtreme.highest(period + 1), bars.high, period);
        final SeriesHandle down = aroonLine(call.line("down"), RollingExtreme.lowest(period + 1), bars.low, period);
        return new Aroon(
                up, down, call.line("oscillator").formula(() -> up.node.last() - down.node.last(), up.node, down.node));
    }

    @Override
    public final Series parabolicSar(double step, double limit) {
        final BarFeed bars = allColumns();
        final boolean valid = step > 0 && step <= limit && limit <= 1;
        final SeriesDeclaration call = bars.declare("parabolicSar", step, limit)
                .require(valid, "0 < step <= limit <= 1, as in parabolicSar(0.02, 0.2)");
        return ofBars(call, new ParabolicSar(step, limit), (sar, high, low, close) -> sar.next(high, low));
    }

    @Override
    public final Bands keltner(int emaPeriod, int atrPeriod, double multiple) {
        final BarFeed bars = allColumns();
        final SeriesDeclaration call = bars.declare("keltner", emaPeriod, atrPeriod, multiple)
                .requirePeriods(1, emaPeriod, atrPeriod)
                .requireWidth(multiple);
        final SeriesHandle middle = call.line("middle")
                .indicator(ExponentialAverage.ema(emaPeriod), ema -> ema.next(bars.close.last()), bars.close);
        final SeriesNode atr = ofBars(call, new Atr(atrPeriod), Atr::next).node;
        return call.bands(middle, multiple, atr::last, middle.node, atr);
    }

    @Override
    public final Bands donchian(int period) {
        final BarFeed bars = allColumns();
        final SeriesDeclaration call = declare("donchian", period, 1);
        final SeriesHandle upper = call.line("upper")
                .indicator(RollingExtreme.highest(period), max -> max.next(bars.high.last()), bars.high);
        final SeriesHandle lower =
                call.line("lower").indicator(RollingExtreme.lowest(period), min -> min.next(bars.low.last()), bars.low);
        final SeriesHandle middle =
                call.line("middle").formula(() -> (upper.node.last() + lower.node.last()) / 2, upper.node, lower.node);
        return new Bands(upper, middle, lower);
    }

    @Override
    public final Series obv() {
        final BarFeed bars = allColumns();
        return bars.declare("obv")
                .stateful(new Obv(), obv -> obv.next(bars.close.last(), bars.volume.last()), bars.close);
    }

    @Override
    public final Series mfi(int period) {
        final BarFeed bars = allColumns();
        final SeriesDeclaration call = declare("mfi", period, 1);
        return call.indicator(
                new MoneyFlowIndex(period), mfi -> mfi.next(bars.typicalPrice(), bars.volume.last()), bars.close);
    }

    @Override
    public final Series vwap() {
        final BarFeed bars = allColumns();
        final SessionVwap state = new SessionVwap(bars.clock.days);
        return bars.declare("vwap")
                .indicator(state, vwap -> vwap.next(bars.clock, bars.typicalPrice(), bars.volume.last()), bars.close);
    }

    @Override
    public final Series indicator(String name, int period, Indicator<Bars> indicator) {
        final BarFeed bars = allColumns();
        return bars.declare(name, period)
                .userIndicator(period, indicator, this, bars.open, bars.high, bars.low, bars.close, bars.volume);
    }

    @Override
    public String toString() {
        return feed.get().name;
    }

    private BarFeed allColumns() {
        return feed.get().withAllColumns();
    }

    private Bars resample(ResamplingBuckets.Length length) {
        final BarFeed longer = feed.get().resample(length);
        return new BarsHandle(() -> longer);
    }

    private SeriesDeclaration declare(String method, int period, int least) {
        return allColumns().declare(method, period).requirePeriods(least, period);
    }

    private <S extends IndicatorState> SeriesHandle ofBars(SeriesDeclaration call, S initial, BarUpdate<S> update) {
        final BarFeed bars = allColumns();
        return call.indicator(
                initial, state -> update.next(state, bars.high.last(), bars.low.last(), bars.close.last()), bars.close);
    }

    private static SeriesHandle aroonLine(
            SeriesDeclaration line, RollingExtreme extreme, SeriesNode prices, int period) {
        return line.indicator(extreme, state -> 100 * (period - state.nextAge(prices.last())) / period, prices);
    }
}

package io.reprise.core.internal.series;

import io.reprise.api.Bands;
import io.reprise.api.Indicator;
import io.reprise.api.Macd;
import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.DelayLine;
import io.reprise.core.internal.series.indicator.EmaChain;
import io.reprise.core.internal.series.indicator.ExponentialAverage;
import io.reprise.core.internal.series.indicator.IndicatorState;
import io.reprise.core.internal.series.indicator.Kama;
import io.reprise.core.internal.series.indicator.MacdLines;
import io.reprise.core.internal.series.indicator.RollingBeta;
import io.reprise.core.internal.series.indicator.RollingCorrelation;
import io.reprise.core.internal.series.indicator.RollingExtreme;
import io.reprise.core.internal.series.indicator.RollingRegression;
import io.reprise.core.internal.series.indicator.RollingStdDev;
import io.reprise.core.internal.series.indicator.RollingSum;
import io.reprise.core.internal.series.indicator.Rsi;
import java.time.Duration;
import java.time.Period;
import java.util.function.IntFunction;

/** A strategy's view of a node: its values, and the indicators of them. */
class SeriesHandle extends SeriesOperators {
    private interface Update<S> {
        double next(S state, double value);
    }

    private interface PairUpdate<S> {
        double next(S state, double value, double other);
    }

    SeriesHandle(SeriesNode node) {
        super(node);
    }

    @Override
    public final double now() {
        return node.now();
    }

    @Override
    public final double get(int barsAgo) {
        return node.get(barsAgo);
    }

    @Override
    public final boolean isReady() {
        return node.count() > 0;
    }

    @Override
    public final Series lag(int bars) {
        return new SeriesHandle(SeriesDeclaration.on(node, "lag", bars).lag(node, bars));
    }

    @Override
    public final Series resample(Duration interval) {
        return Resampler.lastOf(node, ResamplingBuckets.Length.of(interval));
    }

    @Override
    public final Series resample(Period interval) {
        return Resampler.lastOf(node, ResamplingBuckets.Length.of(interval));
    }

    @Override
    public final Series sma(int period) {
        return new SeriesHandle(SeriesDeclaration.on(node, "sma", period)
                .requirePeriods(1, period)
                .add(name -> new SmaNode(name, node, period)));
    }

    @Override
    public final Series ema(int period) {
        return periodic("ema", period, 1, ExponentialAverage::ema, ExponentialAverage::next);
    }

    @Override
    public final Series wma(int period) {
        return periodic("wma", period, 1, RollingRegression::new, RollingRegression::nextWeightedMean);
    }

    @Override
    public final Series dema(int period) {
        return periodic("dema", period, 1, EmaChain::new, EmaChain::nextDema);
    }

    @Override
    public final Series tema(int period) {
        return periodic("tema", period, 1, EmaChain::new, EmaChain::nextTema);
    }

    @Override
    public final Series kama(int period) {
        return periodic("kama", period, 1, Kama::new, Kama::next);
    }

    @Override
    public final Series sum(int period) {
        return periodic("sum", period, 1, RollingSum::sum, RollingSum::next);
    }

    @Override
    public final Series highest(int period) {
        return periodic("highest", period, 1, RollingExtreme::highest, RollingExtreme::next);
    }

    @Override
    public final Series lowest(int period) {
        return periodic("lowest", period, 1, RollingExtreme::lowest, RollingExtreme::next);
    }

    @Override
    public final Series stdDev(int period) {
        return periodic("stdDev", period, 2, RollingStdDev::new, RollingStdDev::next);
    }

    @Override
    public final Series zScore(int period) {
        return periodic("zScore", period, 2, RollingStdDev::new, RollingStdDev::nextZScore);
    }

    @Override
    public final Series linearRegression(int period) {
        return periodic("linearRegression", period, 2, RollingRegression::new, RollingRegression::nextEndpoint);
    }

    @Override
    public final Series slope(int period) {
        return periodic("slope", period, 2, RollingRegression::new, RollingRegression::nextSlope);
    }

    @Override
    public final Series momentum(int period) {
        return periodic("momentum", period, 1, DelayLine::new, DelayLine::nextChange);
    }

    @Override
    public final Series roc(int period) {
        return periodic("roc", period, 1, DelayLine::new, (before, value) -> 100 * before.nextReturn(value));
    }

    @Override
    public final Series rsi(int period) {
        return periodic("rsi", period, 1, Rsi::new, Rsi::next);
    }

    @Override
    public final Series correlation(Series other, int period) {
        return periodic("correlation", other, period, RollingCorrelation::new, RollingCorrelation::next);
    }

    @Override
    public final Series beta(Series market, int period) {
        return periodic("beta", market, period, RollingBeta::new, RollingBeta::next);
    }

    @Override
    public final Macd macd(int fastPeriod, int slowPeriod, int signalPeriod) {
        final SeriesDeclaration call = SeriesDeclaration.on(node, "macd", fastPeriod, slowPeriod, signalPeriod)
                .requirePeriods(1, fastPeriod, slowPeriod, signalPeriod)
                .require(fastPeriod < slowPeriod, "the shorter period first, as in macd(12, 26, 9)");
        final MacdLines macd = new MacdLines(fastPeriod, slowPeriod, signalPeriod);
        final SeriesHandle line = call.line("line").indicator(macd, state -> state.nextLine(node.last()), node);
        return new Macd(
                line,
                call.line("signal").stateful(macd, MacdLines::signal, line.node),
                call.line("histogram").stateful(macd, state -> line.node.last() - state.signal(), line.node));
    }

    @Override
    public final Bands bollinger(int period, double deviations) {
        final SeriesDeclaration call = SeriesDeclaration.on(node, "bollinger", period, deviations)
                .requirePeriods(2, period)
                .requireWidth(deviations);
        final RollingStdDev deviation = new RollingStdDev(period);
        final SeriesHandle middle =
                call.line("middle").indicator(deviation, state -> state.nextMean(node.last()), node);
        return call.bands(middle, deviations, deviation::value, middle.node);
    }

    @Override
    public final Series indicator(String name, int period, Indicator<Series> indicator) {
        return SeriesDeclaration.on(node, name, period).userIndicator(period, indicator, this, node);
    }

    @Override
    public final String toString() {
        return node.toString();
    }

    private <S extends IndicatorState> Series periodic(
            String method, int period, int least, IntFunction<S> create, Update<S> update) {
        return SeriesDeclaration.on(node, method, period)
                .requirePeriods(least, period)
                .indicator(create.apply(period), state -> update.next(state, node.last()), node);
    }

    private <S extends IndicatorState> Series periodic(
            String method, Series other, int period, IntFunction<S> create, PairUpdate<S> update) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, method, that, period)
                .requirePeriods(2, period)
                .indicator(create.apply(period), state -> update.next(state, node.last(), that.last()), node, that);
    }
}

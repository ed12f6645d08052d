package io.reprise.core.internal.series;

import io.reprise.api.Bands;
import io.reprise.api.Indicator;
import io.reprise.api.Macd;
import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.Beta;
import io.reprise.core.internal.series.indicator.Convergence;
import io.reprise.core.internal.series.indicator.Correlation;
import io.reprise.core.internal.series.indicator.Delay;
import io.reprise.core.internal.series.indicator.Deviation;
import io.reprise.core.internal.series.indicator.EmaChain;
import io.reprise.core.internal.series.indicator.Extreme;
import io.reprise.core.internal.series.indicator.Kama;
import io.reprise.core.internal.series.indicator.Rolling;
import io.reprise.core.internal.series.indicator.Rsi;
import io.reprise.core.internal.series.indicator.Smoother;
import io.reprise.core.internal.series.indicator.Trend;
import java.time.Duration;
import java.time.Period;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** A strategy's view of a node: its values, and the indicators of them. */
class SeriesHandle extends Operators {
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
        return Resampler.lastOf(node, Buckets.Span.of(interval));
    }

    @Override
    public final Series resample(Period interval) {
        return Resampler.lastOf(node, Buckets.Span.of(interval));
    }

    @Override
    public final Series sma(int period) {
        return new SeriesHandle(
                SeriesDeclaration.on(node, "sma", period).periods(1, period).add(name -> new Mean(name, node, period)));
    }

    @Override
    public final Series ema(int period) {
        return over("ema", period, 1, n -> Smoother.ema(n)::next);
    }

    @Override
    public final Series wma(int period) {
        return over("wma", period, 1, n -> new Trend(n)::nextWeightedMean);
    }

    @Override
    public final Series dema(int period) {
        return over("dema", period, 1, n -> new EmaChain(n)::nextDouble);
    }

    @Override
    public final Series tema(int period) {
        return over("tema", period, 1, n -> new EmaChain(n)::nextTriple);
    }

    @Override
    public final Series kama(int period) {
        return over("kama", period, 1, n -> new Kama(n)::next);
    }

    @Override
    public final Series sum(int period) {
        return over("sum", period, 1, n -> Rolling.sum(n)::next);
    }

    @Override
    public final Series highest(int period) {
        return over("highest", period, 1, n -> Extreme.highest(n)::next);
    }

    @Override
    public final Series lowest(int period) {
        return over("lowest", period, 1, n -> Extreme.lowest(n)::next);
    }

    @Override
    public final Series stdDev(int period) {
        return over("stdDev", period, 2, n -> new Deviation(n)::next);
    }

    @Override
    public final Series zScore(int period) {
        return over("zScore", period, 2, n -> new Deviation(n)::nextZScore);
    }

    @Override
    public final Series linearRegression(int period) {
        return over("linearRegression", period, 2, n -> new Trend(n)::nextEnd);
    }

    @Override
    public final Series slope(int period) {
        return over("slope", period, 2, n -> new Trend(n)::nextSlope);
    }

    @Override
    public final Series momentum(int period) {
        return over("momentum", period, 1, n -> new Delay(n)::nextChange);
    }

    @Override
    public final Series roc(int period) {
        return over("roc", period, 1, n -> {
            final Delay before = new Delay(n);
            return value -> 100 * before.nextReturn(value);
        });
    }

    @Override
    public final Series rsi(int period) {
        return over("rsi", period, 1, n -> new Rsi(n)::next);
    }

    @Override
    public final Series correlation(Series other, int period) {
        return over("correlation", other, period, n -> new Correlation(n)::next);
    }

    @Override
    public final Series beta(Series market, int period) {
        return over("beta", market, period, n -> new Beta(n)::next);
    }

    @Override
    public final Macd macd(int fastPeriod, int slowPeriod, int signalPeriod) {
        final SeriesDeclaration call = SeriesDeclaration.on(node, "macd", fastPeriod, slowPeriod, signalPeriod)
                .periods(1, fastPeriod, slowPeriod, signalPeriod)
                .require(fastPeriod < slowPeriod, "the shorter period first, as in macd(12, 26, 9)");
        final Convergence macd = new Convergence(fastPeriod, slowPeriod, signalPeriod);
        final SeriesHandle line = call.line("line").indicator(() -> macd.nextLine(node.last()), node);
        return new Macd(
                line,
                call.line("signal").series(macd::signal, line.node),
                call.line("histogram").series(() -> line.node.last() - macd.signal(), line.node));
    }

    @Override
    public final Bands bollinger(int period, double deviations) {
        final SeriesDeclaration call = SeriesDeclaration.on(node, "bollinger", period, deviations)
                .periods(2, period)
                .width(deviations);
        final Deviation deviation = new Deviation(period);
        final SeriesHandle middle = call.line("middle").indicator(() -> deviation.nextMean(node.last()), node);
        return call.bands(middle, deviations, deviation::value, middle.node);
    }

    @Override
    public final Series indicator(String name, int period, Indicator<Series> indicator) {
        return SeriesDeclaration.on(node, name, period).own(period, indicator, this, node);
    }

    @Override
    public final String toString() {
        return node.toString();
    }

    private Series over(String method, int period, int least, IntFunction<DoubleUnaryOperator> make) {
        final SeriesDeclaration call =
                SeriesDeclaration.on(node, method, period).periods(least, period);
        final DoubleUnaryOperator next = make.apply(period);
        return call.indicator(() -> next.applyAsDouble(node.last()), node);
    }

    private Series over(String method, Series other, int period, IntFunction<DoubleBinaryOperator> make) {
        final SeriesNode that = nodeOf(other);
        final SeriesDeclaration call =
                SeriesDeclaration.on(node, method, that, period).periods(2, period);
        final DoubleBinaryOperator next = make.apply(period);
        return call.indicator(() -> next.applyAsDouble(node.last(), that.last()), node, that);
    }
}

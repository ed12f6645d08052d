package io.reprise.core.internal.series;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Bars;
import io.reprise.api.Series;
import io.reprise.core.spi.event.StreamInfo.Content;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What TA-Lib cannot check: its missing indicators, tiny prices, and values that are not numbers. */
class IndicatorsTest {
    private static final List<PriceColumns> MARKETS =
            List.of(PriceColumns.random(5, 300, 0.01), PriceColumns.flat(300, 0.1));

    @Test
    void shouldSeedAsChartsDo() {
        assertThat(SeriesFixture.over(s -> s.ema(3), 10, 11, 15, 14)).containsExactly(NaN, NaN, 12, 13);
        PriceColumns.assertAgree(
                "rsi",
                SeriesFixture.over(s -> s.rsi(3), 10, 11, 10, 12, 11),
                new double[] {NaN, NaN, NaN, 75, 54.545},
                1e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 20})
    void shouldAgreeWithNaiveWindows(int n) {
        for (PriceColumns p : MARKETS) {
            agree(p, b -> b.close().stdDev(n), windows(p.close, n, NaiveFormulas::stdDev));
            agree(p, b -> b.close().zScore(n), windows(p.close, n, NaiveFormulas::zScore));
            agree(
                    p,
                    b -> b.donchian(n).upper(),
                    windows(p.high, n, w -> Arrays.stream(w).max().orElseThrow()));
            agree(
                    p,
                    b -> b.donchian(n).lower(),
                    windows(p.low, n, w -> Arrays.stream(w).min().orElseThrow()));
        }
    }

    @ParameterizedTest
    @CsvSource({"20, 10", "5, 12"})
    void shouldPutKeltnerBandsAroundTheEma(int emaPeriod, int atrPeriod) {
        for (PriceColumns p : MARKETS) {
            final double[] ranges = each(
                    p, i -> i == 0 ? NaN : Math.max(p.high[i], p.close[i - 1]) - Math.min(p.low[i], p.close[i - 1]));
            final double[] ema = NaiveFormulas.smooth(p.close, 0, emaPeriod, 2.0 / (emaPeriod + 1));
            final double[] atr = NaiveFormulas.smooth(ranges, 1, atrPeriod, 1.0 / atrPeriod);
            agree(p, b -> b.keltner(emaPeriod, atrPeriod, 1.5).middle(), ema);
            agree(p, b -> b.keltner(emaPeriod, atrPeriod, 1.5).upper(), each(p, i -> ema[i] + 1.5 * atr[i]));
            agree(p, b -> b.keltner(emaPeriod, atrPeriod, 1.5).lower(), each(p, i -> ema[i] - 1.5 * atr[i]));
        }
    }

    @Test
    void shouldStartVwapAgainEachDay() {
        for (PriceColumns p : List.of(PriceColumns.random(6, 3000, 0.01), PriceColumns.flat(3000, 0.1))) {
            agree(p, Bars::vwap, each(p, i -> {
                double turnover = 0;
                double volume = 0;
                for (int j = i - i % 1440; j <= i; j++) {
                    turnover += (p.high[j] + p.low[j] + p.close[j]) / 3 * p.volume[j];
                    volume += p.volume[j];
                }
                return turnover / volume;
            }));
        }
    }

    @Test
    void shouldKeepVwapToTheSession() {
        final SeriesFixture fixture = new SeriesFixture();
        final SeriesFixture.TestFeed feed = fixture.feed("ES", Content.TRADES, 0, "America/Chicago", "17:00-16:00");
        final Series vwap = feed.vwap();
        fixture.graph.compile();
        final List<Double> seen = new ArrayList<>();
        for (String trade : List.of(
                "08T16:30 1 5", "08T17:00 9 0", "08T18:00 10 1", "09T09:00 14 3", "09T16:30 99 9", "09T17:00 20 2")) {
            final String[] parts = trade.split(" ", -1);
            final long time = SeriesFixture.at("2024-01-" + parts[0] + "-06:00");
            feed.stream.onTrade(time, Double.parseDouble(parts[1]), Double.parseDouble(parts[2]));
            fixture.graph.evaluate(time);
            seen.add(SeriesFixture.latest(vwap));
        }
        assertThat(seen).containsExactly(NaN, 9.0, 10.0, 13.0, 13.0, 20.0);
    }

    @Test
    void shouldTakeAPeriodOfOneAsTheValueItself() {
        final List<UnaryOperator<Series>> averages = List.of(
                s -> s.sma(1),
                s -> s.ema(1),
                s -> s.wma(1),
                s -> s.dema(1),
                s -> s.tema(1),
                s -> s.sum(1),
                s -> s.highest(1),
                s -> s.lowest(1),
                s -> s.lag(0));
        for (UnaryOperator<Series> average : averages) {
            assertThat(SeriesFixture.over(average, 0.1, 1e15, -0.3, 7)).containsExactly(0.1, 1e15, -0.3, 7);
        }
    }

    /** A power of two scales exactly, so any difference comes from a threshold. */
    @Test
    void shouldTreatTinyPricesAsAnyOthers() {
        final double scale = 0x1p-40;
        final PriceColumns prices = PriceColumns.random(7, 300, 0.01);
        final List<Function<Bars, Series>> ratios = List.of(
                b -> b.close().rsi(14),
                b -> b.close().zScore(14),
                b -> b.close().roc(3),
                b -> b.close().correlation(b.open(), 14),
                b -> b.close().beta(b.open(), 14),
                b -> b.adx(14).line(),
                b -> b.adx(14).plusDi(),
                b -> b.mfi(14),
                b -> b.cci(14),
                b -> b.williamsR(14),
                b -> b.stochastic(14, 3, 3).d(),
                b -> b.close().stdDev(14).dividedBy(b.close()),
                b -> b.close().kama(10).dividedBy(b.close()),
                b -> b.close().crossesAbove(b.close().sma(5)).choose(1, 0));
        for (Function<Bars, Series> ratio : ratios) {
            assertThat(SeriesFixture.over(prices.times(scale), ratio))
                    .containsExactly(SeriesFixture.over(prices, ratio));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.00000812, 712_000.50, -37.63})
    void shouldShowExactlyNoDeviationOncePricesAreFlat(double price) {
        final double[] closes = PriceColumns.random(8, 100, 0.01).close;
        Arrays.fill(closes, 33, closes.length, price);
        final List<Function<Bars, Series>> deviations = List.of(
                b -> b.close().stdDev(7),
                b -> b.close().zScore(7),
                b -> b.close().slope(7),
                b -> b.close().sma(7).minus(price),
                b -> b.close().wma(7).minus(price),
                b -> b.close().bollinger(7, 2).upper().minus(price),
                b -> b.cci(7),
                b -> b.close().correlation(b.high(), 7));
        for (Function<Bars, Series> deviation : deviations) {
            final double[] values = SeriesFixture.over(PriceColumns.of(closes), deviation);
            assertThat(Arrays.copyOfRange(values, 39, 100)).containsOnly(0);
        }
    }

    @Test
    void shouldHoldRsiAndAdxThroughAnyLengthOfFlatPrices() {
        final double[] closes = PriceColumns.random(9, 20_000, 0.01).close;
        Arrays.fill(closes, 50, closes.length, closes[49]);
        final List<Function<Bars, Series>> held =
                List.of(b -> b.close().rsi(5), b -> b.adx(5).plusDi());
        for (Function<Bars, Series> indicator : held) {
            final double[] values = SeriesFixture.over(PriceColumns.of(closes), indicator);
            assertThat(values[closes.length - 1]).isEqualTo(values[49]).isStrictlyBetween(0.0, 100.0);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e300})
    void shouldForgetAPoisonedValueAsItLeavesTheWindow(double poison) {
        final double[] clean = PriceColumns.random(10, 60, 0.01).close;
        final List<UnaryOperator<Series>> windows = List.of(
                s -> s.sma(5),
                s -> s.sum(5),
                s -> s.wma(5),
                s -> s.stdDev(5),
                s -> s.zScore(5),
                s -> s.highest(5),
                s -> s.lowest(5),
                s -> s.slope(5),
                s -> s.linearRegression(5),
                s -> s.correlation(s.abs().sqrt(), 5),
                s -> s.beta(s.times(2), 4),
                s -> s.momentum(4),
                s -> s.roc(4),
                s -> s.bollinger(5, 2).upper());
        for (UnaryOperator<Series> window : windows) {
            for (int at = 20; at < 25; at++) {
                final double[] dirty = clean.clone();
                dirty[at] = poison;
                final double[] actual = SeriesFixture.over(window, dirty);
                final double[] expected = SeriesFixture.over(window, clean);
                assertThat(Arrays.copyOfRange(actual, at + 5, 60))
                        .containsExactly(Arrays.copyOfRange(expected, at + 5, 60));
                assertThat(Double.isNaN(actual[at]) || !Double.isNaN(poison)).isTrue();
            }
        }
    }

    @Test
    void shouldPassOverANaNInAnIndicatorThatNeverForgets() {
        final double[] clean = PriceColumns.random(11, 60, 0.01).close;
        final List<UnaryOperator<Series>> recursive = List.of(
                s -> s.ema(5),
                s -> s.dema(5),
                s -> s.tema(5),
                s -> s.kama(5),
                s -> s.rsi(5),
                s -> s.macd(3, 6, 4).histogram());
        for (UnaryOperator<Series> indicator : recursive) {
            for (int at : new int[] {1, 30}) {
                assertThat(SeriesFixture.over(indicator, withNaN(clean, at)))
                        .containsExactly(withNaN(SeriesFixture.over(indicator, clean), at));
            }
        }
    }

    private static double[] withNaN(double[] values, int at) {
        return IntStream.rangeClosed(0, values.length)
                .mapToDouble(i -> i == at ? NaN : values[i < at ? i : i - 1])
                .toArray();
    }

    private static double[] each(PriceColumns prices, IntToDoubleFunction value) {
        return IntStream.range(0, prices.length()).mapToDouble(value).toArray();
    }

    private static double[] windows(double[] values, int n, ToDoubleFunction<double[]> model) {
        return IntStream.rangeClosed(1, values.length)
                .mapToDouble(end -> end < n ? NaN : model.applyAsDouble(Arrays.copyOfRange(values, end - n, end)))
                .toArray();
    }

    private static void agree(PriceColumns prices, Function<Bars, Series> ours, double[] expected) {
        PriceColumns.assertAgree("the indicator", SeriesFixture.over(prices, ours), expected, 1e-9);
    }
}

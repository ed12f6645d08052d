package io.reprise.core.internal.series;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Condition;
import io.reprise.api.Indicator;
import io.reprise.api.Series;
import io.reprise.api.SeriesBoundsException;
import java.time.Duration;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SeriesOperatorsTest {
    private static final double[] A = {6, -2, 0};
    private static final double[] B = {3, 4, 0};

    @Test
    void shouldDoArithmeticBetweenSeries() {
        assertThat(SeriesFixture.overPair(Series::plus, A, B)).containsExactly(9, 2, 0);
        assertThat(SeriesFixture.overPair(Series::minus, A, B)).containsExactly(3, -6, 0);
        assertThat(SeriesFixture.overPair(Series::times, A, B)).containsExactly(18, -8, 0);
        assertThat(SeriesFixture.overPair(Series::dividedBy, A, B)).containsExactly(2, -0.5, NaN);
        assertThat(SeriesFixture.overPair(Series::min, A, B)).containsExactly(3, -2, 0);
        assertThat(SeriesFixture.overPair(Series::max, A, B)).containsExactly(6, 4, 0);
        assertThat(SeriesFixture.overPair((a, b) -> a.combine(b, (x, y) -> 10 * x + y), A, B))
                .containsExactly(63, -16, 0);
    }

    @Test
    void shouldDoArithmeticOnOneSeries() {
        assertThat(SeriesFixture.over(s -> s.plus(1).times(4).minus(2).dividedBy(2), A))
                .containsExactly(13, -3, 1);
        assertThat(SeriesFixture.over(s -> s.min(5).max(-1), A)).containsExactly(5, -1, 0);
        assertThat(SeriesFixture.over(Series::abs, A)).containsExactly(6, 2, 0);
        assertThat(SeriesFixture.over(Series::negate, A)).containsExactly(-6, 2, 0);
        assertThat(SeriesFixture.over(Series::sqrt, 9, -1)).containsExactly(3, NaN);
        assertThat(SeriesFixture.over(Series::log, 1, Math.E)).containsExactly(0, 1);
        assertThat(SeriesFixture.over(s -> s.map(x -> x * x), A)).containsExactly(36, 4, 0);
        assertThat(SeriesFixture.over(s -> s.lag(2), 1, 2, 3, 4)).containsExactly(NaN, NaN, 1, 2);
    }

    @Test
    void shouldCompareWithoutRoundingNoise() {
        final double[] values = {0.2, 0.1 + 0.2, 0.4, NaN, POSITIVE_INFINITY};
        assertThat(truth(s -> s.above(0.3), values)).isEqualTo("..T.T");
        assertThat(truth(s -> s.below(0.3), values)).isEqualTo("T....");
        assertThat(truth(s -> s.atLeast(0.3), values)).isEqualTo(".TT.T");
        assertThat(truth(s -> s.atMost(0.3), values)).isEqualTo("TT...");
        assertThat(truth(s -> s.equalTo(0.3), values)).isEqualTo(".T...");
        assertThat(truth(s -> s.above(s.lag(1)), 1, 2, 2, 1)).isEqualTo("_T..");
    }

    @Test
    void shouldCrossOnlyFromTheOtherSide() {
        final double[] values = {6, 5, 6, 4, 5, 5, 6, 7, 5, 4, NaN, POSITIVE_INFINITY};
        assertThat(truth(s -> s.crossesAbove(5), values)).isEqualTo("......T....T");
        assertThat(truth(s -> s.crossesBelow(5), values)).isEqualTo("...T.....T..");
        assertThat(truth(s -> s.crossesAbove(5), 5, 6, 4, 5 + 1e-12, 4, 5 + 1e-10))
                .isEqualTo(".....T");
        assertThat(truth(s -> s.crossesAbove(s.sma(2)), 3, 2, 4)).isEqualTo("_.T");
    }

    @Test
    void shouldCompareAndCrossTwoSeries() {
        final double[] values = {2, 3, 3, 1};

        assertThat(truth(s -> s.below(s.lag(1)), values)).isEqualTo("_..T");
        assertThat(truth(s -> s.atLeast(s.lag(1)), values)).isEqualTo("_TT.");
        assertThat(truth(s -> s.atMost(s.lag(1)), values)).isEqualTo("_.TT");
        assertThat(truth(s -> s.equalTo(s.lag(1)), values)).isEqualTo("_.T.");
        assertThat(truth(s -> s.crossesBelow(s.lag(1)), values)).isEqualTo("_..T");
    }

    /** A comparison tells a value that is NaN from no value, which {@link SeriesFixture#over} cannot. */
    @Test
    void shouldTellAValueThatIsNaNFromWarmingUp() {
        assertThat(truth(s -> s.map(StrictMath::sqrt).above(0), -1, 4)).isEqualTo(".T");
        assertThat(truth(s -> s.sqrt().ema(1).above(0), -1, 4, -1)).isEqualTo("_T.");
        assertThat(truth(s -> s.sqrt().sma(1).above(0), -1, 4, -1)).isEqualTo("_T.");
    }

    @Test
    void shouldCombineConditions() {
        assertThat(truth(s -> s.above(1).and(s.below(3)), 1, 2, 3)).isEqualTo(".T.");
        assertThat(truth(s -> s.above(2).or(s.below(2)), 1, 2, 3)).isEqualTo("T.T");
        assertThat(truth(s -> s.above(1).not(), 1, 2, 3)).isEqualTo("T..");
        assertThat(truth(s -> s.above(1).lag(1), 1, 2, 1)).isEqualTo("_.T");
    }

    @Test
    void shouldChooseAndCount() {
        assertThat(SeriesFixture.over(s -> s.above(0).choose(s, s.times(10)), A))
                .containsExactly(6, -20, 0);
        assertThat(SeriesFixture.over(s -> s.above(0).choose(s, 7), A)).containsExactly(6, 7, 7);
        assertThat(SeriesFixture.over(s -> s.above(0).barsSince(), 0, 1, 0, 0, 1))
                .containsExactly(POSITIVE_INFINITY, 0, 1, 2, 0);
    }

    @Test
    void shouldWarmUpAnIndicatorOfOnesOwn() {
        final Indicator<Series> median =
                s -> Math.max(Math.min(s.get(0), s.get(1)), Math.min(Math.max(s.get(0), s.get(1)), s.get(2)));
        assertThat(SeriesFixture.over(s -> s.indicator("median", 3, median).sum(2), 1, 9, 5, 7, 2))
                .containsExactly(NaN, NaN, NaN, 12, 12);
        assertThat(SeriesFixture.over(
                        PriceColumns.of(1, 4, 9),
                        b -> b.indicator(
                                "gap", 2, own -> own.open().now() - own.close().get(1))))
                .containsExactly(NaN, 3, 5);
    }

    @Test
    void shouldLetAnIndicatorKeepState() {
        final class Drawdown implements Indicator<Series> {
            private double peak = Double.NEGATIVE_INFINITY;

            @Override
            public double next(Series input) {
                peak = Math.max(peak, input.now());
                return 1 - input.now() / peak;
            }
        }
        assertThat(SeriesFixture.over(s -> s.indicator("drawdown", 1, new Drawdown()), 8, 6, 16, 8))
                .containsExactly(0, 0.25, 0, 0.5);
    }

    @Test
    void shouldKeepTheFutureFromAnIndicator() {
        assertThatThrownBy(() -> SeriesFixture.over(s -> s.indicator("peek", 1, own -> own.get(-1)), 1, 2))
                .isInstanceOf(SeriesBoundsException.class)
                .hasMessageContaining("would read the future");
    }

    @Test
    void shouldNameSeriesAsTheyWereDeclared() {
        final SeriesFixture.TestFeed x = new SeriesFixture().bars("X", SeriesFixture.MINUTE);
        assertThat(x.close().sma(10).crossesAbove(x.open().times(1.5)).not())
                .hasToString("X.close().sma(10).crossesAbove(X.open().times(1.5)).not()");
        assertThat(x.close().bollinger(20, 2).upper()).hasToString("X.close().bollinger(20, 2).upper()");
        assertThat(x.resample(Period.ofDays(1)).atr(3)).hasToString("X.resample(P1D).atr(3)");
        assertThat(x.high().resample(Duration.ofHours(1))).hasToString("X.high().resample(PT1H)");
    }

    @Test
    void shouldKeepNamesShortInADeepGraph() {
        final double[] values = SeriesFixture.over(
                close -> {
                    Series deep = close;
                    for (int i = 0; i < 20_000; i++) {
                        deep = deep.max(deep);
                    }
                    assertThat(deep.toString()).startsWith("X.close().max(").hasSizeLessThan(200);
                    return deep;
                },
                1,
                2);
        assertThat(values).containsExactly(1, 2);
    }

    @Test
    void shouldRefuseABadCallAndDeclareNothing() {
        final SeriesFixture fixture = new SeriesFixture();
        final SeriesFixture.TestFeed x = fixture.bars("X", SeriesFixture.MINUTE);
        final Series close = x.close();
        final Series foreign =
                new SeriesFixture().bars("Y", SeriesFixture.MINUTE).close();
        refuses(() -> close.sma(0), "X.close().sma(0) needs a period from 1 to 1000000");
        refuses(() -> close.highest(Integer.MAX_VALUE), "needs a period from 1 to 1000000");
        refuses(() -> close.stdDev(1), "needs a period from 2");
        refuses(() -> close.lag(-1), "cannot read the future");
        refuses(() -> close.macd(26, 12, 9), "the shorter period first");
        refuses(() -> close.bollinger(20, NaN), "a width above 0");
        refuses(() -> x.keltner(20, -1, 2), "X.keltner(20, -1, 2) needs a period");
        refuses(() -> x.parabolicSar(0.2, 0.02), "as in parabolicSar(0.02, 0.2)");
        refuses(() -> x.resample(Duration.ofSeconds(1)), "no shorter than the data's own, PT1M");
        refuses(() -> x.resample(Duration.ofHours(36)), "whole days");
        refuses(() -> x.resample(Period.of(0, 1, 1)), "either days or months");
        refuses(() -> close.plus(foreign), "belong to different runs");
        fixture.graph.compile();
        x.push(SeriesFixture.MINUTE, 1);
        fixture.graph.evaluateInterval(SeriesFixture.MINUTE);
        assertThat(fixture.graph.isWarm()).isTrue();
    }

    @Test
    void shouldSayThatDeclaringBelongsInOnPrepare() {
        final SeriesFixture fixture = new SeriesFixture();
        final SeriesFixture.TestFeed x = fixture.bars("X", SeriesFixture.MINUTE);
        final Condition up = x.close().above(1);
        fixture.graph.compile();
        final List<Runnable> calls = List.of(
                () -> x.close().sma(3),
                () -> x.close().lag(5000),
                () -> x.adx(3),
                up::not,
                () -> x.resample(Period.ofDays(1)),
                () -> x.close().resample(Period.ofDays(1)),
                () -> x.indicator("own", 5000, bars -> 1),
                () -> fixture.graph.variable(0));
        for (Runnable call : calls) {
            assertThatThrownBy(call::run)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("belongs in onPrepare");
        }
    }

    private static void refuses(Runnable call, String message) {
        assertThatThrownBy(call::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    /** T where it is true, a dot where it is false, and _ where it has no value. */
    private static String truth(Function<Series, Condition> declare, double... closes) {
        return Arrays.stream(SeriesFixture.over(s -> declare.apply(s).choose(1, 0), closes))
                .mapToObj(value -> Double.isNaN(value) ? "_" : value == 1 ? "T" : ".")
                .collect(Collectors.joining());
    }
}

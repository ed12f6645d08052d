package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.reprise.api.Bars;
import io.reprise.api.Series;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesLongRunTest {
    private static final int PERIOD = 30;

    @Test
    void shouldNotDriftInTenMillionBarsNorRememberAnOutlier() {
        final SeriesFixture fixture = new SeriesFixture();
        final SeriesFixture.TestFeed feed = fixture.bars("X", Times.SECOND);
        final Series close = feed.close();
        final List<Series> windows = List.of(
                close.sma(PERIOD),
                close.sum(PERIOD),
                close.wma(PERIOD),
                close.stdDev(PERIOD),
                close.slope(PERIOD),
                close.correlation(feed.open(), PERIOD));
        fixture.graph.compile();
        final SplittableRandom random = new SplittableRandom(1);
        for (int bar = 0; bar < 10_000_000 + 3 * PERIOD; bar++) {
            final double price = bar % 1_000_000 == 7 ? 1e17 : 712_000 + random.nextDouble();
            feed.push(bar * Times.SECOND, price + random.nextDouble(), price, price, price, 1);
            fixture.graph.evaluate(bar * Times.SECOND);
            if (bar >= 10_000_000) {
                assertFresh(windows, window(close), window(feed.open()));
            }
        }
    }

    @Test
    void shouldAllocateNothingWithEveryIndicatorInUse() throws ReflectiveOperationException {
        final SeriesFixture fixture = new SeriesFixture();
        final SeriesFixture.TestFeed a =
                fixture.feed("A", Content.BARS, SeriesFixture.HOUR, "America/New_York", "09:30-16:00");
        final SeriesFixture.TestFeed b = fixture.bars("B", SeriesFixture.HOUR);
        declareOfSeries(a.close(), b.close());
        declareOfBars(a);
        declareOfBars(a.resample(Duration.ofHours(2)).resample(Period.ofDays(1)));
        EveryIndicator.declare(a, b.close());
        b.resample(Period.ofMonths(1));
        fixture.graph.compile();
        final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) {
            final long before = threads.getCurrentThreadAllocatedBytes();
            run(fixture.graph, a, b, round * 10_000L);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(fixture.graph.isWarm()).isTrue();
        assertThat(least).isZero();
    }

    private static void run(SeriesGraph graph, SeriesFixture.TestFeed a, SeriesFixture.TestFeed b, long from) {
        for (long bar = from + 1; bar <= from + 10_000; bar++) {
            a.bar(bar * SeriesFixture.HOUR, 100 + bar * 7 % 23);
            b.bar(bar * SeriesFixture.HOUR, 50 + bar * 5 % 17);
            graph.evaluateInterval(bar * SeriesFixture.HOUR);
            if (graph.isWarm()) {
                a.stream.column("CLOSE").get(3);
                graph.analyzed();
            }
        }
    }

    private static void declareOfSeries(Series a, Series b) {
        a.sma(5)
                .ema(5)
                .wma(5)
                .dema(5)
                .tema(5)
                .kama(5)
                .sum(5)
                .highest(5)
                .lowest(5)
                .lag(3);
        a.stdDev(5).zScore(5).linearRegression(5).slope(5).momentum(5).roc(5).rsi(5);
        a.correlation(b, 5).beta(b, 5).macd(3, 5, 2).histogram().bollinger(5, 2);
        a.plus(b)
                .minus(1)
                .times(b)
                .dividedBy(2)
                .abs()
                .log()
                .sqrt()
                .negate()
                .min(b)
                .max(0)
                .resample(Period.ofWeeks(1));
        a.crossesAbove(b)
                .or(a.below(3))
                .and(a.atLeast(b).not())
                .lag(1)
                .choose(a, b)
                .equalTo(a)
                .barsSince();
        a.map(StrictMath::exp).combine(b, Double::sum).indicator("step", 2, s -> s.now() - s.get(1));
    }

    private static void declareOfBars(Bars bars) {
        bars.atr(5)
                .plus(bars.trueRange())
                .plus(bars.cci(5))
                .plus(bars.williamsR(5))
                .plus(bars.typicalPrice());
        bars.obv().plus(bars.mfi(5)).plus(bars.vwap()).plus(bars.parabolicSar(0.02, 0.2));
        bars.stochastic(5, 3, 3).k().plus(bars.adx(5).line()).plus(bars.aroon(5).up());
        bars.keltner(5, 5, 2).upper().plus(bars.donchian(5).lower());
        bars.indicator("gap", 2, own -> own.open().now() - own.close().get(1));
    }

    private static void assertFresh(List<Series> windows, double[] closes, double[] opens) {
        final double tolerance = 1e-12 * Arrays.stream(closes).max().orElseThrow();
        assertThat(windows.get(0).now()).isCloseTo(NaiveFormulas.mean(closes), within(tolerance));
        assertThat(windows.get(1).now()).isCloseTo(NaiveFormulas.mean(closes) * PERIOD, within(tolerance));
        assertThat(windows.get(2).now()).isCloseTo(NaiveFormulas.weightedMean(closes), within(tolerance));
        assertThat(windows.get(3).now()).isCloseTo(NaiveFormulas.stdDev(closes), within(tolerance));
        assertThat(windows.get(4).now()).isCloseTo(NaiveFormulas.slope(closes), within(tolerance));
        assertThat(windows.get(5).now()).isCloseTo(NaiveFormulas.correlation(closes, opens), within(1e-12));
    }

    private static double[] window(Series series) {
        return IntStream.range(0, PERIOD)
                .mapToDouble(i -> series.get(PERIOD - 1 - i))
                .toArray();
    }
}

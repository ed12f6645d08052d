package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reprise.api.Bars;
import io.reprise.api.Series;
import io.reprise.api.SeriesBoundsException;
import io.reprise.api.Variable;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.math.Decimals;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesGraphTest {
    private final SeriesFixture fixture = new SeriesFixture();
    private final SeriesGraph graph = fixture.graph;
    private final SeriesFixture.TestFeed x = fixture.bars("X", SeriesFixture.MINUTE);
    private long minute;

    @Test
    void shouldBeWarmOnceEveryDeclaredSeriesHasAValue() {
        x.close().sma(2);
        x.close().sma(3).ema(2);
        graph.compile();
        run(3);
        assertThat(graph.coldSeries()).isEqualTo("X.close().sma(3).ema(2)");
        run(1);
        assertThat(graph.isWarm()).isTrue();
    }

    @Test
    void shouldWaitForTheFirstOfDeclaredLongerBars() {
        final Bars longer = x.resample(Duration.ofMinutes(5));
        graph.compile();
        run(4);
        assertThat(graph.isWarm()).isFalse();
        run(1);
        assertThat(graph.isWarm()).isTrue();
        assertThat(longer.high().now()).isEqualTo(5);
    }

    @Test
    void shouldAdvanceByOwnRecordsUnlessStreamsAreMixed() {
        final SeriesFixture.TestFeed slow = fixture.bars("SLOW", 3 * SeriesFixture.MINUTE);
        final Series own = slow.close().sum(2);
        final Series mixed = x.close().plus(slow.close()).sum(2);
        final Series correlation = x.close().correlation(slow.close(), 3);
        graph.compile();
        run(2);
        slow.push(3 * SeriesFixture.MINUTE, 100);
        run(3);
        assertThat(own.isReady()).isFalse();
        assertThat(mixed.now()).isEqualTo(104 + 105);
        slow.push(6 * SeriesFixture.MINUTE, 200);
        run(1);
        assertThat(own.now()).isEqualTo(300);
        assertThat(mixed.now()).isEqualTo(105 + 206);
        assertThat(correlation.now()).isCloseTo(StrictMath.sqrt(3) / 2, within(1e-15));
        assertThat(List.of(SeriesGraph.streamOf(own), SeriesGraph.streamOf(mixed)))
                .containsExactly(1, -1);
    }

    @Test
    void shouldMissNoRecordBetweenEvaluations() {
        final Series sum = x.close().lag(1).sum(3);
        graph.compile();
        for (int i = 1; i <= 5; i++) {
            x.push(i * SeriesFixture.MINUTE, i);
        }
        graph.evaluate(5 * SeriesFixture.MINUTE);
        assertThat(List.of(sum.get(0), sum.get(1))).containsExactly(9.0, 6.0);
    }

    @Test
    void shouldGiveAVariableItsValueAtTheNextInterval() {
        final Variable variable = graph.variable(1);
        final Series sum = variable.sum(2);
        graph.compile();
        run(1);
        variable.set(5);
        assertThat(variable.now()).isEqualTo(1);
        run(1);
        assertThat(sum.now()).isEqualTo(6);
    }

    @Test
    void shouldRefuseToReadWhatIsNotThere() {
        final Series close = x.close();
        graph.compile();
        outOfBounds(close::now, "has had 0 values");
        run(3);
        assertThat(close.get(2)).isEqualTo(1);
        outOfBounds(() -> close.get(3), "X.close().get(3) looks back too far: the series has had 3 values");
        outOfBounds(() -> close.get(-1), "would read the future");
    }

    @Test
    void shouldKeepApartTheHistoriesOfSeriesThatShareARing() {
        graph.analyzePeriod(10);
        final List<Series> many = IntStream.range(0, 300)
                .mapToObj(i -> x.close().lag(i % 3).plus(1000.0 * i))
                .toList();
        graph.compile();
        run(700);
        for (int i = 0; i < many.size(); i++) {
            for (int ago : new int[] {0, 1, 255}) {
                assertThat(many.get(i).get(ago)).isEqualTo(700 - i % 3 - ago + 1000 * i);
            }
        }
        outOfBounds(() -> many.get(0).get(256), "only the last 256 values are kept");
    }

    @Test
    void shouldKeepWhatWasReadOrDeclaredAndNoMore() {
        graph.minLength(4);
        graph.analyzePeriod(100);
        final Series lagged = x.low().lag(20);
        graph.compile();
        run(70);
        assertThat(x.close().get(63)).isEqualTo(7);
        run(930);
        assertThat(List.of(x.close().get(63), x.high().get(3), lagged.now())).containsExactly(937.0, 997.0, 980.0);
        outOfBounds(() -> x.close().get(64), "call minSeriesLength(65) in onPrepare");
        outOfBounds(() -> x.high().get(4), "only the last 4 values are kept");
    }

    @ParameterizedTest
    @CsvSource({"300, 1", "300, 5", "3000, 2000", "10000, 5", "10000, 9000"})
    void shouldKeepEveryValueUpToTheFloor(int floor, int analyzePeriod) {
        graph.minLength(floor);
        graph.analyzePeriod(analyzePeriod);
        graph.compile();
        run(floor + 7);
        assertThat(IntStream.range(0, floor)).allMatch(ago -> x.close().get(ago) == floor + 7 - ago);
    }

    @Test
    void shouldBoundMemoryInARunThatNeverWarms() {
        fixture.bars("SILENT", SeriesFixture.MINUTE).close();
        graph.compile();
        run(10_000);
        assertThat(x.close().get(4095)).isEqualTo(10_000 - 4095);
        outOfBounds(() -> x.close().get(4096), "only the last 4096");
    }

    @Test
    void shouldRepeatAMissingCell() {
        final SeriesFixture.TestFeed rates = fixture.feed("RATES", Content.ROWS, 0, "UTC", "", "Short", "Long");
        final Series sum =
                rates.stream.column("long").minus(rates.stream.value()).sum(2);
        graph.compile();
        rates.row(1, 1, Decimals.NONE);
        rates.row(2, 2, 10);
        rates.row(3, Decimals.NONE, 20);
        graph.evaluate(3);
        assertThat(sum.now()).isEqualTo(8 + 18);
        assertThatThrownBy(() -> rates.stream.column("mid"))
                .hasMessageContaining("no column \"mid\" among [Short, Long]");
    }

    @Test
    void shouldFollowQuotes() {
        final SeriesFixture.TestFeed pair = fixture.feed("EURUSD", Content.QUOTES, 0, "UTC", "");
        final Series spread = pair.stream.ask().minus(pair.stream.bid());
        graph.compile();
        pair.stream.onTop(1, 10, 12, 11);
        pair.stream.onTop(2, 11, Double.NaN, 11);
        graph.evaluate(2);
        assertThat(List.of(spread.get(1), spread.now(), pair.close().now())).containsExactly(2.0, 1.0, 11.0);
        assertThatThrownBy(pair.stream::trades).hasMessageContaining("EURUSD has no trades");
    }

    /** Bars whose prices are their numbers, from 1. */
    private void run(int bars) {
        for (int i = 0; i < bars; i++) {
            minute++;
            x.push(minute * SeriesFixture.MINUTE, (double) minute);
            graph.evaluateInterval(minute * SeriesFixture.MINUTE);
            if (graph.isWarm()) {
                graph.analyzed();
            }
        }
    }

    private static void outOfBounds(Runnable read, String message) {
        assertThatThrownBy(read::run).isInstanceOf(SeriesBoundsException.class).hasMessageContaining(message);
    }
}

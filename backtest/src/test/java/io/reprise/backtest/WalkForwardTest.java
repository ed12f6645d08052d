package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Strategy;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.examples.SmaCross;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WalkForwardTest {
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

    @TempDir
    Path folder;

    /** Holds so many units, once an average of 8 bars has a value. */
    public static final class Hold extends Strategy {
        @Override
        protected void onPrepare() {
            plot("average", instrument(0).close().sma(8));
        }

        @Override
        protected void onNext() {
            instrument(0).targetPosition(arg("units", 0));
        }
    }

    @Test
    void shouldChooseOnEachWindowAndTradeOnlyTheNext() throws IOException {
        // The price rises by 1 a day for 20 days, and then falls by 3 a day.
        final MarketData market = bars(35, day -> day < 20 ? 100 + day : 119 - 3 * (day - 19));
        final SweepResult result = Sweep.of(
                        Backtest.of(StrategyCode.of(Hold.class)).data(market))
                .grid("units", "-1,1")
                .walkForward(Duration.ofDays(15), Duration.ofDays(5))
                .run(folder);

        // A test's first order is sent at its first close and filled at the next open, so it sees 3 of the moves.
        assertThat(result.windows())
                .extracting(window -> window.testFrom().toString().substring(5, 10))
                .containsExactly("01-16", "01-21", "01-26", "01-31");
        assertThat(result.windows())
                .extracting(window ->
                        window.chosen().orElseThrow().arguments().get("units").asInt())
                .containsExactly(1, 1, -1, -1);
        assertThat(result.windows())
                .extracting(window ->
                        window.tested().orElseThrow().get(Metric.NET_PROFIT).orElseThrow())
                .containsExactly(3.0, -9.0, 9.0, 9.0);
        assertThat(result.toJson().get("outOfSampleProfit").asInt()).isEqualTo(12);
        assertThat(result.toJson().get("profits").asText()).isEqualTo("added");
        assertThat(folder.resolve("report.html")).content().contains("profits are added");
        // Short from the open of day 16, at 116, to the close of day 34, at 74.
        assertThat(result.toJson().get("inSampleProfit").asInt()).isEqualTo(42);
        assertThat(Files.readAllLines(folder.resolve("curves.csv")))
                .contains(
                        "outOfSample,2024-01-16T23:59:59Z,0",
                        "outOfSample,2024-01-25T23:59:59Z,-6",
                        "outOfSample,2024-02-04T23:59:59Z,12");
    }

    @Test
    void shouldChooseAlikeWhateverTheTestWindowHolds() {
        final List<SweepRow> chosen = new ArrayList<>();
        for (int slope : new int[] {-2, 2}) {
            final MarketData market =
                    bars(120, day -> 200 + 10 * StrictMath.sin(day / 4.0) + (day < 100 ? 0 : slope * (day - 99)));
            chosen.add(Sweep.of(Backtest.of(StrategyCode.of(SmaCross.class))
                            .data(market)
                            .arg("slow", 12))
                    .grid("fast", "2..8")
                    .walkForward(Duration.ofDays(100), Duration.ofDays(20))
                    .run(folder.resolve("slope" + slope))
                    .windows()
                    .get(0)
                    .chosen()
                    .orElseThrow());
        }

        assertThat(chosen.get(0).fills()).isPositive();
        assertThat(chosen.get(0)).isEqualTo(chosen.get(1));
    }

    @Test
    void shouldRerunATestAsABacktestThatReplays() {
        final Supplier<Backtest> setUp =
                () -> Backtest.of(StrategyCode.of(SmaCross.class)).data(MarketData.synthetic(1, 900));
        final SweepResult.Window window = Sweep.of(setUp.get())
                .grid("fast", "3..9:3")
                .walkForward(Duration.ofDays(300), Duration.ofDays(400))
                .run(folder.resolve("sweep"))
                .windows()
                .get(1);
        final SweepRow tested = window.tested().orElseThrow();

        final BacktestResult single = setUp.get()
                .arg("fast", tested.arguments().get("fast"))
                .period(window.trainFrom().minus(Duration.ofDays(300)), window.testTo())
                .tradeFrom(window.testFrom())
                .out(folder.resolve("run"))
                .run();

        assertThat(single.summary().fills()).isPositive().isEqualTo(tested.fills());
        assertThat(single.summary().digest()).isEqualTo(tested.digest());
        assertThat(Replay.of(single.folder()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldRefuseTrainingThatLeavesNothingToTest() {
        assertThatThrownBy(() -> Sweep.of(
                                Backtest.of(StrategyCode.of(Hold.class)).data(bars(10, day -> 100)))
                        .grid("units", "1,2")
                        .walkForward(Duration.ofDays(10), Duration.ofDays(1))
                        .run(folder))
                .hasMessageContaining("leaves nothing to test");
    }

    @Test
    void shouldCutTheSameWindowsInAnyZone() throws IOException {
        final List<String> lines = new ArrayList<>(List.of("date,open,high,low,close"));
        for (int day = 0; day < 400; day++) {
            lines.add(FIRST.plusDays(day) + ("," + (100 + day * day)).repeat(4));
        }
        final Path file = Files.write(folder.resolve("X.csv"), lines);
        final List<List<String>> tests = new ArrayList<>();
        for (String zone : List.of("UTC", "America/New_York", "Australia/Sydney")) {
            final SweepResult result = Sweep.of(Backtest.of(StrategyCode.of(Hold.class))
                            .data(MarketData.file(file, ReadOptions.defaults().withZone(ZoneId.of(zone)))))
                    .grid("units", "1")
                    .walkForward(Duration.ofDays(60), Duration.ofDays(50))
                    .run(folder.resolve("zone" + tests.size()));
            tests.add(result.windows().stream()
                    .map(window -> LocalDateTime.ofInstant(window.testFrom(), ZoneId.of(zone)) + " "
                            + window.tested().orElseThrow().get(Metric.NET_PROFIT))
                    .toList());
        }

        assertThat(tests).containsOnly(tests.get(0));
    }

    @ParameterizedTest
    @CsvSource({"America/New_York, 2024-01-01", "America/New_York, 2024-07-01", "Europe/London, 2024-07-01"})
    void shouldCutTheSameWindowsInBarsThatAreWrittenWithOffsets(ZoneId zone, LocalDate first) throws IOException {
        final DateTimeFormatter withOffset = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ssxxx", Locale.ROOT);
        final List<List<String>> tests = new ArrayList<>();
        for (boolean offsets : new boolean[] {false, true}) {
            final List<String> lines = new ArrayList<>(List.of("date,open,high,low,close"));
            for (int day = 0; day < 400; day++) {
                final LocalDate date = first.plusDays(day);
                lines.add((offsets ? withOffset.format(date.atStartOfDay(zone)) : date)
                        + ("," + (100 + day * day)).repeat(4));
            }
            final Path file = Files.write(folder.resolve("X.csv"), lines);
            final MarketData bars = offsets
                    ? MarketData.file(file)
                    : MarketData.file(file, ReadOptions.defaults().withZone(zone));
            tests.add(Sweep.of(Backtest.of(StrategyCode.of(Hold.class)).data(bars))
                    .grid("units", "1")
                    .walkForward(Duration.ofDays(60), Duration.ofDays(50))
                    .run(folder.resolve("offsets " + offsets))
                    .windows()
                    .stream()
                    .map(window -> window.testFrom() + " "
                            + window.tested().orElseThrow().get(Metric.NET_PROFIT))
                    .toList());
        }

        assertThat(tests.get(1)).isEqualTo(tests.get(0));
    }

    @Test
    void shouldWriteEachTestsPeriodAsDatesInTheZoneOfTheBars() throws IOException {
        final List<String> lines = new ArrayList<>(List.of("date,open,high,low,close"));
        for (int day = 0; day < 30; day++) {
            lines.add(FIRST.plusDays(day) + ",1,1,1,1");
        }
        final MarketData tokyo = MarketData.file(
                Files.write(folder.resolve("X.csv"), lines),
                ReadOptions.defaults().withZone(ZoneId.of("Asia/Tokyo")));

        Sweep.of(Backtest.of(StrategyCode.of(Hold.class)).data(tokyo))
                .grid("units", "1")
                .walkForward(Duration.ofDays(10), Duration.ofDays(10))
                .run(folder.resolve("walk"));

        assertThat(folder.resolve("walk/report.html")).content().contains("--trade-from 2024-01-11 --to 2024-01-20<");
    }

    private static MarketData bars(int days, DoubleUnaryOperator prices) {
        final DataBuilder.Bars bars = MarketData.bars("X", Duration.ofDays(1));
        for (int day = 0; day < days; day++) {
            final double price = Math.round(prices.applyAsDouble(day) * 100) / 100.0;
            bars.add(FIRST.plusDays(day).toString(), price, price, price, price, 1000);
        }
        return bars.build();
    }
}

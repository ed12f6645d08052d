package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.MarketData;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
    @TempDir
    Path folder;

    @Test
    void shouldSplitADifferenceAsWorkedByHand() {
        try (LiveJournal a = journal("a", "{\"instruments\": {\"Y\": {\"multiplier\": 50}}}");
                LiveJournal b = journal("b", "{\"instruments\": {\"Y\": {\"multiplier\": 50}}}")) {
            a.at(10).trade(0, 10, 100).fill(a.order(0, 10), 10, 100, 1);
            b.at(900).trade(0, 10, 100).fill(b.order(0, 10), 4, 100.5, 1).fill(1, 2, 102, 2);
            a.at(20).trade(0, 20, 110).fill(a.order(0, -10), 10, 110, 1).trade(1, 20, 7);
            b.at(901).trade(0, 20, 110).fill(b.order(0, -6), 6, 109, 1).trade(1, 20, 7);
            b.fill(b.order(1, 2), 2, 7, 0);
            a.at(30).trade(0, 30, 500).trade(1, 30, 8);
            b.at(902).trade(0, 30, 500).trade(1, 30, 8);
        }
        final Comparison comparison = compare();

        assertThat(comparison.price()).as("6 bought 1 higher, and sold 1 lower").isEqualByComparingTo("-12");
        assertThat(comparison.fees()).isEqualByComparingTo("-2");
        assertThat(comparison.missedFills()).as("4 from 100 to 110").isEqualByComparingTo("-40");
        assertThat(comparison.differentDecisions())
                .as("2 x 50, still open, from 7 to 8")
                .isEqualByComparingTo("100");
        assertThat(comparison.difference()).isEqualByComparingTo("46");
        assertThat(comparison.toJson().get("orders")).hasToString("{\"paired\":2,\"onlyA\":0,\"onlyB\":1}");
        assertThat(comparison.toJson().get("pairs").elements())
                .map(pair ->
                        pair.get("a").get("filled") + " and " + pair.get("b").get("filled"))
                .containsExactly("10 and 6", "10 and 6", "null and 2");
        assertThat(comparison.toString()).contains("filled 6 of 10 at 101, fees 3", "A: no such order");
        assertThat(comparison.warnings()).hasSize(2).allMatch(line -> line.contains("no end record"));
    }

    @Test
    void shouldCarryAMissedFillThroughASplitAndADividend() {
        try (LiveJournal a = journal("a", "{}");
                LiveJournal b = journal("b", "{}")) {
            a.at(10).trade(0, 10, 100).fill(a.order(0, 10), 10, 100, 0);
            b.at(10).trade(0, 10, 100).order(0, 10);
            List.of(a, b)
                    .forEach(run -> run.at(20).split(0, 2).dividend(0, 1).at(30).trade(0, 30, 55));
        }

        assertThat(compare().missedFills()).as("20 x (55 + 1) - 1000").isEqualByComparingTo("-120");
        assertThat(compare().price()).isZero();
    }

    /** A buys at 100. The split of 1:4 pays for fractions at 400, and the price goes on to 500. */
    @ParameterizedTest
    @CsvSource({"10, 0, -200", "10, 10, 0", "11, 12, 100", "10, 9, 0", "-10, -3, 200"})
    void shouldCarryAMissedFillThroughASplitThatPaysAFractionInCash(int inA, int inB, int missed) {
        try (LiveJournal a = journal("a", "{}");
                LiveJournal b = journal("b", "{}")) {
            final int ordered = Math.abs(inA) > Math.abs(inB) ? inA : inB;
            a.at(10).trade(0, 10, 100).fill(a.order(0, ordered), Math.abs(inA), 100, 0);
            final long order = b.at(10).trade(0, 10, 100).order(0, ordered);
            if (inB != 0) {
                b.fill(order, Math.abs(inB), 100, 0);
            }
            List.of(a, b).forEach(run -> run.at(20).split(0, 1, 4).at(30).trade(0, 30, 500));
        }

        assertThat(compare().difference()).isEqualByComparingTo(BigDecimal.valueOf(missed));
        assertThat(compare().missedFills()).isEqualByComparingTo(BigDecimal.valueOf(missed));
        assertThat(compare().differentDecisions()).isZero();
        assertThat(compare().price()).isZero();
    }

    @Test
    void shouldWarnOfDifferentRules() {
        backtest("a").rules(Rules.FIRST).run();
        backtest("b").run();

        assertThat(compare().warnings())
                .singleElement()
                .asString()
                .contains("rules differ", "version 1", "version " + Rules.LATEST.version());
        assertThat(compare().toJson().get("a").get("rulesVersion").asInt()).isEqualTo(1);
    }

    @Test
    void shouldPairOrdersOnlyWithinTheTolerance() {
        try (LiveJournal a = journal("a", "{}");
                LiveJournal b = journal("b", "{}")) {
            a.at(10).trade(0, 10, 100).fill(a.order(0, 1), 1, 100, 0).at(13).trade(0, 13, 101);
            b.at(10).trade(0, 10, 100).at(13).trade(0, 13, 101).fill(b.order(0, 1), 1, 101, 0);
        }

        assertThat(compare().differentDecisions()).isEqualByComparingTo("-1");
        assertThat(Comparison.of(folder.resolve("a"), folder.resolve("b"), Duration.ofSeconds(3))
                        .price())
                .isEqualByComparingTo("-1");
    }

    /** The model keeps cash and positions, and knows each step's cause as it makes it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void shouldAccountForEveryCentOfRandomRuns(long seed) {
        final Random random = new Random(seed);
        final boolean misses = seed % 3 != 0;
        final boolean ownOrders = seed % 3 != 1;
        final double[] prices = {100, 50};
        final double[] extraHeld = new double[2];
        double slippage = 0;
        double fees = 0;
        double extraCash = 0;
        try (LiveJournal a = journal("a", "{}");
                LiveJournal b = journal("b", "{}")) {
            for (int step = 1; step <= 200; step++) {
                final int stream = random.nextInt(2);
                final double price = prices[stream] += (random.nextInt(9) - 4) / 4.0;
                final int size = 2 + random.nextInt(20);
                final int sign = random.nextBoolean() ? 1 : -1;
                a.at(10L * step).trade(stream, 10L * step, price);
                b.at(100_000 + step / 3).trade(stream, 10L * step, price);
                final int extra;
                if (ownOrders && random.nextInt(4) == 0) {
                    final LiveJournal one = random.nextBoolean() ? a : b;
                    one.fill(one.order(stream, sign * size), size, price, 0);
                    extra = one.equals(a) ? -size : size;
                } else {
                    final int filled = misses ? 2 + random.nextInt(size - 1) : size;
                    final double slip = random.nextInt(5) / 4.0;
                    final long order = b.order(stream, sign * size);
                    a.fill(a.order(stream, sign * size), size, price, 1);
                    b.fill(order, 1, price, 0.75).fill(order, filled - 1, price + slip, 0.5);
                    slippage -= sign * (filled - 1) * slip;
                    fees -= 0.25;
                    extra = filled - size;
                }
                extraHeld[stream] += sign * extra;
                extraCash -= sign * extra * price;
            }
        }
        final double extraProfit = extraCash + extraHeld[0] * prices[0] + extraHeld[1] * prices[1];
        final Comparison found = compare();
        final BigDecimal unshared = found.missedFills().add(found.differentDecisions());

        assertThat(found.difference().doubleValue()).isEqualTo(slippage + fees + extraProfit);
        assertThat(found.price().doubleValue()).isEqualTo(slippage);
        assertThat(found.fees().doubleValue()).isEqualTo(fees);
        assertThat(unshared.doubleValue()).isEqualTo(extraProfit);
        assertThat(misses || found.missedFills().signum() == 0).isTrue();
        assertThat(ownOrders || found.differentDecisions().signum() == 0).isTrue();
    }

    @Test
    void shouldPutABacktestsCostsDownToPriceAndFeesAlone() {
        final SimulatedRun.Result free = backtest("a").run();
        final SimulatedRun.Result costly = backtest("b").config("""
                        {"instruments": {"SYNTH": {"tick": 0.01, "feePerUnit": 0.02}}, "simulator": {"slippageTicks": 3}}""").run();
        final Comparison comparison = compare();

        assertThat(comparison.difference())
                .isEqualByComparingTo(costly.netProfit().subtract(free.netProfit()));
        assertThat(comparison.price()).isNegative().isEqualByComparingTo(BigDecimal.valueOf(-3L * free.fills()));
        assertThat(comparison.fees()).isEqualByComparingTo(BigDecimal.valueOf(-2L * free.fills()));
        assertThat(comparison.warnings()).isEmpty();
    }

    @Test
    void shouldPutOtherArgumentsAndAnEarlierEndDownToDecisions() {
        backtest("a").arg("short", true).to("2006-01-01T00:00:00Z").run();
        backtest("b").arg("fast", 7).run();

        assertThat(compare().differentDecisions())
                .isNotZero()
                .isEqualByComparingTo(compare().difference());
        assertThat(compare().warnings()).singleElement().asString().contains("data differ");
    }

    private SimulatedRun backtest(String name) {
        return new SimulatedRun(StrategyCode.find("sma-cross"), folder.resolve(name), MarketData.synthetic(5, 600));
    }

    private LiveJournal journal(String name, String config) {
        return new LiveJournal(folder.resolve(name), config, StreamInfo.Content.TRADES, "X", "Y");
    }

    private Comparison compare() {
        return Comparison.of(folder.resolve("a"), folder.resolve("b"));
    }
}

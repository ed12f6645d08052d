package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TradeMetricsTest {
    @Test
    void shouldKeepATradesProfitThroughASplit() {
        final Metrics metrics = JournalScript.daily(10_000)
                .trade(10, 100)
                .day(100)
                .split(2, 1)
                .day(50)
                .trade(-20, 55)
                .day(55)
                .metrics();
        assertThat(metrics.get(Metric.TRADES)).hasValue(1);
        assertThat(metrics.get(Metric.GROSS_PROFIT)).hasValue(100);
        assertThat(metrics.get(Metric.WORST_EXCURSION)).hasValue(0);
        assertThat(metrics.get(Metric.MAX_DRAWDOWN)).hasValue(0);
    }

    @Test
    void shouldSplitAReversalAndItsFee() {
        final Metrics metrics = JournalScript.daily(10_000)
                .trade(0, 10, 100, 1, "")
                .trade(0, -30, 110, 3, "")
                .day(105)
                .metrics();
        assertThat(metrics.get(Metric.GROSS_PROFIT, Direction.LONG)).hasValue(98);
        assertThat(metrics.get(Metric.FEES, Direction.LONG)).hasValue(2);
        assertThat(metrics.get(Metric.FEES, Direction.SHORT)).hasValue(2);
        assertThat(metrics.get(Metric.TRADES, Direction.SHORT)).hasValue(0);
        assertThat(metrics.get(Metric.OPEN_PROFIT, Direction.SHORT)).hasValue(98);
        assertThat(metrics.get(Metric.NET_PROFIT)).hasValue(196);
    }

    @Test
    void shouldCountStreaksAndLetAnEvenTradeEndThem() {
        final JournalScript script = JournalScript.daily(1000);
        for (int result : new int[] {-1, -2, 0, -3, 4, 5, 6, -2}) {
            script.trade(1, 100).after(60 * Times.SECOND).trade(-1, 100 + result);
        }
        final Json all = script.metrics().toJson().get("all");
        final Json expected = Json.parse("""
                {"trades": 8, "winners": 3, "losers": 4, "winRate": 0.375, "grossProfit": 15, "grossLoss": 8,
                 "profitFactor": 1.875, "averageTrade": 0.875, "averageWin": 5, "averageLoss": 2, "payoffRatio": 2.5,
                 "largestWin": 6, "largestLoss": 3, "maxConsecutiveWins": 3, "maxConsecutiveLosses": 2,
                 "averageTradeSeconds": 60}""");
        expected.keys().forEach(key -> assertThat(all.get(key)).as(key).isEqualTo(expected.get(key)));
    }

    @Test
    void shouldTakeExcursionsOnlyFromPricesWithinTheTrade() {
        final JournalScript atOpen = JournalScript.daily(10_000).trade(10, 100).bar(0, 100, 120, 95, 101);
        atOpen.bar(0, 101, 104, 97, 103).trade(-10, 102).bar(0, 102, 150, 50, 102);
        assertThat(atOpen.metrics().get(Metric.BEST_EXCURSION)).hasValue(200);
        assertThat(atOpen.metrics().get(Metric.WORST_EXCURSION)).hasValue(50);

        final JournalScript inside = JournalScript.daily(10_000).trade(10, 100).bar(0, 110, 120, 95, 101);
        inside.bar(0, 101, 104, 97, 103).trade(-10, 102);
        assertThat(inside.metrics().get(Metric.BEST_EXCURSION)).hasValue(40);
        assertThat(inside.metrics().get(Metric.WORST_EXCURSION)).hasValue(30);
    }

    @Test
    void shouldGiveADividendToTheTradeThatEarnedIt() {
        final Metrics metrics = JournalScript.daily(10_000)
                .trade(-10, 100)
                .day(100)
                .dividend(2)
                .trade(10, 99)
                .metrics();
        assertThat(metrics.get(Metric.GROSS_LOSS, Direction.SHORT)).hasValue(10);
    }

    @Test
    void shouldBookARepeatedExecutionOnce() {
        final Summary summary = JournalScript.daily(1000)
                .order(0, 10, "")
                .fill(1, 1, 3, 5, 0)
                .fill(1, 1, 3, 5, 0)
                .fill(1, 2, 7, 5, 0)
                .summary();
        assertThat(summary.fills()).isEqualTo(2);
        assertThat(summary.positions()).hasToString("{X=10}");
    }

    @Test
    void shouldSumGrossAmountsBeyondALong() {
        final JournalScript script = JournalScript.daily(1e12);
        IntStream.range(0, 20)
                .forEach(i ->
                        script.trade(1e6, 1e6).trade(-1e6, 2e6).trade(1e6, 2e6).trade(-1e6, 1e6));
        assertThat(script.metrics().get(Metric.GROSS_PROFIT)).hasValue(2e13);
    }

    /** The model keeps only cash: a trade's profit is what it has added to that by the time the position is flat. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void shouldAgreeWithAModelThatTradesUnitByUnit(long seed) {
        final Random random = new Random(seed);
        final JournalScript script = JournalScript.daily(100_000);
        final List<Long> results = new ArrayList<>();
        long held = 0;
        long cash = 0;
        long cashWhenFlat = 0;
        long peak = 0;
        long deepest = 0;
        for (int i = 0; i < 500; i++) {
            final int sign = random.nextInt(8) + held < 4 ? 1 : -1;
            final int size = 1 + random.nextInt(5);
            final int price = random.nextInt(60) - 10;
            script.trade(0, sign * size, price, size, "").day(price);
            for (int unit = 0; unit < size; unit++) {
                held += sign;
                cash -= (long) sign * price + 1;
                if (held == 0) {
                    results.add(cash - cashWhenFlat);
                    cashWhenFlat = cash;
                }
            }
            peak = Math.max(peak, cash + held * price);
            deepest = Math.max(deepest, peak - cash - held * price);
        }
        final Metrics metrics = script.metrics();
        assertThat(metrics.get(Metric.TRADES)).hasValue(results.size());
        assertThat(metrics.get(Metric.GROSS_PROFIT))
                .hasValue(results.stream()
                        .mapToDouble(r -> (double) Math.max(0, r))
                        .sum());
        assertThat(metrics.get(Metric.GROSS_LOSS))
                .hasValue(results.stream()
                        .mapToDouble(r -> (double) Math.max(0, -r))
                        .sum());
        assertThat(metrics.get(Metric.MAX_DRAWDOWN)).hasValue((double) deepest);
    }
}

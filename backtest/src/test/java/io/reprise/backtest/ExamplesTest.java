package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.data.MarketData;
import io.reprise.journal.Journal;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest extends BacktestFixture {
    @Test
    void shouldBuyABreakoutAndLeaveByItsStop() {
        // The ATR of two bars is 2.5 at the entry, so the stop trails 2.5 behind the best price, 20.
        BacktestResult result = backtest(StrategyCode.find("breakout"), daily("X", 10, 10, 10, 15, 15, 20, 18, 17, 17))
                .arg("period", 2)
                .arg("atr", 2)
                .arg("multiple", 1)
                .run();

        assertThat(rows(result, "fills.csv", "tag", "side", "price"))
                .containsExactly("breakout buy 15", "stop sell 17");
    }

    @Test
    void shouldSellTheDearerOfAPairUntilTheRatioReturns() {
        BacktestResult result = backtest(
                        StrategyCode.find("pairs"), daily("A", 100, 100, 100, 125, 125, 100, 100), flat("B", 7))
                .arg("period", 4)
                .arg("entry", 1.5)
                .run();

        assertThat(rows(result, "fills.csv", "symbol", "side", "quantity", "price"))
                .containsExactly("A sell 80 125", "B buy 100 100", "A buy 80 100", "B sell 100 100");
    }

    @ParameterizedTest
    @CsvSource({"1, buy", "-1, ''"})
    void shouldBuyADipOnlyWhileTheWeeksRise(int slope, String fills) {
        double[] closes = IntStream.range(0, 18)
                .mapToDouble(day -> 100 + slope * day - (day >= 16 ? 10 : 0))
                .toArray();

        BacktestResult result = backtest(StrategyCode.find("two-timeframes"), daily("X", closes))
                .arg("trend", 2)
                .arg("rsi", 2)
                .run();

        assertThat(String.join(" ", rows(result, "fills.csv", "side"))).isEqualTo(fills);
    }

    @Test
    void shouldEstimateRuinWithNoData() {
        // A stake of a half is halved by the first loss unless wins come first; with no wins, always.
        for (double winRate : new double[] {0, 1}) {
            BacktestResult result = backtest(StrategyCode.find("monte-carlo"))
                    .arg("paths", 20)
                    .arg("stake", 0.5)
                    .arg("winRate", winRate)
                    .run();
            Journal.of(result.folder())
                    .read(record -> !record.get("type").asText().equals("Log")
                            || seen.add(record.get("text").asText()));
            assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
        }

        assertThat(seen).containsExactly("halved on 20 of 20 paths", "halved on 0 of 20 paths");
    }

    @Test
    void shouldEarnTheSpreadWhenTradesCrossBothQuotes() {
        MarketData quotes = MarketData.quotes("X")
                .add("2024-01-02T10:00:00Z", 99, 101, 5, 5)
                .build();
        MarketData trades = MarketData.trades("X")
                .add("2024-01-02T10:00:01Z", 98, 9)
                .add("2024-01-02T10:00:02Z", 102, 9)
                .build();

        assertThat(backtest(StrategyCode.find("market-maker"), quotes, trades)
                        .run()
                        .netProfit())
                .isEqualByComparingTo("2");
    }

    @ParameterizedTest
    @CsvSource({"quotes-tardis-btcusdt.csv trades-tardis-btcusdt.csv, 0.01", "book-databento-mbp10-aapl.csv, 10"})
    void shouldMakeARealMarketWithinItsLimitAndReplay(String files, double size) {
        Backtest backtest =
                backtest(StrategyCode.find("market-maker")).arg("size", size).set("simulator.latency", "5ms");
        Arrays.stream(files.split(" ", -1))
                .forEach(file -> backtest.data(
                        MarketData.file(shared("data/ticks/" + file)).as("X")));

        BacktestResult result = backtest.run();

        assertThat(result.summary().fills()).isGreaterThan(10);
        assertThat(result.summary().positions().get("X").abs().doubleValue()).isLessThanOrEqualTo(5 * size);
        assertThat(Replay.of(result.folder()).run().digest())
                .isEqualTo(result.summary().digest());
    }
}

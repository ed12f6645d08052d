package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real bars, against backtrader's fills. */
class CrossoverTest extends BacktestFixture {
    @ParameterizedTest
    @CsvSource({
        "ORCL, 10, 30, 100, false, 195, 2646.0652",
        "ORCL, 5, 20, 100, true, 325, -6076.6766",
        "index-5min, 12, 48, 2, true, 54, -182.66"
    })
    void shouldFillAsBacktraderDoesAndReplay(
            String symbol, int fast, int slow, int quantity, boolean shorts, int fills, BigDecimal profit)
            throws IOException {
        List<String> expected =
                Files.readAllLines(shared("cases/expected/" + symbol + "-" + fast + "-" + slow + ".csv"));

        BacktestResult result = backtest(StrategyCode.find("sma-cross"))
                .data(shared("data/bars/" + symbol + ".csv"))
                .arg("fast", fast)
                .arg("slow", slow)
                .arg("quantity", quantity)
                .arg("short", shorts)
                .run();

        assertThat(rows(result, "fills.csv", "time", "side", "quantity", "price"))
                .hasSize(fills)
                .isEqualTo(expected.stream()
                        .skip(1)
                        .map(line -> line.replaceAll(",+", " ").replaceFirst("\\.0$", ""))
                        .toList());
        assertThat(result.netProfit()).isEqualByComparingTo(profit);
        assertThat(Replay.of(result.folder()).run().digest())
                .isEqualTo(result.summary().digest());
    }
}

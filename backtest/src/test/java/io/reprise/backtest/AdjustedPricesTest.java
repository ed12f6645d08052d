package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdjustedPricesTest extends BacktestFixture {
    private static final String SPLIT = "{'splits': [{'exDate': '2024-01-03', 'ratio': 2}]}";
    private static final String DIVIDEND = "{'dividends': [{'exDate': '2024-01-03', 'amount': 1}]}";

    @Test
    void shouldRefuseThemWithConfiguredActions() throws IOException {
        for (Backtest backtest : List.of(
                with("X", SPLIT, adjusted()),
                with("*", DIVIDEND, adjusted()),
                with("Y", SPLIT, adjusted().as("Y")))) {
            assertThatThrownBy(backtest::run)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--adjusted");
            assertThatThrownBy(() -> Sweep.of(backtest).grid("fast", List.of(1)).run(base.resolve("sweep")))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--adjusted");
        }
    }

    @Test
    void shouldAllowActionsOfAnotherInstrument() throws IOException {
        assertThat(with("Y", SPLIT, adjusted(), flat("Y", 4)).run().failure()).isEmpty();
    }

    private Backtest with(String symbol, String contract, MarketData... data) {
        return backtest(StrategyCode.find("sma-cross"), data)
                .config(json("{'instruments': {'" + symbol + "': " + contract + "}}"));
    }

    private MarketData adjusted() throws IOException {
        return MarketData.file(
                Files.writeString(base.resolve("X.csv"), """
                        Date,Open,High,Low,Close,Adj Close
                        2024-01-02,100,100,100,100,50
                        2024-01-03,50,50,50,50,50
                        """),
                ReadOptions.defaults().withAdjusted(true));
    }
}

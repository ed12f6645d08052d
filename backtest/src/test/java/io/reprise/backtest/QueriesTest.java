package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.data.MarketData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What a strategy can ask about its run, and what the runner says of its data. */
class QueriesTest extends BacktestFixture {
    private static final MarketData RATES =
            MarketData.rows("rates", "short", "long").add("2024-01-01", 4, 5).build();

    @Test
    void shouldDescribeItsArgumentsInstrumentsStreamsAndOrders() {
        Probe probe = new Probe() {
            @Override
            protected void onNext() {
                Instrument future = instrument(0);
                say(args());
                say(
                        future.multiplier(),
                        future.roundToLot(0.29),
                        future.roundToLot(-1.27),
                        stream(0).columns());
                Order entry = order(
                        future.toBuy(1).stopLoss(90).takeProfit(110).tag("a").send());
                say(
                        order(entry.takeProfitId()).tag(),
                        order(entry.takeProfitId()).limit());
                say(order(future.buy(0.07)).rejectText());
                logWarning("mind this");
            }
        };

        backtest(probe, flat("X", 1)).stream("rates", RATES)
                .arg("risk", json("{'stop': [1, 2]}"))
                .config(json("{'instruments': {'X': {'multiplier': 50, 'lot': 0.05}}}"))
                .run();

        assertThat(seen)
                .containsExactly(
                        "{\"risk\":{\"stop\":[1,2]}}",
                        "50 0.25 -1.25 [short, long]",
                        "a.target 110",
                        "the quantity 0.07 is not a positive multiple of the lot, 0.05");
        assertThat(warnings).containsExactly("mind this");
    }

    @Test
    void shouldKnowWhenItIsHalted() {
        Probe probe = new Probe() {
            @Override
            protected void onCommand(Json command) {
                say(isHalted());
            }
        };

        backtest(probe, flat("X", 3))
                .command(endOf(1), json("{'do': 'halt'}"))
                .command(endOf(2), json("{'do': 'resume'}"))
                .run();

        assertThat(seen).containsExactly("true", "false");
    }

    @Test
    void shouldOpenAReportOnlyWhenAsked() {
        assertThat(manual("").opensReport()).isFalse();
        assertThat(manual("").openReport(true).opensReport()).isTrue();
    }

    @Test
    void shouldSayThatASeriesCannotBeTraded() {
        Probe probe = new Probe() {
            @Override
            protected void onPrepare() {
                instrument(0).close();
            }
        };

        assertThatThrownBy(backtest(probe, RATES)::run).hasMessageContaining("[rates] cannot be traded");
    }

    @Test
    void shouldGiveOneNoteToWhatManyFilesShare() throws IOException {
        Backtest backtest = manual("");
        for (char symbol = 'A'; symbol <= 'Z'; symbol++) {
            String close = symbol == 'Q' ? "9" : "2";
            Path file = base.resolve(symbol + ".csv");
            backtest.data(Files.writeString(file, "date,open,high,low,close\n2024-01-02,2,3,1," + close));
        }

        backtest.run();

        assertThat(notes).hasSize(5);
        assertThat(notes.get(3)).contains("Q.csv:2: widened");
        assertThat(notes.get(4)).endsWith("O.csv and 11 more: daily bars end at 23:59:59 UTC (--zone)");
    }
}

package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dates are of March 2024, when New York's clocks went forward on the 10th. Each bar's price is its day of the month. */
class DatesAloneTest extends BacktestFixture {
    private static final int[] DAYS = {6, 7, 8, 11, 12, 13, 14};

    private class Closes extends Probe {
        @Override
        protected void onNext() {
            say(instrument(0).close().get(0));
        }
    }

    @Test
    void shouldTradeTheSameBarsInEveryZone() throws IOException {
        for (String zone : List.of("UTC", "America/New_York", "Asia/Tokyo", "Pacific/Kiritimati", "-11:00")) {
            assertSameBars(zone, trading(zoned(zone)));
        }
    }

    @Test
    void shouldFollowTheOffsetsThatAFileWrites() throws IOException {
        for (List<String> offsets : List.of(List.of("-05:00", "-04:00"), List.of("+00:00", "+01:00"))) {
            StringBuilder text = new StringBuilder("Date,Open,High,Low,Close\n");
            for (int day : DAYS) {
                text.append(march(day) + " 00:00:00" + offsets.get(day < 10 ? 0 : 1) + ("," + day).repeat(4) + "\n");
            }
            assertSameBars(
                    offsets.toString(), trading(MarketData.file(Files.writeString(base.resolve("X.csv"), text))));
        }
    }

    @Test
    void shouldFollowAConfiguredSessionButNotAZoneThatMovesNoBars() throws IOException {
        for (String contract : List.of(
                "{'zone': 'Pacific/Honolulu', 'session': '09:00-15:00'}",
                "{'zone': 'America/Chicago', 'session': '17:00-16:00'}",
                "{'zone': 'America/New_York', 'session': '17:00-17:00'}",
                "{'zone': 'Asia/Tokyo', 'session': '00:00-24:00'}",
                "{'zone': 'Asia/Tokyo'}")) {
            assertSameBars(contract, trading(zoned("UTC")).config(json("{'instruments': {'X': " + contract + "}}")));
        }
    }

    @Test
    void shouldFollowATablesZoneWhetherItIsGivenOrConnected() throws IOException {
        Database.importInto(base.resolve("db"), zoned("America/New_York"), notes::add);
        Database database = Database.open(base.resolve("db"));
        assertSameBars("table", trading(database.table("X")));

        Strategy connecting = new Closes() {
            @Override
            protected void onStart() {
                connectInstrument("X");
            }
        };
        backtest(connecting).attach(database).period(march(8), march(12)).run();
        assertThat(seen).containsExactly("8", "11", "12");
    }

    @Test
    void shouldGoByTheFirstInstrumentAndNotByAStreamBeforeIt() throws IOException {
        backtest(new Closes()).stream(
                        "rate",
                        MarketData.rows("rate", "value").add("2024-03-08", 1).build())
                .data(zoned("America/New_York"))
                .period(march(8), march(12))
                .run();

        assertThat(seen).containsExactly("8", "11", "12");
    }

    @Test
    void shouldTakeDatesInUtcWithNoData() {
        Strategy hourly = new Probe() {
            @Override
            protected void onStart() {
                autoSchedule(Duration.ofHours(10));
            }

            @Override
            protected void onNext() {
                say(time());
            }
        };
        backtest(hourly).period(march(8), march(8)).run();

        assertThat(seen).containsExactly("2024-03-08T10:00:00Z", "2024-03-08T20:00:00Z");
    }

    @Test
    void shouldGiveASweepTheSameDatesAndItsNotesOnce() throws IOException {
        Backtest backtest = trading(zoned("Asia/Tokyo"));
        SweepResult sweep = Sweep.of(backtest).grid("unused", List.of(1)).run(base.resolve("sweep"));

        assertThat(sweep.best().get(0).digest())
                .isEqualTo(backtest.run().summary().digest());
        assertThat(warnings.stream().filter(line -> line.contains("X.csv"))).doesNotHaveDuplicates();
    }

    @Test
    void shouldRefuseADateThatIsTooFarOff() {
        assertThatThrownBy(() -> backtest(new Closes()).to(LocalDate.MAX))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("outside the years");
    }

    /** The order of the 7th is in the warm-up, and that of the 13th has no bar left. */
    private Backtest trading(MarketData data) throws IOException {
        Path commands = Files.writeString(base.resolve("commands.jsonl"), """
                {"at": "2024-03-07", "do": "buy", "quantity": 1}
                {"at": "2024-03-08", "do": "buy", "quantity": 2}
                {"at": "2024-03-10", "do": "buy", "quantity": 3}
                {"at": "2024-03-11", "do": "buy", "quantity": 4}
                """);
        return backtest(StrategyCode.find("manual"), data)
                .commands(commands)
                .command(march(12), json("{'do': 'buy', 'quantity': 5}"))
                .command(march(13), json("{'do': 'buy', 'quantity': 6}"))
                .from(march(7))
                .tradeFrom(march(8))
                .to(march(13));
    }

    private static void assertSameBars(String name, Backtest backtest) {
        BacktestResult result = backtest.run();
        assertThat(rows(result, "fills.csv", "quantity", "price"))
                .as(name)
                .containsExactly("2 11", "3 11", "4 12", "5 13");
        assertThat(result.summary().toJson().get("bars").asLong()).as(name).isEqualTo(4);
    }

    private MarketData zoned(String zone) throws IOException {
        StringBuilder text = new StringBuilder("date,open,high,low,close\n");
        for (int day : DAYS) {
            text.append(march(day) + ("," + day).repeat(4) + "\n");
        }
        return MarketData.file(
                Files.writeString(base.resolve("X.csv"), text),
                ReadOptions.defaults().withZone(ZoneId.of(zone)));
    }

    private static LocalDate march(int day) {
        return LocalDate.of(2024, 3, day);
    }
}

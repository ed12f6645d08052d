package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Strategy;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Instruments that start, end and pause apart. Days are those of January 2024. */
class PortfolioScheduleTest extends BacktestFixture {
    private static final double NONE = Double.NaN;

    @Test
    void shouldHaveAnIntervalForAnyInstrumentsBarAndTellWhoseItIs() {
        Strategy any = new Probe() {
            @Override
            protected void onPrepare() {
                scheduleWithAnyInstrument();
            }

            @Override
            protected void onNext() {
                say(
                        day(),
                        schedulerName(),
                        instruments().stream().filter(Instrument::hasNewBar).toList(),
                        instrument(1).hasBegun());
            }
        };
        backtest(any, daily("A", 1, NONE, 1, 1), daily("B", NONE, 1, NONE, 1)).run();

        assertThat(seen)
                .containsExactly(
                        "01-01 any [A] false", "01-02 any [B] true", "01-03 any [A] true", "01-04 any [A, B] true");
    }

    @Test
    void shouldCountABarBetweenTwoIntervalsAsNewAtTheSecond() {
        Strategy led = new Probe() {
            @Override
            protected void onPreManagedCode() {
                say(day(), instrument(1).hasNewBar());
            }
        };
        backtest(led, daily("A", 1, NONE, 1, 1, 1), daily("B", 1, 1, NONE, NONE, 1))
                .run();

        assertThat(seen).containsExactly("01-01 true", "01-03 true", "01-04 false", "01-05 true");
    }

    @Test
    void shouldBeginWithTheFirstInstrumentThatIsReadyIfAskedNotToWait() {
        Strategy eager = new Probe() {
            @Override
            protected void onPrepare() {
                waitForLateSeries(false);
                instruments().forEach(each -> each.close().sma(2));
            }

            @Override
            protected void onNext() {
                say(day(), instrument(0).isReady(), instrument(1).isReady());
            }
        };
        backtest(eager, flat("A", 4), daily("B", NONE, NONE, 1, 1)).run();

        assertThat(seen).containsExactly("01-02 true false", "01-03 true false", "01-04 true true");
    }

    @Test
    void shouldJudgeTheLossOnADayThatTheLeadLacks() {
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'symbol': 'B', 'quantity': 10}
                        4 {'do': 'buy', 'symbol': 'B', 'quantity': 10}
                        """, daily("A", 1, 1, NONE, 1, 1), daily("B", 100, 100, 70, 100, 100))
                .set("risk.maxLoss", 250)
                .run();

        assertThat(rows(result, "orders.csv", "status")).containsExactly("filled", "rejected");
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldJudgeTheLossOnlyOnceBothLegsOfAHedgeHaveTheirBars() {
        BacktestResult result = manual(
                        """
                        1 {'do': 'buy', 'symbol': 'B', 'quantity': 10}
                        1 {'do': 'sell', 'symbol': 'C', 'quantity': 10}
                        4 {'do': 'buy', 'symbol': 'A', 'quantity': 1}
                        """,
                        daily("A", 1, 1, NONE, 1, 1),
                        daily("B", 100, 100, 70, 70, 70),
                        daily("C", 100, 100, 70, 70, 70))
                .set("risk.maxLoss", 250)
                .run();

        assertThat(rows(result, "orders.csv", "status")).containsExactly("filled", "filled", "filled");
    }

    @ParameterizedTest
    @CsvSource({"UTC, Europe/Berlin", "Asia/Tokyo, Asia/Tokyo", "America/New_York, America/New_York"})
    void shouldKeepAnOrderUntilTheEndOfItsLastDatesBar(String dataZone, String configuredZone) throws IOException {
        Path file = Files.writeString(base.resolve("X.csv"), """
        date,open,high,low,close
        2024-01-01,100,100,100,100
        2024-01-02,100,100,100,100
        2024-01-03,100,100,90,100
        2024-01-04,100,100,80,100
        """);
        Backtest backtest = manual(
                        "", MarketData.file(file, ReadOptions.defaults().withZone(ZoneId.of(dataZone))))
                .set("instruments.X.zone", configuredZone);
        for (int limit : new int[] {90, 80}) {
            backtest.command(
                    LocalDate.of(2024, 1, 1),
                    json("{'do': 'buy', 'quantity': 1, 'until': '2024-01-03', 'limit': " + limit + "}"));
        }

        assertThat(rows(backtest.run(), "orders.csv", "status")).containsExactly("filled", "expired");
    }
}

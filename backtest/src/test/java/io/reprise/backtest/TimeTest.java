package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Bars;
import io.reprise.api.Book;
import io.reprise.api.DataStream;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Trade;
import io.reprise.core.BadInputException;
import io.reprise.data.DataBuilder;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Timers, schedules, and streams on different timescales. */
class TimeTest extends BacktestFixture {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @ParameterizedTest
    @CsvSource({
        "09:30, 2024-03-08, 03-08T14:30 03-09T14:30 03-10T13:30 03-11T13:30",
        "02:30, 2024-03-08, 03-08T07:30 03-09T07:30 03-10T07:30 03-11T06:30",
        "01:30, 2024-11-01, 11-01T05:30 11-02T05:30 11-03T05:30 11-04T06:30"
    })
    void shouldFireADailyTimerOnceADayAcrossAClockChange(LocalTime time, LocalDate first, String expected) {
        backtest(
                        new Probe() {
                            @Override
                            protected void onStart() {
                                daily("open", time, NEW_YORK);
                            }

                            @Override
                            protected void onTimer(String name) {
                                say(time().substring(5, 16));
                            }
                        },
                        MarketData.bars("X", Duration.ofDays(1))
                                .add(first.toString(), 1, 1, 1, 1, 1)
                                .add(first.plusDays(3).toString(), 1, 1, 1, 1, 1)
                                .build())
                .run();

        assertThat(String.join(" ", seen)).isEqualTo(expected);
    }

    @Test
    void shouldRepeatRemoveAndRefuseADuplicateTimer() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onStart() {
                                every("a", Duration.ofHours(18));
                                after("b", Duration.ofHours(36));
                                after("c", Duration.ofHours(37));
                                assertThatThrownBy(() -> every("a", Duration.ofHours(1)))
                                        .hasMessageContaining("already a timer named \"a\"");
                            }

                            @Override
                            protected void onTimer(String name) {
                                say(
                                        name,
                                        time().substring(8, 13),
                                        name.equals("b")
                                                ? removeTimer("a") + " " + removeTimer("b") + " " + removeTimer("c")
                                                : "");
                            }
                        },
                        flat("X", 5))
                .run();

        assertThat(seen).containsExactly("a 01T18 ", "a 02T12 ", "b 02T12 true false true");
    }

    @Test
    void shouldNotShowALongerBarBeforeItEnds() {
        DataBuilder.Bars quarters = MarketData.bars("X", Duration.ofMinutes(15));
        for (int i = 1; i <= 8; i++) {
            double close = i <= 4 ? 96 + i : 112 + i;
            quarters.add(
                    Instant.parse("2024-01-02T09:00:00Z").plusSeconds(900L * i).toString(),
                    close,
                    close,
                    close,
                    close,
                    1);
        }
        MarketData hours = MarketData.bars("H", Duration.ofHours(1))
                .add("2024-01-02T10:00:00Z", 100, 100, 100, 100, 1)
                .add("2024-01-02T11:00:00Z", 120, 120, 120, 120, 1)
                .build();

        backtest(
                        new Probe() {
                            private Series built;
                            private Series given;

                            @Override
                            protected void onPrepare() {
                                built = instrument(0)
                                        .resample(Duration.ofHours(1))
                                        .close();
                                given = instrument(1).close();
                            }

                            @Override
                            protected void onNext() {
                                say(time().substring(11, 16), built.now(), given.now());
                            }
                        },
                        quarters.build(),
                        hours)
                .run();

        assertThat(seen)
                .containsExactly("10:00 100 100", "10:15 100 100", "10:30 100 100", "10:45 100 100", "11:00 120 120");
    }

    @Test
    void shouldGiveScarceCashToTheInstrumentDeclaredFirst() {
        BacktestResult result = backtest(
                        StrategyCode.find("sma-cross"), daily("Zed", 9, 8, 10, 10), daily("Abe", 9, 8, 10, 10))
                .arg("fast", 1)
                .arg("slow", 2)
                .set("account.cash", 1500)
                .run();

        assertThat(rows(result, "orders.csv", "symbol", "status"))
                .containsExactlyInAnyOrder("Zed filled", "Abe rejected");
    }

    @Test
    void shouldAdvanceASeriesByItsOwnStreamUnderAnothersSchedule() {
        double none = Double.NaN;
        MarketData rates = MarketData.rows("r", "short", "long")
                .add("2024-01-02", 1, 5)
                .add("2024-01-05", none, 6)
                .build();

        backtest(
                        new Probe() {
                            private Series average;

                            @Override
                            protected void onPrepare() {
                                average = instrument(0).close().sma(2);
                                scheduleWith(stream("rates"));
                            }

                            @Override
                            protected void onNext() {
                                say(
                                        schedulerName(),
                                        scheduleWasSet(),
                                        isAutoScheduled(),
                                        day(),
                                        count(),
                                        average.get(0),
                                        stream(0).column("SHORT").now(),
                                        stream(0).column("long").now());
                            }
                        },
                        daily("X", 1, 3, 5, 7, 9, 11))
                .stream("rates", rates)
                .run();

        assertThat(seen).containsExactly("rates true false 01-02 1 2 1 5", "rates true false 01-05 2 8 1 6");
    }

    @Test
    void shouldScheduleByBarsBuiltFromTicks() {
        MarketData trades = MarketData.trades("X")
                .add("2024-01-02T10:00:05Z", 10, 1)
                .add("2024-01-02T10:00:30Z", 12, 2)
                .add("2024-01-02T10:00:59Z", 9, 3)
                .add("2024-01-02T10:01:00Z", 20, 4)
                .add("2024-01-02T10:05:10Z", 30, 5)
                .build();
        MarketData quotes =
                MarketData.quotes("X").add("2024-01-02T10:00:06Z", 9, 11, 5, 6).build();

        backtest(
                        new Probe() {
                            private Bars minutes;

                            @Override
                            protected void onPrepare() {
                                minutes = instrument(0).trades().resample(Duration.ofMinutes(1));
                                scheduleWith(minutes);
                            }

                            @Override
                            protected void onQuote(Quote quote) {
                                say(
                                        "quote",
                                        quote.bid(),
                                        quote.ask(),
                                        quote.mid(),
                                        quote.bidSize(),
                                        quote.askSize(),
                                        quote.time() == now());
                            }

                            @Override
                            protected void onTrade(Trade trade) {
                                say("trade", trade.price(), trade.size());
                            }

                            @Override
                            protected void onNext() {
                                say(
                                        time().substring(11, 19),
                                        minutes.open().now(),
                                        minutes.high().now(),
                                        minutes.low().now(),
                                        minutes.close().now(),
                                        minutes.volume().now());
                            }
                        },
                        trades,
                        quotes)
                .run();

        assertThat(seen)
                .containsExactly(
                        "trade 10 1",
                        "quote 9 11 10 5 6 true",
                        "trade 12 2",
                        "trade 9 3",
                        "trade 20 4",
                        "10:01:00 10 12 9 9 6",
                        "10:02:00 20 20 20 20 4",
                        "trade 30 5");
    }

    @Test
    void shouldShowDepthByLevel() {
        MarketData depth = MarketData.depth("X")
                .bid("2024-01-02T10:00:00Z", 99, 5)
                .bid("2024-01-02T10:00:00Z", 98, 7)
                .ask("2024-01-02T10:00:00Z", 101, 3)
                .bid("2024-01-02T10:00:01Z", 99, 0)
                .build();

        backtest(
                        new Probe() {
                            @Override
                            protected void onBook(Book book) {
                                say(
                                        book.bidLevels(),
                                        book.bid(0),
                                        book.bidSize(0),
                                        book.bid(1),
                                        book.bidSize(1),
                                        book.askLevels(),
                                        book.ask(),
                                        instrument(0).bid().now());
                            }
                        },
                        depth)
                .run();

        assertThat(seen).containsExactly("2 99 5 98 7 1 101 99", "1 98 7 NaN 0 1 101 98");
    }

    @Test
    void shouldScheduleByTimePoints() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onStart() {
                                scheduleWith(List.of(endOf(-5), endOf(2), endOf(3).plusSeconds(3600), endOf(30)));
                            }

                            @Override
                            protected void onNext() {
                                say(
                                        schedulerName(),
                                        time(),
                                        instrument(0).close().now());
                            }
                        },
                        daily("X", 1, 2, 3, 4))
                .run();

        assertThat(seen).containsExactly("points 2024-01-02T23:59:59Z 2", "points 2024-01-04T00:59:59Z 3");
    }

    @Test
    void shouldRunWithNoDataUntilItsEndTime() {
        class Auto extends Probe {
            @Override
            protected void onStart() {
                autoSchedule(Duration.ofDays(2));
            }

            @Override
            protected void onNext() {
                say(day(), isAutoScheduled());
            }

            @Override
            protected void onCommand(Json command) {
                say(day(), command);
            }

            @Override
            protected void onEnd() {
                say(endType());
            }
        }

        backtest(new Auto())
                .period(endOf(1), endOf(6))
                .command(endOf(4), json("{}"))
                .run();

        assertThat(seen).containsExactly("01-03 true", "01-04 {}", "01-05 true", "END_TIME");
        assertThatThrownBy(backtest(new Auto())::run).hasMessageContaining("would never end");
    }

    @Test
    void shouldConnectTablesFromTheDefaultAndANamedDatabase() {
        Database.importInto(base.resolve("main"), daily("X", 1, 2), note -> {});
        Database.importInto(base.resolve("macro"), daily("VIX", 15, 16), note -> {});
        class Connecting extends Probe {
            private Instrument share;
            private DataStream fear;

            @Override
            protected void onStart() {
                share = connectInstrument("X");
                fear = connectStream("macro", "VIX");
            }

            @Override
            protected void onNext() {
                say(
                        day(),
                        share.close().now(),
                        fear.value().now(),
                        instruments().size(),
                        streams().size());
                share.buy(1);
            }
        }
        Backtest backtest = backtest(new Connecting())
                .attach(Database.open(base.resolve("main")))
                .attach("macro", Database.open(base.resolve("macro")));

        BacktestResult result = backtest.run();

        assertThat(seen).containsExactly("01-01 1 15 1 1", "01-02 2 16 1 1");
        assertThat(backtest.database("macro")).isPresent();
        assertThat(Replay.of(result.folder()).strategy(new Connecting()).run().isIdentical())
                .isTrue();
        assertThatThrownBy(backtest(new Connecting())::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--db");
    }
}

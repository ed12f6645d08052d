package io.reprise.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.reprise.api.EndType;
import io.reprise.api.Fill;
import io.reprise.api.Json;
import io.reprise.api.Series;
import io.reprise.api.SeriesBoundsException;
import io.reprise.api.Strategy;
import io.reprise.api.Variable;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LifecycleTest extends BacktestFixture {
    @Test
    void shouldKeepTheOrderOfOneInstant() {
        backtest(
                        new Probe() {
                            private Series average;
                            private Variable given;

                            @Override
                            protected void onStart() {
                                say("start", time(), name().isEmpty(), isPlatformDriven(), isLive());
                            }

                            @Override
                            protected void onPrepare() {
                                average = instrument(0).close().sma(1);
                                given = variable(0);
                                instrument(1).buy(1);
                                at("second", endOf(1));
                                at("third", endOf(1));
                                at("first", endOf(1).minusSeconds(1));
                            }

                            @Override
                            protected void onTransaction(Fill fill) {
                                say(
                                        "fill",
                                        fill.price(),
                                        "sees X",
                                        instrument(0).close().isReady(),
                                        "sees Y",
                                        instrument(1).close().isReady());
                            }

                            @Override
                            protected void onPreManagedCode() {
                                say("pre", count(), instrument(0).close().now(), average.isReady());
                                given.set(7);
                            }

                            @Override
                            protected void onNext() {
                                say(
                                        "next",
                                        first(),
                                        timestamp() == now(),
                                        average.now(),
                                        given.now(),
                                        instrument("Y").close().now());
                            }

                            @Override
                            protected void onTimer(String name) {
                                say(name, first());
                            }

                            @Override
                            protected void onCommand(Json command) {
                                say(command);
                            }

                            @Override
                            protected void onMessage(Json message) {
                                say("message", message);
                            }

                            @Override
                            protected void onError(Json error) {
                                say("error", error);
                            }

                            @Override
                            protected void onSignal(String signal) {
                                say("signal", signal);
                            }

                            @Override
                            protected void onEnd() {
                                say(endType());
                            }
                        },
                        daily("X", 10),
                        daily("Y", 20))
                .command(endOf(1), json("{'a': [1]}"))
                .command(endOf(1), json("{'message': {'b': 2}}"))
                .command(endOf(1), json("{'error': 3}"))
                .command(endOf(1), json("{'signal': 'gö'}"))
                .command(endOf(2), json("{}"))
                .run();

        assertThat(seen)
                .containsExactly(
                        "start 2024-01-01T00:00:00Z true false false",
                        "first false",
                        "fill 20 sees X false sees Y false",
                        "pre 1 10 false",
                        "next true true 10 7 20",
                        "second false",
                        "third false",
                        "{\"a\":[1]}",
                        "message {\"b\":2}",
                        "error 3",
                        "signal gö",
                        "END_OF_DATA");
        assertThat(notes).anyMatch(line -> line.startsWith("1 of the commands come after the run's end"));
    }

    @Test
    void shouldFinishTheIntervalInWhichItExits() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                say(day());
                                instrument(0).buy(1);
                                after("never " + count(), Duration.ofHours(count() == 1 ? 24 : 0));
                            }

                            @Override
                            protected void onTimer(String name) {
                                say(name);
                            }

                            @Override
                            protected void onTransaction(Fill fill) {
                                exit();
                            }

                            @Override
                            protected void onEnd() {
                                say(endType(), order(instrument(0).buy(1)).rejectReason());
                            }
                        },
                        flat("X", 5))
                .run();

        assertThat(seen).containsExactly("01-01", "01-02", "EXIT NOT_TRADING");
    }

    @Test
    void shouldSayWhyItEnded() {
        assertThat(manual("", flat("X", 5)).to(endOf(5)).run().summary().endType())
                .isEqualTo(EndType.END_OF_DATA);
        assertThat(manual("2 {'do': 'stop'}", flat("X", 5)).run().summary())
                .extracting(Summary::endType, Summary::bars)
                .containsExactly(EndType.STOPPED, 2L);
        assertThat(manual("", flat("X", 5)).period(endOf(2), endOf(4)).run().summary())
                .extracting(Summary::endType, Summary::bars)
                .containsExactly(EndType.END_TIME, 3L);
    }

    @Test
    void shouldWaitForWarmUpAndTheRequiredCount() {
        for (int required : List.of(0, 4)) {
            backtest(
                            new Probe() {
                                @Override
                                protected void onPrepare() {
                                    instrument(0).close().sma(3);
                                    requireBarCount(required);
                                }

                                @Override
                                protected void onNext() {
                                    say(count(), first());
                                }
                            },
                            flat("X", 4))
                    .run();
        }

        assertThat(seen).containsExactly("3 true", "4 false", "4 true");
    }

    @Test
    void shouldSayWhenWarmUpNeverEnds() {
        backtest(StrategyCode.find("sma-cross"), flat("X", 20)).run();

        assertThat(warnings)
                .containsExactly("onNext never ran, because X.close().sma(30) had no value after 20 intervals");
    }

    @Test
    void shouldReadTypedAndNestedArgumentsAndWarnOfUnreadOnes() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onStart() {
                                say(
                                        arg("n", 1),
                                        arg("big", 1L),
                                        arg("risk.stop", 1.0),
                                        arg("on", false),
                                        arg("name", ""),
                                        arg("absent", 9),
                                        argExists("absent"),
                                        arg("list").elements().size());
                            }
                        },
                        flat("X", 1))
                .arg("n", 2)
                .arg("big", 1L << 40)
                .arg("risk", json("{'stop': 2.5, 'stpo': 1}"))
                .arg("on", true)
                .arg("name", "a")
                .arg("list", List.of(1, 2))
                .arg("fsat", 1)
                .run();

        assertThat(seen).containsExactly("2 1099511627776 2.5 true a 9 false 2");
        assertThat(warnings)
                .filteredOn(line -> line.contains("never read"))
                .map(line -> line.split("[ ;]", -1)[6])
                .containsExactly("risk.stpo", "fsat");
    }

    @Test
    void shouldTakeChanceFromTheSeedAlone() {
        for (long seed : new long[] {0, 0, 1}) {
            backtest(
                            new Probe() {
                                @Override
                                protected void onStart() {
                                    say(random().nextDouble());
                                }
                            },
                            flat("X", 1))
                    .seed(seed)
                    .run();
        }

        assertThat(seen.get(0))
                .as("the first value of java.util.Random(0)")
                .isEqualTo(seen.get(1))
                .startsWith("0.730967787376657")
                .isNotEqualTo(seen.get(2));
    }

    @Test
    void shouldSayWhereAMisplacedCallBelongs() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                for (Runnable call : List.<Runnable>of(
                                        () -> instrument(0).close().sma(3),
                                        () -> requireBarCount(3),
                                        () -> autoSchedule(Duration.ofDays(1)),
                                        () -> connectInstrument("Y"),
                                        this::endType,
                                        () -> order(1),
                                        () -> instrument(0).close().get(-1),
                                        () -> instrument("Z"))) {
                                    say(catchThrowable(call::run).getMessage());
                                }
                                instrument(0).toBuy(1).limit(5);
                            }

                            @Override
                            protected void onException(RuntimeException exception) {
                                say(exception.getMessage());
                            }
                        },
                        flat("X", 1))
                .run();

        List<String> advice = List.of(
                "onPrepare",
                "onStart or onPrepare",
                "onStart or onPrepare",
                "onStart",
                "onEnd",
                "no order 1",
                "future",
                "[X]",
                ".send()");
        assertThat(seen)
                .zipSatisfy(advice, (message, part) -> assertThat(message).contains(part));
    }

    @Test
    void shouldSayWhatItDoesAndPutTheReportWhereAsked() {
        ByteArrayOutputStream status = new ByteArrayOutputStream();

        BacktestResult result = manual("", flat("X", 3))
                .reports(true)
                .reportTo(base.resolve("pages"))
                .verbose(new PrintStream(status, true, UTF_8))
                .run();

        assertThat(base.resolve("pages/report.html")).exists();
        assertThat(result.folder().resolve("report.html")).doesNotExist();
        assertThat(result.folder().resolve("fills.csv")).exists();
        assertThat(status.toString(UTF_8).lines())
                .hasSize(3)
                .last()
                .isEqualTo("ended as END_OF_DATA with 0 fills and a net profit of 0");
    }

    @Test
    void shouldRunAnInstanceOnce() {
        Strategy once = new Strategy() {};
        assertThatThrownBy(once::now).hasMessageContaining("constructor");
        backtest(once, flat("X", 1)).run();

        assertThatThrownBy(backtest(once, flat("X", 1))::run).hasMessageContaining("already run");
    }

    @Test
    void shouldEndOrSkipOnLookingBackTooFar() {
        for (boolean skip : List.of(true, false)) {
            BacktestResult result = backtest(
                            new Probe() {
                                @Override
                                protected void onPrepare() {
                                    catchSeriesBoundsErrors(skip);
                                }

                                @Override
                                protected void onNext() {
                                    say(instrument(0).close().get(2));
                                }
                            },
                            daily("X", 1, 2, 3, 4))
                    .attempt();

            assertThat(result.failure()
                            .map(Throwable::getCause)
                            .filter(SeriesBoundsException.class::isInstance)
                            .isEmpty())
                    .isEqualTo(skip);
        }
        assertThat(seen).containsExactly("1", "2");
    }

    @Test
    void shouldFreezeLengthsAtWhatWasReadOrTheFloor() {
        Backtest backtest = backtest(
                new Probe() {
                    @Override
                    protected void onPrepare() {
                        minSeriesLength(4);
                        seriesAnalyzePeriod(20);
                    }

                    @Override
                    protected void onNext() {
                        if (count() >= 16) {
                            instrument(0).close().get(15);
                        }
                        if (count() == 60) {
                            say(instrument(0).open().get(3));
                            instrument(0).open().get(15);
                        }
                    }
                },
                flat("X", 60));

        assertThatThrownBy(backtest::run)
                .hasMessageContaining("X.open().get(15)")
                .hasMessageContaining("minSeriesLength(16)");
        assertThat(seen).containsExactly("100");
    }
}

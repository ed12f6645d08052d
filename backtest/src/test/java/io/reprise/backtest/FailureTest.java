package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a run goes wrong, every thread stops, and the journal reads. */
class FailureTest extends BacktestFixture {
    static final class Crash extends Strategy {
        @Override
        protected void onNext() {
            if (count() == 1234) {
                throw new IllegalStateException("a bug");
            }
        }
    }

    @AfterEach
    void noReaderIsLeft() {
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().equals("reprise-reader"));
    }

    @Test
    void shouldStopOnAFullRingWhenTheStrategyThrowsAndReplayToTheSameEvent() {
        BacktestResult result = backtest(StrategyCode.of(Crash.class), MarketData.synthetic(1, 50_000_000))
                .attempt();
        ReplayResult replay = Replay.of(result.folder()).run();

        assertThat(result.summary().bars()).isEqualTo(1234);
        assertThat(result.summary().endType()).isEqualTo(EndType.ERROR);
        assertThat(result.failure().orElseThrow())
                .isInstanceOf(StrategyException.class)
                .hasRootCauseMessage("a bug");
        assertThat(replay.isIdentical() && replay.isFinished()).isTrue();
        assertThat(replay.failure().orElseThrow())
                .hasMessage(result.failure().orElseThrow().getMessage());
    }

    @Test
    void shouldEndCleanlyOnAPriceThatTheVenueCannotHold() {
        MarketData bars = MarketData.bars("X", Duration.ofDays(1))
                .add("2024-01-01", 100, 100, 100, 100, 1000)
                .add("2024-01-02", 100, 103, 100, 103, 1000)
                .add("2024-01-03", 100, 1e15, 100, 100, 1000)
                .build();
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'quantity': 10}
                        2 {'do': 'sell', 'quantity': 10, 'limit': 120}
                        """, bars).attempt();
        ReplayResult replay = Replay.of(result.folder()).run();

        assertThat(result.failure().orElseThrow())
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("2024-01-03T23:59:59Z", "precision.price");
        assertThat(result.summary().endType()).isEqualTo(EndType.ERROR);
        assertThat(result.summary().netProfit()).isEqualByComparingTo("30");
        assertThat(replay.isIdentical() && replay.isFinished()).isTrue();
    }

    @Test
    void shouldEndCleanlyWhenAFeeModelThrows() {
        BacktestResult result = manual("1 {'do': 'buy', 'quantity': 10}", flat("X", 3))
                .fees((symbol, side, quantity, price, maker) -> {
                    throw new IllegalStateException("no tariff");
                })
                .attempt();

        assertThat(result.failure().orElseThrow()).hasRootCauseMessage("no tariff");
        assertThat(result.summary().endType()).isEqualTo(EndType.ERROR);
        assertThat(result.summary().fills()).isZero();
    }

    @Test
    void shouldEndCleanlyWhenTheReaderThrows() {
        Source good = Dataset.of(MarketData.synthetic(1, 5_000)).source(note -> {});
        Source failing = new Source() {
            @Override
            public List<StreamInfo> streams() {
                return good.streams();
            }

            @Override
            public Cursor open(long from) {
                Cursor records = good.open(from);
                return () -> Objects.requireNonNullElseGet(records.next(), () -> {
                    throw new BadInputException("X.csv:5002: no number");
                });
            }
        };

        BacktestResult result =
                backtest(StrategyCode.find("sma-cross"), Dataset.of(failing)).attempt();

        assertThat(result.failure().orElseThrow())
                .isInstanceOf(BadInputException.class)
                .hasMessage("X.csv:5002: no number");
        assertThat(result.summary().bars()).isEqualTo(5_000);
        assertThat(Replay.of(result.folder()).run().isFinished()).isTrue();
    }

    @Test
    void shouldSendNothingOnceTheJournalFailsEvenIfTheStrategySwallowsThat() {
        List<Integer> sent = new ArrayList<>();
        Strategy swallower = new Probe() {
            @Override
            protected void onPrepare() {
                for (int i = 0; i < 3; i++) {
                    try {
                        instrument(0).buy(1);
                    } catch (JournalException e) {
                        say("swallowed");
                    }
                }
            }
        };
        RunHeader header = new BacktestInputs().header(StrategyCode.of(swallower), Json.of(null), Config.defaults());
        Sequencer sequencer = new Sequencer(
                header,
                swallower,
                event -> {
                    if (event.sequence() == 6) {
                        throw new JournalException("the disk is full", 5, null);
                    }
                },
                decision -> sent.add(decision.type()),
                warnings::add);
        sequencer.open(0);
        sequencer.input(
                Dataset.of(flat("X", 1)).source(note -> {}).streams().get(0).encode(0, 0), 0);
        sequencer.start();
        sequencer.prepare();

        assertThat(sent).hasSize(1);
        assertThat(seen).hasSize(2);
        assertThatThrownBy(() -> sequencer.endInterval(1)).isInstanceOf(JournalException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldEndCleanlyWhenStoppedOrInterrupted(boolean interrupt) {
        AtomicReference<Backtest> backtest = new AtomicReference<>();
        backtest.set(backtest(
                new Probe() {
                    @Override
                    protected void onNext() {
                        if (count() == 500 && interrupt) {
                            Thread.currentThread().interrupt();
                        } else if (count() == 500) {
                            backtest.get().stop();
                        }
                    }

                    @Override
                    protected void onEnd() {
                        say(endType(), count());
                    }
                },
                MarketData.synthetic(1, 50_000_000)));

        BacktestResult result = backtest.get().run();

        assertThat(Thread.interrupted()).isEqualTo(interrupt);
        assertThat(seen).containsExactly("STOPPED 500");
        assertThat(result.summary().endType()).isEqualTo(EndType.STOPPED);
    }

    @Test
    void shouldGoOnWhenOnExceptionReturns() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                say(10 / (count() - 2));
                            }

                            @Override
                            protected void onException(RuntimeException exception) {
                                say(exception.getClass().getSimpleName());
                            }
                        },
                        flat("X", 3))
                .run();

        assertThat(seen).containsExactly("-10", "ArithmeticException", "10");
    }

    @Test
    void shouldEndOnAnErrorAndStillCallOnEnd() {
        Backtest backtest = backtest(
                new Probe() {
                    @Override
                    protected void onNext() {
                        throw new AssertionError("no");
                    }

                    @Override
                    protected void onEnd() {
                        say(endType(), count());
                    }
                },
                flat("X", 3));

        assertThatThrownBy(backtest::run)
                .isInstanceOf(StrategyException.class)
                .hasCauseInstanceOf(AssertionError.class);
        assertThat(seen).containsExactly("ERROR 1");
    }

    @Test
    void shouldNotHangOnHandlersThatAnswerEachOtherForEver() {
        Backtest backtest = backtest(
                new Strategy() {
                    @Override
                    protected void onNext() {
                        after("again", Duration.ZERO);
                    }

                    @Override
                    protected void onTimer(String name) {
                        after(name, Duration.ZERO);
                    }
                },
                flat("X", 3));

        assertThatThrownBy(backtest::run).hasMessageContaining("decisions at one instant");
    }

    @Test
    void shouldLeaveNothingBehindWhenItRefusesARun() {
        assertThatThrownBy(
                        backtest(StrategyCode.find("sma-cross"), flat("X", 3)).arg("fast", "quick")::run)
                .isInstanceOf(BadInputException.class)
                .hasMessage("argument fast must be a whole number, not \"quick\"");
        assertThatThrownBy(
                        backtest(StrategyCode.find("sma-cross"), flat("X", 3)).arg("slow", 0)::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("argument slow");
        assertThatThrownBy(backtest(StrategyCode.find("pairs"), flat("X", 3))::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--data");
        assertThatThrownBy(manual("", flat("X", 3)).from(endOf(9))::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no data from");

        assertThat(base).isEmptyDirectory();
    }

    @Test
    void shouldNumberFoldersAndReplaceOnlyRuns() throws IOException {
        Path mine =
                Files.writeString(Files.createDirectory(base.resolve("mine")).resolve("keep.txt"), "mine");

        assertThat(manual("", flat("X", 1)).run().folder()).hasFileName("manual");
        assertThat(manual("", flat("X", 1)).run().folder()).hasFileName("manual-2");
        assertThat(manual("", flat("X", 2)).replaceOutput(true).run().folder()).hasFileName("manual");
        assertThatThrownBy(manual("", flat("X", 1)).out(base.resolve("manual"))::run)
                .hasMessageContaining("not an empty folder");
        assertThatThrownBy(manual("", flat("X", 1)).out(mine.getParent()).replaceOutput(true)::run)
                .hasMessageContaining("not an empty folder");
        assertThat(mine).hasContent("mine");
    }

    @Test
    void shouldNotReplaceARunBesideWhichTheUserKeepsAFile() throws IOException {
        Path run = manual("", flat("X", 1)).reports(true).run().folder();
        Path mine = Files.writeString(run.resolve("config.json"), "{}");
        Backtest again = manual("", flat("X", 2)).config(mine).out(run).replaceOutput(true);

        assertThatThrownBy(again::run).hasMessageContaining("config.json is not a run's own");
        assertThat(mine).hasContent("{}");
        assertThat(Reports.write(run).bars()).isEqualTo(1);
        Files.delete(mine);
        assertThat(again.run().summary().bars()).isEqualTo(2);
    }
}

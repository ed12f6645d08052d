package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Strategy;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.journal.Journal;
import io.reprise.replay.StrategyCode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The digests begin as those that release 2c9b60f gives for these runs. They are never recorded again. */
class ReleasedDigestsTest extends BacktestFixture {
    private static final String OVERFLOW = "io.reprise.core.BadInputException";
    private static final String ARITHMETIC = "java.lang.ArithmeticException";

    @Test
    void shouldKeepTheDigestOfBars() {
        assertDigest(builtIn("sma-cross", walk("X", 1)), "9cc7b5ed4966cb48");
    }

    @Test
    void shouldKeepTheDigestOfResampledBars() {
        assertDigest(builtIn("two-timeframes", walk("X", 2)), "5eb6a07db6f847b9");
    }

    @Test
    void shouldKeepTheDigestOfTicksWithLatency() {
        Random random = new Random(3);
        DataBuilder.Quotes quotes = MarketData.quotes("X");
        DataBuilder.Trades trades = MarketData.trades("X");
        int cents = 10_000;
        for (int i = 0; i < 3_000; i++) {
            cents += random.nextInt(5) - 2;
            Instant time = Instant.parse("2024-01-02T15:00:00Z").plusMillis(100L * i);
            quotes.add(time.toString(), cents / 100.0, (cents + 2) / 100.0, 300, 300);
            trades.add(time.plusMillis(50).toString(), (cents + random.nextInt(9) - 3) / 100.0, 40);
        }
        assertDigest(
                builtIn("market-maker", quotes.build(), trades.build())
                        .config(json("{'instruments': {'X': {'tick': 0.01}}, 'simulator': {'latency': '30ms'}}")),
                "17a8361e1b2e8acb");
    }

    @Test
    void shouldKeepTheDigestOfSeveralInstruments() {
        assertDigest(builtIn("sma-cross", walk("A", 4), walk("B", 5), walk("C", 6)), "d27a1d9a502fa8d3");
        assertDigest(builtIn("pairs", walk("A", 4), walk("B", 5)), "2cdfd01f1028100e");
    }

    @Test
    void shouldKeepTheDigestOfBrackets() {
        Strategy brackets = new Strategy() {
            @Override
            protected void onNext() {
                Instrument share = instrument(0);
                double last = share.lastPrice();
                if (activeOrderCount() == 0) {
                    share.toBuy(10)
                            .stopLoss(last - 2)
                            .takeProfit(last + 3)
                            .tag("entry")
                            .send();
                } else if (count() % 40 == 0) {
                    share.flatten();
                }
            }
        };
        assertDigest(backtest(brackets, walk("X", 7)), "4bef1d5ab839c5a2");
    }

    @Test
    void shouldKeepTheDigestOfTimersAndCommands() {
        Strategy timers = new Strategy() {
            @Override
            protected void onPrepare() {
                every("often", Duration.ofHours(100));
                daily("lunch", LocalTime.NOON, ZoneId.of("Asia/Tokyo"));
            }

            @Override
            protected void onTimer(String name) {
                instrument(0).targetPosition(random().nextInt(20) - 10);
            }
        };
        assertDigest(
                backtest(timers, flat("X", 30))
                        .seed(8)
                        .command(endOf(10), json("{'do': 'halt'}"))
                        .command(endOf(15), json("{'do': 'resume'}")),
                "6e37db693004ca16");
    }

    @Test
    void shouldKeepTheDigestOfAHandledAndThenAFatalException() {
        Strategy failing = new Strategy() {
            @Override
            protected void onNext() {
                instrument(0).buy(1);
                throw count() < 3 ? new IllegalArgumentException() : new IllegalStateException();
            }

            @Override
            protected void onException(RuntimeException exception) {
                if (exception instanceof IllegalStateException) {
                    throw exception;
                }
            }
        };
        assertDigest(backtest(failing, flat("X", 5)), "f4e6a620e6b554a1");
    }

    @Test
    void shouldKeepTheClassOfAnOverflowInTheAccount() {
        assertFailure(
                backtest(new Buyer(), daily("X", 1, 1, 9e9, 1)).set("account.cash", 1e9), OVERFLOW, "61323797fbe274c8");
    }

    @Test
    void shouldKeepTheClassOfAnOverflowInAHandler() {
        Strategy asking = new Buyer() {
            @Override
            protected void onNext() {
                super.onNext();
                buyingPower();
            }
        };
        assertFailure(leveraged(asking), ARITHMETIC, "2732d3b18fc0ff6c");
    }

    @Test
    void shouldKeepTheClassOfAnOverflowThatAnIndicatorAskedFor() {
        Strategy asking = new Strategy() {
            @Override
            protected void onPrepare() {
                instrument(0).indicator("power", 1, bars -> buyingPower());
            }
        };
        assertThat(assertFailure(leveraged(asking), OVERFLOW, "3a71abb1b1c6e006"))
                .hasMessageContaining("too large for the account");
    }

    @Test
    void shouldKeepTheClassOfAnIndicatorsOwnDivisionByZero() {
        assertFailure(
                backtest(new Divider(), daily("A", 1, 1, 1), daily("B", 1, 2, 1)), ARITHMETIC, "0d5436d3c06ae210");
    }

    /** A has no second bar, so the series of B are next evaluated while A's fill is being booked. */
    @Test
    void shouldKeepTheClassOfAnIndicatorsDivisionByZeroDuringAFill() {
        RepriseException failure = assertFailure(
                backtest(new Divider(), daily("A", 1, Double.NaN, 1), daily("B", 1, 2, 1))
                        .set("account.cash", 1e9),
                OVERFLOW,
                "61323797fbe274c8");
        assertThat(failure).isInstanceOf(StrategyException.class);
    }

    @Test
    void shouldKeepTheClassOfAnExceptionFromASchedule() {
        Strategy scheduled = new Strategy() {
            @Override
            protected void onPrepare() {
                scheduleWith(
                        () -> Stream.of(2, 0).map(divisor -> endOf(4 / divisor)).iterator());
            }
        };
        assertThat(assertFailure(backtest(scheduled, flat("X", 5)), ARITHMETIC, "9a691616faaf81b9"))
                .isInstanceOf(StrategyException.class);
    }

    private static class Buyer extends Strategy {
        @Override
        protected void onNext() {
            if (first()) {
                instrument(0).buy(1_000_000);
            }
        }
    }

    private static final class Divider extends Buyer {
        @Override
        protected void onPrepare() {
            instrument(1).close().indicator("quotient", 1, close -> Math.floorDiv(1, (int) close.now() - 2));
        }
    }

    private Backtest leveraged(Strategy strategy) {
        return backtest(strategy, daily("X", 1, 1)).set("account.cash", 1e9).set("account.leverage", 1e9);
    }

    private Backtest builtIn(String name, MarketData... data) {
        return backtest(StrategyCode.find(name), data);
    }

    private static MarketData walk(String symbol, long seed) {
        return MarketData.synthetic(seed, 1_500).as(symbol);
    }

    private static void assertDigest(Backtest backtest, String released) {
        BacktestResult result = backtest.attempt();
        assertThat(result.summary().fills()).isGreaterThan(1);
        assertThat(result.summary().digest()).startsWith(released);
    }

    private static RepriseException assertFailure(Backtest backtest, String journaledClass, String released) {
        BacktestResult result = backtest.attempt();
        List<String> classes = new ArrayList<>();
        Journal.of(result.folder())
                .read(record -> !record.get("type").asText().equals("Failure")
                        || classes.add(record.get("exception").asText()));
        assertThat(classes).containsExactly(journaledClass);
        assertThat(result.summary().digest()).startsWith(released);
        return result.failure().orElseThrow();
    }
}

package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebuggerTest {
    /** On closes of 10, 20, 30, 40 and 50. */
    private static final String TRADER = """
            Instrument share; Series mean; Condition rising; int calls;
            protected void onPrepare() {
                share = instrument(0); mean = share.close().sma(2); rising = mean.above(20); share.close().sum(2);
                at("later", Instant.parse("2024-02-01T00:00:00Z"));
            }
            protected void onNext() {
                calls++;
                log("mean " + mean.now());
                plot("twice", 2 * mean.now());
                if (count() == arg("day", 2)) enter();
                if (count() == 3) share.toSell(4).limit(99).tag("out").send();
                if (count() == 4) { cancelAll(); share.buy(1e9); }
            }
            void enter() {
                share.buy(10);
            }
            """;

    private static final String CRASHER = """
            protected void onNext() {
                if (count() == 1) instrument(0).buy(1);
                if (count() == 3 && arg("bug", true)) throw new IllegalStateException("planted");
                if (count() == 3) instrument(0).sell(1);
            }
            """;

    /** The stop is cut down by the engine on day 3, and cancelled by the engine on day 4. */
    private static final String REDUCER = """
            long stop;
            protected void onNext() {
                if (count() == 1) instrument(0).buy(10);
                if (count() == 2 && arg("stop", true)) stop = instrument(0).toSell(10).stop(5).reduceOnly().send();
                if (count() == 2 && stop > 0) instrument(0).sell(4);
                if (count() == 3) instrument(0).sell(6);
            }
            """;

    @TempDir
    Path folder;

    @Test
    void shouldShowTheStateAtATime() throws IOException {
        final Json state = Replay.of(run(TRADER)).until(endOf(3)).run().state().orElseThrow();

        assertThat(state.get("positions")).hasToString("{\"X\":10}");
        assertThat(state.get("netProfit").asDecimal()).isZero();
        assertThat(state.get("orders").elements())
                .map(order -> order.get("tag").asText() + order.get("limitPrice"))
                .containsExactly("out99");
        assertThat(state.get("timers")).hasToString("[{\"name\":\"later\",\"due\":\"2024-02-01T00:00:00Z\"}]");
        assertThat(state.get("series").get("mean").asInt()).isEqualTo(25);
        assertThat(state.get("series").get("rising").asBoolean()).isTrue();
        assertThat(state.get("series").get("X.close().sum(2)").asInt()).isEqualTo(50);
        assertThat(state.get("plots")).hasToString("{\"twice\":50}");
        assertThat(state.get("fields")).hasToString("{\"share\":\"X\",\"calls\":2}");
    }

    @Test
    void shouldStopAfterARecordAndNotBefore() throws IOException {
        final Path run = run(TRADER);
        final long fill = Runs.records(run, "Execution").get(0).get("seq").asLong();

        assertThat(positionAt(run, fill - 1)).isZero();
        assertThat(positionAt(run, fill)).isEqualTo(10);
        assertThat(Replay.of(run).until(fill).run().toJson().keys()).doesNotContain("finished");
        assertThat(Replay.of(run).until(9999).run().warnings())
                .singleElement()
                .asString()
                .contains("past");
        assertThatThrownBy(Replay.of(run).until(Instant.EPOCH)::run).isInstanceOf(BadInputException.class);
    }

    @Test
    void shouldStepToEachOrderAndComeToTheSameEndThoughLookedAt() throws IOException {
        final Path run = run(TRADER);
        try (Debugger debugger = Replay.of(run).open()) {
            assertThat(debugger.state().get("time").isNull()).isTrue();
            assertThat(debugger.nextOrder())
                    .map(record -> record.get("type").asText() + ' ' + record.get("source"))
                    .startsWith("IntervalEnded null", "Log \"Mine.java:10\"")
                    .endsWith("NewOrder \"Mine.java:17\"");
            while (debugger.hasNext()) {
                debugger.state();
                assertThat(debugger.next()).isNotEmpty();
            }
            assertThat(debugger.nextOrder()).isEmpty();
            assertThat(debugger.result().digest())
                    .isEqualTo(
                            Runs.records(run, "RunClosed").get(0).get("digest").asText());
        }
    }

    @Test
    void shouldShowAwkwardFieldsWithoutCallingTheirCode() throws IOException {
        final Path run = run("""
                static class Rude extends AbstractList<String> {
                    Object self = this; int touched;
                    public String toString() { touched++; throw new IllegalStateException(); }
                    public int hashCode() { touched++; throw new IllegalStateException(); }
                    public int size() { return ++touched; }
                    public String get(int i) { return "" + ++touched; }
                }
                Rude rude = new Rude();
                List<Integer> huge = Collections.nCopies(2_000_000_000, 7);
                Map<Object, Object> byRude = new IdentityHashMap<>();
                double nan = Double.NaN; Object me = this; Runnable task = () -> {}; Object[] deep = {};
                Map<String, Macd> nested = new TreeMap<>();
                protected void onPrepare() {
                    byRude.put(rude, Optional.of(Duration.ofSeconds(1)));
                    nested.put("k", instrument(0).close().macd(2, 3, 9));
                    for (int i = 0; i < 100_000; i++) deep = new Object[] {deep, deep, deep, deep, deep, deep, deep, deep};
                }
                """);
        try (Debugger debugger = Replay.of(run).until(endOf(2)).open()) {
            debugger.state();
            final Json fields = debugger.state().get("fields");

            assertThat(fields.get("rude")).hasToString("{\"self\":\"(cycle)\",\"touched\":0}");
            assertThat(fields.get("huge").elements()).hasSize(101).last().hasToString("\"... 1999999900 more\"");
            assertThat(fields.get("byRude").toString()).contains("PT1S");
            assertThat(fields.get("nan").asText()
                            + fields.get("me").asText()
                            + fields.get("task").asText())
                    .isEqualTo("NaN(cycle)(lambda)");
            assertThat(fields.get("deep").toString()).hasSizeLessThan(100_000);
            assertThat(debugger.state().get("series").keys()).contains("nested[k].signal");
        }
    }

    @Test
    void shouldShowTheEnginesHandlesByNameAndNotCallTheUsersOwnImplementation() throws IOException {
        final Path run = run("""
        Ticket ticket; Fill fill;
        Object own = java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Order.class}, (self, method, arguments) -> "called");
        protected void onNext() { if (first()) (ticket = instrument(0).toBuy(1)).send(); }
        protected void onTransaction(Fill made) { fill = made; }
        """);

        final Json fields =
                Replay.of(run).until(endOf(3)).run().state().orElseThrow().get("fields");

        assertThat(fields.get("ticket").asText()).matches("\\(\\w+\\)");
        assertThat(fields.get("fill").asText()).matches("\\(\\w+\\)");
        assertThat(fields.get("own")).hasToString("{}");
    }

    @Test
    void shouldTellWhatSentAnOrderAndWhatBecameOfIt() throws IOException {
        final Explanation explanation = Replay.of(run(TRADER)).explain(1);
        final Json story = explanation.toJson();

        assertThat(story.get("cause").get("type").asText()).isEqualTo("IntervalEnded");
        assertThat(story.get("data").get("close").asInt()).isEqualTo(20);
        assertThat(story.get("handler").asText()).isEqualTo("onNext");
        assertThat(story.get("stack")).hasToString("[\"Mine.enter(Mine.java:17)\",\"Mine.onNext(Mine.java:12)\"]");
        assertThat(story.get("log")).hasToString("[\"mean 15.0\"]");
        assertThat(story.get("state").get("series").get("mean").asInt()).isEqualTo(15);
        assertThat(story.get("risk").get("passed").asBoolean()).isTrue();
        assertThat(story.get("reports").elements().stream().filter(report -> report.has("price")))
                .map(fill -> fill.get("price") + " after "
                        + Duration.ofNanos(fill.get("delayNanos").asLong()))
                .containsExactly("30 after PT24H");
        assertThat(explanation.toString()).contains("Order 1: BUY 10 X MARKET, FILLED", "onNext, Mine.java:17", "+1d");
    }

    @Test
    void shouldShowAllTheUsersOwnSeriesFirst() throws IOException {
        final Explanation explanation = Replay.of(run("""
                Instrument share; Series[] means = new Series[150]; Map<String, Series> byName = new TreeMap<>();
                protected void onPrepare() {
                    share = instrument(0);
                    for (int i = 0; i < 150; i++) means[i] = share.close().plus(i).sma(1);
                    for (int i = 100; i < 250; i++) byName.put("n" + i, share.close().times(i));
                    share.high().indicator("mine", 1, highs -> 7);
                }
                protected void onNext() { if (first()) share.buy(1); }
                """)).explain(1);
        final List<String> names =
                List.copyOf(explanation.toJson().get("state").get("series").keys());

        assertThat(names.subList(0, 150)).allMatch(name -> name.startsWith("means["));
        assertThat(names.subList(299, 303))
                .containsExactly("byName[n249]", "X.high().mine(1)", "share.close", "X.close().plus(0)");
        assertThat(explanation.toString())
                .contains("means[149] = 159", "byName[n249] = 2490", "mine(1) = 7")
                .doesNotContain("plus(149)");
    }

    @Test
    void shouldTellThatAnOrderWasReduceOnlyAndThatTheEngineCutIt() throws IOException {
        final Replay replay = Replay.of(run(REDUCER));

        assertThat(replay.explain(2).toString()).contains("SELL 10 X STOP, reduce-only, CANCELLED");
        assertThat(replay.explain(2).toString().lines().filter(line -> line.matches(".*(Replace|Cancel)Order.*")))
                .hasSize(2)
                .allMatch(line -> line.endsWith("(by the engine)"));
        assertThat(replay.explain(3).toString()).contains("MARKET, FILLED", "reduceOnly=true");
        final List<Json> records = new ArrayList<>();
        try (Debugger debugger = replay.open()) {
            while (debugger.hasNext()) {
                records.addAll(debugger.next());
            }
        }
        assertThat(records)
                .filteredOn(record -> record.has("byEngine"))
                .map(record -> record.get("type").asText())
                .containsExactly("ReplaceOrder", "CancelOrder");
    }

    @Test
    void shouldShowTheOrderOfAReduceOnlyThatDiverges() throws IOException {
        final Path run = run(REDUCER);
        final StrategyCode changed = Runs.source(folder, REDUCER.replace("sell(4)", "toSell(3).reduceOnly().send()"));

        assertThat(Replay.of(run).arg("stop", false).run().toString())
                .contains("recorded    ReduceOnly X order=2 side=SELL orderType=STOP quantity=10");
        assertThat(Replay.of(run).strategy(changed).run().toString())
                .contains("replayed    ReduceOnly X order=3 side=SELL orderType=MARKET quantity=3");
    }

    @Test
    void shouldTellOfACancelAndADenial() throws IOException {
        final Replay replay = Replay.of(run(TRADER));

        assertThat(replay.explain(2).toString())
                .contains("CANCELLED", "CancelOrder order=2 request=1  (onNext, Mine.java:14)");
        assertThat(replay.explain(3).toString()).contains("REJECTED", "denied, BUYING_POWER: buying power is short");
        assertThatThrownBy(() -> replay.explain(4)).hasMessageContaining("from 1 to 3");
    }

    @Test
    void shouldTellWhatTheJournalHoldsOfAnOrderThatTheReplayNeverReaches() throws IOException {
        final Explanation explanation = Replay.of(run(TRADER)).arg("day", 9).explain(2);

        assertThat(explanation.toJson().has("source")).isFalse();
        assertThat(explanation.toString()).contains("CANCELLED", "only what the journal holds");
    }

    @Test
    void shouldShowAMissingAnExtraAndADifferentDecisionWithWhatLedThere() throws IOException {
        final Path run = run(TRADER.replace("arg(\"day\", 2)", "arg(\"day\", 3)"));
        final Divergence extra = Replay.of(run).arg("day", 2).run().divergence().orElseThrow();
        final Divergence different =
                Replay.of(run).arg("day", 9).run().divergence().orElseThrow();
        final Divergence missing = Replay.of(run)
                .strategy(Runs.source(folder, TRADER.replace("count() == ", "count() == 9 + ")))
                .run()
                .divergence()
                .orElseThrow();

        assertThat(extra.recorded().isNull() && missing.replayed().isNull()).isTrue();
        assertThat(extra.time()).isEqualTo(endOf(2));
        assertThat(missing.time()).isEqualTo(different.time()).isEqualTo(endOf(3));
        assertThat(different.recorded().get("side").asText()
                        + different.replayed().get("side").asText())
                .isEqualTo("BUYSELL");
        assertThat(different.leadUp())
                .map(record -> record.get("type").asText())
                .endsWith("Bar", "IntervalEnded", "Log");
    }

    @Test
    void shouldCrashAgainAndGetPastItOnceFixed() throws IOException {
        final Path run = run(CRASHER);
        final ReplayResult again = Replay.of(run).run();
        final ReplayResult fixed = Replay.of(run).arg("bug", false).run();

        assertThat(again.isIdentical() && !again.isFixed()).isTrue();
        assertThat(again.failure().orElseThrow()).hasRootCauseMessage("planted");
        assertThat(fixed.isFixed() && fixed.isFinished() && !fixed.isIdentical())
                .isTrue();
        assertThat(fixed.toString()).startsWith("Fixed").contains("side=SELL");
    }

    @Test
    void shouldServeAsARegressionTest() throws IOException {
        final Path run = run(CRASHER);
        final StrategyCode otherwise = Runs.source(folder, CRASHER.replace("buy(1)", "buy(2)"));

        Replay.of(run).arg("bug", false).verify();
        assertThatThrownBy(Replay.of(run)::verify)
                .isInstanceOf(AssertionError.class)
                .hasRootCauseMessage("planted");
        assertThatThrownBy(Replay.of(run).strategy(otherwise).arg("bug", false)::verify)
                .hasMessageContainingAll("quantity=1", "quantity=2");
    }

    @Test
    void shouldWarnOfAChangedArgumentThatIsNeverRead() throws IOException {
        assertThat(Replay.of(run(TRADER)).arg("dya", 3).run().warnings())
                .singleElement()
                .asString()
                .contains("dya", "[day]");
    }

    private Path run(String members) throws IOException {
        return new SimulatedRun(Runs.source(folder, members), folder.resolve("run"), Runs.days("X", 10, 20, 30, 40, 50))
                .attempt()
                .folder();
    }

    private static int positionAt(Path run, long sequence) {
        return Replay.of(run)
                .until(sequence)
                .run()
                .state()
                .orElseThrow()
                .get("positions")
                .get("X")
                .asInt();
    }

    private static Instant endOf(int day) {
        return Instant.parse("2024-01-0" + day + "T23:59:59Z");
    }
}

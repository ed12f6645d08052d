package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.Backtest;
import io.reprise.backtest.Reports;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunJournal;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.replay.Comparison;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Runs that crash, and are started again. */
class RecoveryTest extends SocketFixture {
    private static final String SIZE = "reprise.test.size";

    /** Takes its size from outside the journal. */
    public static final class Fickle extends Strategy {
        @Override
        protected void onNext() {
            instrument(0).buy(Double.parseDouble(System.getProperty(SIZE, "1")));
        }
    }

    @AfterEach
    void forgetSize() {
        System.clearProperty(SIZE);
    }

    @Test
    void shouldHaveABacktestsFillsInLockstepAfterCrashesAndWorkWithEveryTool() throws IOException {
        MarketData data = MarketData.synthetic(3, 400).as("X");
        StrategyCode cross = StrategyCode.find("sma-cross");
        Path backtest = folder.resolve("backtest");
        Summary expected =
                Backtest.of(cross).data(data).out(backtest).reports(false).run().summary();
        serve(options -> options.data(data).lockstep(true));

        for (int crash = 0; crash < 3; crash++) {
            FaultInjectingPlatform tap = tap();
            tap.crashAfter = 2;
            assertThatThrownBy(start(run(), tap, live -> live.strategy(cross))::end)
                    .hasMessage("crashed");
        }
        RunningLive last = keep(new RunningLive(run(), tap(), live -> live.reports(true)));
        Summary summary = last.end().summary();
        server.end();

        assertThat(RunningServer.fillsIn(run()))
                .hasSizeGreaterThan(6)
                .isEqualTo(RunningServer.fillsIn(backtest))
                .isEqualTo(server.fills());
        assertThat(summary.digest()).isEqualTo(expected.digest());
        assertThat(Comparison.of(backtest, run()).difference()).isZero();
        assertThat(Replay.of(run()).explain(1).toString()).contains("X");
        Path again = folder.resolve("again");
        Backtest.of(cross).data(run()).out(again).reports(false).run();
        assertThat(RunningServer.fillsIn(again)).isEqualTo(server.fills());
        Files.delete(run().resolve("report.html"));
        Reports.write(run());
        Json latency = last.records().stream()
                .filter(record -> record.has("slowest"))
                .reduce((older, newer) -> newer)
                .orElseThrow();
        long slowest = latency.get("slowest").elements().get(0).get("sequence").asLong();
        assertThat(Files.readString(run().resolve("report.html")))
                .contains("Live run", "99.9%", "replay " + run() + " --until " + slowest + "<");
        assertThat(Replay.of(run()).until(slowest).run().state()).isPresent();
    }

    @Test
    void shouldRebuildThePaperVenueWithItsWorkingOrders() {
        serve();
        RunningLive first =
                start(live -> live.paper(true)).resting().command("buy").awaitLog("filled 2");
        first.crash();

        RunningLive second = start().trading().command("buy").awaitLog("filled 3");
        Summary summary = second.stop().summary();

        assertThat(summary.positions().get("X")).isEqualByComparingTo("2");
        assertThat(second.values("OrderClosed", "outcome")).containsExactly("CANCELLED");
        assertThat(first.tap().orders + second.tap().orders).isZero();
        assertThat(server.fills()).isEmpty();
    }

    @Test
    void shouldBookOnceAFillThatCameWhileItWasDown() {
        serve();
        RunningLive first = start().trading();
        first.tap().crashAfter = 1;
        assertThatThrownBy(() -> first.command("buy")).hasMessageContaining("ended without answering");
        assertThatThrownBy(first::end).hasMessage("crashed");
        Await.until(server.log()::toString, () -> !server.fills().isEmpty());

        RunningLive second = start().trading();
        second.stop();

        assertThat(second.log()).containsOnlyOnce("filled 1");
        assertThat(second.tap().orders).isZero();
        assertThat(RunningServer.fillsIn(run())).hasSize(1).isEqualTo(server.fills());
    }

    @Test
    void shouldSendAnOrderThatNeverLeftWithinMaxOrderAge() {
        loseAnOrder(live -> live);

        start(live -> live.maxOrderAge(Duration.ofHours(1)))
                .awaitLog("filled 1")
                .stop();

        assertThat(server.fills()).hasSize(1);
    }

    @Test
    void shouldRejectAnOlderOneAndLetTheStrategyOrderAgain() {
        loseAnOrder(live -> live.arg("retries", true));

        RunningLive run = start(live -> live.maxOrderAge(Duration.ofMillis(1))).awaitLog("filled 2");
        run.stop();

        assertThat(run.log()).anyMatch(line -> line.matches("rejected 1 NOT_TRADING.*maxOrderAge"));
        assertThat(server.fills()).singleElement().asString().startsWith("2,");
    }

    @Test
    void shouldMarkMissedDataAsCatchUpAndRejectItsOrders() {
        serve();
        start(live -> live.arg("buysEachBar", true)).awaitLog("filled").crash();
        int rejected = 0;
        RunningLive run = null;
        // It cannot be told when the server plays its next bar, so this goes on until one was missed.
        while (rejected == 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
            run = start().trading();
            run.crash();
            String phase = "";
            for (Json record : run.records()) {
                String type = record.get("type").asText();
                phase = type.equals("PhaseChanged") ? record.get("phase").asText() : phase;
                assertThat(type.equals("NewOrder") && !phase.equals("LIVE"))
                        .as("%s", record)
                        .isFalse();
                rejected += type.equals("OrderDenied") && phase.equals("CATCH_UP") ? 1 : 0;
            }
        }

        assertThat(run.log())
                .contains("error disconnected")
                .anyMatch(line -> line.matches("rejected \\d+ NOT_TRADING.*"));
        assertThat(run.values("Bar", "end")).doesNotHaveDuplicates().isSorted();
    }

    @Test
    void shouldFireAnOverdueTimerOnce() {
        serve();
        start().trading()
                .send("{\"do\": \"tick\", \"millis\": 50}")
                .awaitLog("timer")
                .crash();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));

        RunningLive run = start().trading();
        int before = run.values("TimerFired", "time").size();
        run.await(() -> run.values("TimerFired", "time").size() > before + 2).stop();

        // Each firing lies in a period of its own, so any three of them span more than one.
        List<Instant> times =
                run.values("TimerFired", "time").stream().map(Instant::parse).toList();
        for (int i = 2; i < times.size(); i++) {
            assertThat(Duration.between(times.get(i - 2), times.get(i))).isGreaterThan(Duration.ofMillis(50));
        }
    }

    @Test
    void shouldRefuseAStrategyThatFailsTheDeterminismCheck() {
        serve();

        assertThatThrownBy(start(live -> live.strategy(new Fickle()))::end)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--allow-nondeterminism");
        assertThat(run()).doesNotExist();
    }

    @Test
    void shouldNotTradeOrWriteAfterADivergence() {
        serve();
        RunningLive first = start(live -> live.strategy(new Fickle()).allowNondeterminism(true));
        first.await(() -> first.tap().orders > 0).crash();
        List<Json> records = first.records();
        System.setProperty(SIZE, "2");

        RunningLive second = start(live -> live.strategy(new Fickle()));

        assertThatThrownBy(second::end).isInstanceOf(StrategyException.class).hasMessageContaining("diverged");
        assertThat(second.tap().feed).isNull();
        assertThat(second.records()).isEqualTo(records);
    }

    @Test
    void shouldNotTradeWhileThePositionsDifferButMayCancel() {
        serve();
        start().resting().crash();
        FaultInjectingPlatform tap = tap();
        tap.falseAccount = new Holdings(null, List.of(new Holdings.Holding("X", BigDecimal.TEN, BigDecimal.ONE)));

        RunningLive run =
                start(run(), tap, live -> live).awaitState("positions differ").command("buy");

        assertThat(run.log()).contains("error positionsDiffer").anyMatch(line -> line.startsWith("rejected 2"));
        assertThat(run.warnings()).anyMatch(line -> line.contains("X is 0 here and 10 at the venue"));
        run.command("halt")
                .awaitStatus(status -> status.get("workingOrderCount").asLong() == 0);
        tap.falseAccount = null;
        run.trading().command("resume").command("buy").awaitLog("filled 3").stop();
    }

    @Test
    void shouldRefuseToGoOnAsAnotherRun() {
        serve();
        start(live -> live.arg("retries", true)).trading().crash();

        Map<String, UnaryOperator<Live>> changes = Map.of(
                "--arg", live -> live.arg("retries", false),
                "--paper", live -> live.paper(true),
                "--seed", live -> live.seed(7),
                "--symbol", live -> live.symbol("Y"),
                "--strategy", live -> live.strategy(StrategyCode.find("manual")),
                "--config", live -> live.config(Json.parse("{\"risk\": {\"maxPosition\": 1}}")));

        changes.forEach((option, change) -> assertThatThrownBy(start(change)::end)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("leave out " + option));
        start(live -> live.symbol("X")).trading().stop();
        assertThatThrownBy(start()::end).hasMessageContaining("has finished");
    }

    @Test
    void shouldSendNothingOnceTheJournalCannotBeWritten() {
        serve();
        FaultInjectingPlatform tap = tap();
        RunSettings runSettings = new RunSettings(
                "RUN",
                StrategyCode.of(ProbeStrategy.class),
                Json.parse("{\"buysEachBar\": true}"),
                Config.defaults(),
                0,
                List.of(),
                false,
                0,
                false);
        LiveEnvironment environment = new LiveEnvironment(
                new FullAtThirdOrder(), tap, () -> Times.nanos(Instant.now()), System::nanoTime, line -> {});

        try (tap;
                LiveEngine engine = new LiveEngine(runSettings, SessionSettings.DEFAULTS, environment)) {
            engine.start();
            assertThatThrownBy(() -> Await.until(server.log()::toString, () -> engine.step() && engine.isOver()))
                    .isInstanceOf(JournalException.class)
                    .hasMessageStartingWith("the disk is full");
        }

        assertThat(tap.orders).isEqualTo(2);
    }

    private void loseAnOrder(UnaryOperator<Live> options) {
        serve();
        RunningLive run = start(options).trading();
        run.tap().losesRequests = true;
        run.command("buy").crash();
    }

    private static final class FullAtThirdOrder implements RunJournal {
        private int orders;

        @Override
        public void append(Event event) {
            if (event.type() == NewOrderDecoder.TEMPLATE_ID && ++orders == 3) {
                throw new JournalException("the disk is full", 0, null);
            }
        }

        @Override
        public boolean hasRun() {
            return false;
        }

        @Override
        public JournalCursor recorded() {
            throw new UnsupportedOperationException();
        }

        @Override
        public SnapshotStore snapshots() {
            throw new UnsupportedOperationException();
        }

        @Override
        public JournalMark mark() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void create(List<Event> opening) {}

        @Override
        public void resumeAfter(long sequence) {}

        @Override
        public void appendAhead(Event event) {}

        @Override
        public void force() {}
    }
}

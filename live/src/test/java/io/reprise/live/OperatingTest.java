package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import io.reprise.journal.Journal;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starting, commanding, watching and ending a run. */
class OperatingTest extends SocketFixture {
    @Test
    void shouldDeliverCommandsMessagesErrorsAndSignals() {
        serve();
        RunningLive run = start().trading();

        run.send("{\"do\": \"x\"}")
                .send("{\"message\": [1]}")
                .send("{\"error\": {\"error\": \"e\"}}")
                .send("{\"signal\": \"s\"}");

        assertThat(run.log()).containsSubsequence("command {\"do\":\"x\"}", "message [1]", "error e", "signal s");
        for (String wrong : List.of("[]", "{\"do\": 1}", "{\"signal\": 1}")) {
            assertThatThrownBy(() -> run.send(wrong))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith("the run refuses it");
        }
        assertThat(run.values("Notice", "text")).hasSize(4);
    }

    @Test
    void shouldTakeCommandsFromItsOwnerAloneAndInADeepFolder() throws IOException {
        serve();
        Path deep = folder.resolve("d".repeat(120));

        RunningLive run = start(deep, tap(), live -> live).trading();

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(deep.resolve("control"))))
                .isEqualTo("rwx------");
        assertThat(run.command("stop").end().summary().endType()).isEqualTo(EndType.STOPPED);
        assertThatThrownBy(() -> run.command("stop")).hasMessageStartingWith("no live run is going on");
        assertThat(run.status().get("state").asText()).isEqualTo("not running");
    }

    @Test
    void shouldBeReadAndReplayedWhileItGoesOn() {
        serve(options -> options.data(MarketData.synthetic(1, 200_000).as("X")).rate(500));
        start().trading();

        ReplayResult replay = Replay.of(run()).run();

        assertThat(replay.isIdentical()).isTrue();
        assertThat(replay.isFinished()).isFalse();
        assertThat(Journal.of(run()).read(record -> true)).as("finished").isFalse();
    }

    @Test
    void shouldHaltAndResume() {
        serve();
        RunningLive run = start().resting();

        run.command("halt").command("buy");
        run.awaitStatus(status -> status.get("halted").asBoolean()
                && status.get("workingOrderCount").asLong() == 0);
        run.command("resume").command("buy").awaitLog("filled 3").stop();

        assertThat(run.log()).anyMatch(line -> line.startsWith("rejected 2 HALTED"));
    }

    @Test
    void shouldShowItsStatus() {
        serve();
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        RunningLive run = start(live -> live.forceToDisk(true)
                        .idle(Idle.YIELD)
                        .cpu(0)
                        .verbose(new PrintStream(lines, true, StandardCharsets.UTF_8)))
                .resting()
                .command("buy")
                .awaitStatus(status -> status.get("positions").get("X").asDouble() == 1);
        run.stop();

        Json status = run.status();
        Json latency = status.get("latency");
        Json slowest = status.get("slowest").elements().get(0);
        assertThat(latency.get("p50").asLong())
                .isPositive()
                .isLessThanOrEqualTo(latency.get("max").asLong());
        assertThat(slowest.get("nanos")).isEqualTo(latency.get("max"));
        assertThat(run.records().get(slowest.get("seq").asInt() - 1).get("type").asText())
                .isEqualTo("Bar");
        assertThat(lines.toString(StandardCharsets.UTF_8)).contains("live: orders may leave");
    }

    /** The second bar is a day away, so the ring holds only the five errors, and the engine stops at each. */
    @Test
    void shouldShowHowManyEventsAwaitTheEngine() {
        serve(options -> options.data(MarketData.synthetic(1, 2).as("X")).speed(1));
        Semaphore gate = new Semaphore(0);
        RunningLive run = start(live -> live.onWarning(warning -> {
                    gate.acquireUninterruptibly();
                    // Status is due every 100 ms, so it is published before the next event is taken.
                    sleep(150);
                }))
                .trading();
        try {
            IntStream.range(0, 5).forEach(i -> run.tap().feed.error("error " + i));
            gate.release();
            run.awaitStatus(status -> status.get("ringDepth").asLong() == 4);
        } finally {
            gate.release(1_000);
        }
        run.awaitStatus(status -> status.get("ringDepth").asLong() == 0);
    }

    @ParameterizedTest
    @CsvSource({"stop, STOPPED", "exit, EXIT", "throw, ERROR"})
    void shouldCancelWorkingOrdersAtEveryEnding(String command, EndType why) {
        serve();
        RunningLive run = start().resting();

        LiveResult result = run.command(command).end();

        assertThat(result.summary().endType()).isEqualTo(why);
        assertThat(result.failure().isPresent()).isEqualTo(why == EndType.ERROR);
        assertThat(run.values("OrderClosed", "outcome")).containsExactly("CANCELLED");
        assertThat(run.warnings()).isEmpty();
    }

    @Test
    void shouldCancelWhenTheDataEndsThoughItsInstrumentEndedEarlier() {
        serve(options -> options.lockstep(true)
                .data(MarketData.synthetic(1, 10).as("X"))
                .data(MarketData.synthetic(2, 12).as("Y")));

        RunningLive run = start(live -> live.arg("buysEachBar", true).endWait(Duration.ofHours(1)));

        assertThat(run.end().summary().endType()).isEqualTo(EndType.END_OF_DATA);
        assertThat(run.values("OrderClosed", "outcome")).containsExactly("CANCELLED");
        assertThat(server.end().positions().get(0).quantity()).isEqualByComparingTo("9");
    }

    @Test
    void shouldKeepOrdersIfTold() {
        serve();
        RunningLive run = start(live -> live.keepOrders(true)).resting();

        run.stop();

        assertThat(run.values("CancelOrder", "time")).isEmpty();
        assertThat(run.status().get("workingOrderCount").asLong()).isOne();
    }

    @Test
    void shouldEndCleanlyAndWarnIfCancelsAreNotAnswered() {
        serve();
        RunningLive run = start(live -> live.endWait(Duration.ofMillis(100))).resting();
        run.tap().losesRequests = true;

        run.stop();

        assertThat(run.warnings()).singleElement().asString().contains("orders [1]; they may still be working");
    }

    @Test
    void shouldOpenWithTheVenuesAccountAndAdoptOnlyIfTold() {
        serve(options -> endless().apply(options).config(Json.parse("{\"account\": {\"cash\": 5000}}")));
        start(folder.resolve("earlier"), tap(), live -> live)
                .trading()
                .command("buy")
                .awaitLog("filled")
                .stop();
        BigDecimal price = new BigDecimal(server.fills().get(0).split(",", -1)[4]);

        assertThatThrownBy(start()::end)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("holds 1 X; give --adopt");
        RunningLive successor = start(live -> live.adopt(true)).trading();
        successor.stop();

        assertThat(successor.log()).contains("onLive true true 1.0");
        assertThat(successor.records().get(0).toString()).contains("\"cash\":" + new BigDecimal(5000).subtract(price));
    }

    @Test
    void shouldLeaveNothingIfStoppedBeforeItConnects() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            SocketPlatform platform = new SocketPlatform("127.0.0.1", silent.getLocalPort());
            Live live =
                    Live.in(run()).strategy(new ProbeStrategy()).warmUp(false).platform(platform);
            live.stop();

            assertThat(live.platform()).containsSame(platform);
            assertThat(live.run()).isEmpty();
            assertThat(run()).doesNotExist();
        }
    }

    private static void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}

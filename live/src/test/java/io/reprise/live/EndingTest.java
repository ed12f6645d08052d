package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.api.Strategy;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However its strategy fails, a program that uses {@link Live} leaves no order at the venue. */
class EndingTest extends SocketFixture {
    private Process process;

    /** Rests an order, and then fails in the way that {@code by} names. */
    public static final class Failing extends Strategy {
        private static Object[] hoard = {};
        private boolean resting;

        @Override
        protected void onOrderStatusChanged(long order, OrderStatus status) {
            resting = status == OrderStatus.WORKING;
        }

        @Override
        protected void onNext() {
            if (activeOrderCount() == 0) {
                instrument(0).toBuy(1).limit(1).send();
            }
            if (resting) {
                resting = false;
                System.out.println("resting");
                fail(arg("by", ""));
            }
        }

        @Override
        protected void onEnd() {
            while (arg("by", "").equals("onEnd")) {
                Thread.onSpinWait();
            }
        }

        private void fail(String by) {
            while (by.equals("leak")) {
                hoard = new Object[] {hoard, new long[64]};
            }
            while (by.equals("wait") && !Thread.interrupted()) {
                LockSupport.park();
            }
            switch (by) {
                case "wait" -> instrument(0).toBuy(2).limit(1).send();
                case "exit" -> System.exit(7);
                case "recursion" -> descend(Long.MAX_VALUE);
                default -> {}
            }
        }

        private long descend(long levels) {
            log("deeper");
            return levels == 0 ? 0 : descend(levels - 1) + 1;
        }
    }

    public static final class Host {
        public static void main(String[] args) {
            Live.in(Path.of("run"))
                    .strategy(StrategyCode.of(Failing.class))
                    .arg("by", args[0])
                    .platform(new SocketPlatform("127.0.0.1", Integer.parseInt(args[1])))
                    .allowNondeterminism(true)
                    .warmUp(false)
                    .follower(false)
                    .reports(false)
                    .run()
                    .flatMap(LiveResult::failure)
                    .ifPresent(failure -> System.out.println("returned: " + failure.getMessage()));
        }
    }

    @AfterEach
    void end() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @ParameterizedTest
    @CsvSource({
        "leak, returned: .*OutOfMemoryError",
        "recursion, returned: .*StackOverflowError",
        "exit, onNext called System.exit"
    })
    void shouldCancelWhenTheStrategyFails(String by, String message) throws Exception {
        host(by);

        assertEndsWithItsOneOrderCancelled();
        assertThat(printed()).containsPattern(message);
    }

    @Test
    void shouldEndOnSigtermWithoutAnOnEndThatLoops() throws Exception {
        host("onEnd");
        process.destroy();

        assertEndsWithItsOneOrderCancelled();
        assertThat(process.exitValue()).isEqualTo(143);
        assertThat(printed()).contains("onEnd had not returned");
    }

    @Test
    void shouldTakeNoOrderFromAHandlerThatWakesLateAndReplayUpToIt() throws Exception {
        host("wait");
        Operator.of(run()).stop();

        assertEndsWithItsOneOrderCancelled();
        assertThat(printed()).containsPattern("returned: .*onNext had not returned");
        ReplayResult replay = Replay.of(run()).run();
        assertThat(replay.isIdentical() && replay.isFinished()).isTrue();
        assertThat(replay.decisions()).isOne();
        assertThat(replay.failure().orElseThrow()).hasMessageContaining("onNext had not returned");

        RunningLive successor = start(folder.resolve("next"), tap(), live -> live.takeOver(run()));
        assertThat(successor.trading().stop().failure()).isEmpty();
    }

    private void assertEndsWithItsOneOrderCancelled() throws InterruptedException {
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).as(this::printed).isTrue();
        List<String> types = new ArrayList<>();
        EventJson json = new EventJson();
        try (JournalReader journal = JournalReader.open(run())) {
            for (var event = journal.next(); event != null; event = journal.next()) {
                json.observe(event);
                Json record = json.toJson(event);
                types.add(record.get("type").asText());
            }
        }
        assertThat(types.stream().filter(type -> !type.equals("Log")).toList())
                .as(this::printed)
                .containsOnlyOnce("NewOrder")
                .containsSubsequence("Failure", "CancelOrder", "OrderClosed")
                .endsWith("RunClosed");
    }

    private void host(String by) throws IOException {
        serve();
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Path.of(System.getProperty("reprise.root"), "jvm.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx96m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Host.class.getName(),
                        by,
                        Integer.toString(server.port()))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("out").toFile())
                .start();
        Await.until(this::printed, () -> printed().contains("resting"));
    }

    private String printed() {
        try {
            return Files.readString(folder.resolve("out"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

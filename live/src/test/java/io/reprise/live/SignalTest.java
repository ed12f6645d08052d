package io.reprise.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.replay.Replay;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What SIGTERM does to a program that uses {@link Live}, and has a shutdown hook of its own. */
class SignalTest {
    private static final int TERMINATED = 143;

    @TempDir
    Path folder;

    private Process process;

    /** Prints {@code ready} when it is to be signalled. */
    public static final class Host {
        @SuppressWarnings("FutureReturnValueIgnored")
        public static void main(String[] args) throws InterruptedException {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
            switch (args[0]) {
                case "two runs" -> {
                    CompletableFuture<String> first = begin(live("a"));
                    CompletableFuture<String> second = begin(live("b").onSignal(OnSignal.SUSPEND));
                    System.out.println("ready");
                    System.out.println(first.join() + ", " + second.join());
                    return;
                }
                case "stays" -> begin(live("a"));
                case "opts out" -> begin(live("a").handleSignals(false));
                default -> {
                    Live live = live("a");
                    CompletableFuture<String> result = begin(live);
                    live.suspend();
                    result.join();
                }
            }
            System.out.println("ready");
            new CountDownLatch(1).await();
        }

        private static Live live(String name) {
            return Live.in(Path.of(name))
                    .strategy(new ProbeStrategy())
                    .platform(new PlainPlatform(true))
                    .warmUp(false)
                    .reports(false)
                    .onWarning(warning -> {});
        }

        /** Returns once the run is live. */
        private static CompletableFuture<String> begin(Live live) {
            CompletableFuture<Boolean> trading = new CompletableFuture<>();
            live.verbose(new PrintStream(OutputStream.nullOutputStream(), true, UTF_8) {
                @Override
                public void println(String line) {
                    if (line.startsWith("live")) {
                        trading.complete(true);
                    }
                }
            });
            CompletableFuture<String> result =
                    Await.begin(() -> live.run().orElseThrow().isSuspended() ? "suspended" : "ended");
            Await.of(trading);
            return result;
        }
    }

    @AfterEach
    void end() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @Test
    void shouldEndEachRunAsItAskedAndLetTheProgramExitAsItChooses() throws Exception {
        assertThat(signalled("two runs")).isZero();

        assertThat(printed()).containsSubsequence("ended, suspended", "hook");
        assertThat(isFinished("a")).isTrue();
        assertThat(isFinished("b")).isFalse();
    }

    @Test
    void shouldStillTerminateAProgramThatOutlivesItsRun() throws Exception {
        assertThat(signalled("stays")).isEqualTo(TERMINATED);

        assertThat(printed()).contains("hook");
        assertThat(isFinished("a")).isTrue();
    }

    @Test
    void shouldLeaveTheSignalToAProgramThatOptsOut() throws Exception {
        assertThat(signalled("opts out")).isEqualTo(TERMINATED);

        assertThat(isFinished("a")).isFalse();
    }

    @Test
    void shouldGiveTheSignalBackOnceItsRunHasReturned() throws Exception {
        assertThat(signalled("has returned")).isEqualTo(TERMINATED);

        assertThat(printed()).contains("hook");
    }

    private int signalled(String behaviour) throws IOException, InterruptedException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Path.of(System.getProperty("reprise.root"), "jvm.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Host.class.getName(),
                        behaviour)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("out").toFile())
                .start();
        Await.until(() -> printed().toString(), () -> printed().contains("ready"));
        process.destroy();
        assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("it ended").isTrue();
        return process.exitValue();
    }

    private List<String> printed() {
        try {
            return Files.readAllLines(folder.resolve("out"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean isFinished(String run) {
        return Replay.of(folder.resolve(run)).run().isFinished();
    }
}

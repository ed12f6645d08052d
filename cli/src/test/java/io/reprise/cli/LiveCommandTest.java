package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.data.MarketData;
import io.reprise.live.Operator;
import io.reprise.replay.Replay;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Live runs as processes of their own, which are killed and signalled. */
class LiveCommandTest {
    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    private String address;

    @AfterEach
    void endAll() throws InterruptedException {
        for (Process process : started) {
            process.destroyForcibly().waitFor();
        }
    }

    @BeforeEach
    void serve() throws Exception {
        try (Writer bars = Files.newBufferedWriter(folder.resolve("X.csv"))) {
            MarketData.synthetic(1, 5_000).export(bars, note -> {});
        }
        Program server = start("serve", "--data", "X.csv", "--port", 0, "--rate", 10, "--out", "venue");
        await(() -> server.err().matches("(?s).*listening on \\S+\\s.*"));
        address = server.err().replaceAll("(?s).*listening on (\\S+).*", "$1");
    }

    @Test
    void shouldBeSuspendedByASignalAndByItsCommandAndThenStopped() throws Exception {
        Program first = live("--on-signal", "suspend", "--keep-orders");
        Operator.of(folder.resolve("run")).send(Json.parse("{\"do\": \"buy\", \"quantity\": 3}"));
        await(() -> status().get("positions").get("X").asLong() == 3);
        Operator.of(folder.resolve("run")).send(Json.parse("{\"do\": \"sell\", \"quantity\": 3, \"stop\": 1}"));
        first.process().destroy();
        assertThat(first.exits(0).json().get("suspended").asBoolean()).isTrue();

        Program second = live();
        assertThat(Program.run(folder, 0, "suspend", "run").err())
                .hasLineCount(1)
                .startsWith("warning: the position of 3 X is left without its stop");
        assertThat(status().get("state").asText()).isEqualTo("suspended");

        Program third = live();
        Program.run(folder, 0, "stop", "run");
        second.exits(0);
        assertThat(third.exits(0).json().get("endType").asText()).isEqualTo("STOPPED");
    }

    @Test
    void shouldRefuseASecondProcessRecoverFromAKillAndCancelOnSigterm() throws Exception {
        Program first = live();
        Program.run(folder, 0, "send", "run", "{\"do\": \"buy\", \"quantity\": 3, \"limit\": 1}");

        assertThat(Program.run(folder, 2, "live", "--connect", address, "--out", "run")
                        .err())
                .hasLineCount(1)
                .contains("run");
        first.process().destroyForcibly().waitFor();
        Program second = live();
        await(() -> status().get("latency").get("events").asLong() > 0);
        assertThat(Program.run(folder, 0, "status", "run").out())
                .contains("manual: live", "1: buy 3 X, limit at 1", "p99.9", "reprise replay run --until ");
        second.process().destroy();

        assertThat(second.exits(0).json().get("endType").asText()).isEqualTo("STOPPED");
        assertThat(second.err()).contains("recovering manual in run", "live: orders may leave");
        assertThat(Files.readString(folder.resolve("run/orders.csv"))).contains(",cancelled,");
        assertThat(Replay.of(folder.resolve("run")).run().isFinished()).isTrue();
    }

    private Program live(String... options) throws Exception {
        List<String> words = new ArrayList<>(List.of(
                "live",
                "--strategy",
                "manual",
                "--connect",
                address,
                "--max-order-age",
                "1h",
                "--out",
                "run",
                "--json"));
        words.addAll(List.of(options));
        Program run = start(words.toArray());
        await(() -> run.err().contains("live: orders may leave")
                && status().get("live").asBoolean()
                && status().get("dataAgeSeconds").isNumber());
        return run;
    }

    private Json status() {
        return Operator.of(folder.resolve("run")).status();
    }

    private Program start(Object... words) throws IOException {
        Program program = Program.start(folder, List.of("-XX:TieredStopAtLevel=1"), words);
        started.add(program.process());
        return program;
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (!condition.call()) {
            assertThat(deadline - System.nanoTime()).as("patience").isPositive();
            Thread.sleep(20);
        }
    }
}

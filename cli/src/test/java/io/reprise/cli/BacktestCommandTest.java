package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.WriterLock;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestCommandTest {
    private static final String LOUD = """
            import io.reprise.api.*;
            public class Loud extends Strategy {
                @Override protected void onNext() {
                    if (first()) System.out.println("hello");
                    if (count() == arg("crash", 0)) throw new IllegalStateException("a bug");
                    if (count() == arg("quit", 0)) System.exit(0);
                    if (count() >= 2000 && arg("slow", false)) {
                        System.out.println("far");
                        java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
                    }
                }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void shouldRunWithNoOptionsAndShowNothingButItsOwnLines() throws Exception {
        Program backtest = Program.run(folder, 0, "backtest");

        assertThat(backtest.err())
                .isEqualToIgnoringNewLines("No --data was given, so this runs on the built-in synthetic market.");
        assertThat(backtest.out())
                .startsWith("sma-cross on SYNTH: 2,520 bars")
                .contains("Replay:  reprise replay runs/sma-cross");
        assertThat(Program.run(folder, 0, "replay", "runs/sma-cross").out()).startsWith("Identical");
    }

    @Test
    void shouldKeepJsonAloneOnStandardOutputAndShowTheFailingLine() throws Exception {
        Files.writeString(folder.resolve("Loud.java"), LOUD);

        Program failed = Program.run(folder, 1, "backtest", "--strategy", "Loud.java", "--arg", "crash=5", "--json");

        assertThat(failed.json().get("endType").asText()).isEqualTo("ERROR");
        assertThat(failed.err()).contains("hello", "a bug");
        assertThat(framesOf(failed)).containsExactly("\tat Loud.onNext(Loud.java:5)");
    }

    @Test
    void shouldShowNoEngineFramesBelowAConstructorThatFails() throws Exception {
        Files.writeString(folder.resolve("Broken.java"), """
        public class Broken extends io.reprise.api.Strategy {
            public Broken() { throw new IllegalStateException("a bug"); }
        }
        """);

        assertThat(framesOf(Program.run(folder, 1, "backtest", "--strategy", "Broken.java")))
                .containsExactly("\tat Broken.<init>(Broken.java:2)");
    }

    @Test
    void shouldFailWhenTheStrategyKillsTheProcess() throws Exception {
        Files.writeString(folder.resolve("Loud.java"), LOUD);

        assertThat(Program.run(folder, 1, "backtest", "--strategy", "Loud.java", "--arg", "quit=5")
                        .err())
                .contains("Loud.java:6", "error: the strategy killed the process");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--data", "--out"})
    void shouldNotTakeAnEmptyWordForTheCurrentFolder(String option) throws Exception {
        assertThat(Program.run(folder, 2, "backtest", option, "").err()).contains("file or folder is empty");
    }

    @Test
    void shouldExportTheDataOfARun() throws Exception {
        String bars = "time,open,high,low,close,volume\n2024-01-02T23:59:59Z,2,3,1,2.5,7\n";
        Program.run(folder, 0, "backtest", "--data", Files.writeString(folder.resolve("X.csv"), bars), "--out", "run");

        assertThat(Program.run(folder, 0, "data", "export", "run").out()).isEqualTo(bars);
    }

    @Test
    void shouldGiveOneLineAndItsCodeForEachKindOfFault() throws Exception {
        assertThat(Program.run(folder, 2, "backtest", "--frm", "x").err())
                .hasLineCount(1)
                .contains("--frm");
        assertThat(Program.run(folder, 2, "backtest", "--data", "absent.csv", "--json")
                        .json()
                        .get("error")
                        .asText())
                .contains("absent.csv");
        Program.run(folder, 0, "backtest", "--no-report", "--out", "run");
        try (RandomAccessFile file =
                new RandomAccessFile(JournalFormat.file(folder.resolve("run")).toFile(), "rw")) {
            file.setLength(200_000);
        }

        assertThat(Program.run(folder, 3, "replay", "run").err())
                .hasLineCount(1)
                .containsPattern("last good sequence number is [1-9]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldEndCleanlyOnASignalAndStayReadableAfterAKill(boolean kill) throws Exception {
        Files.writeString(folder.resolve("Loud.java"), LOUD);
        Program running = Program.start(
                folder, List.of(), "backtest", "--strategy", "Loud.java", "--arg", "slow=true", "--out", "run");
        while (running.process().isAlive() && !running.out().contains("far")) {
            Thread.sleep(50);
        }
        assertThat(WriterLock.isHeld(folder.resolve("run"))).isTrue();

        if (kill) {
            running.process().destroyForcibly().waitFor();
        } else {
            running.process().destroy();
            assertThat(running.exits(0).out()).contains("(stopped)");
        }

        Json replay = Program.run(folder, 0, "replay", "run", "--json").json();
        assertThat(replay.get("finished").asBoolean()).isEqualTo(!kill);
        assertThat(replay.get("events").asLong()).isGreaterThan(3000);
    }

    /** On a real terminal, JLine takes the signals over as soon as it is asked anything. */
    @Test
    void shouldShowProgressAndStillStopCleanly() throws Exception {
        Program running = Program.start(
                folder,
                List.of("-Dreprise.terminal=true", "-Xlog:class+load:file=classes.txt"),
                "sweep",
                "--grid",
                "fast=1..1000",
                "--grid",
                "slow=1..1000",
                "--threads",
                "1",
                "--out",
                "sweep");
        while (running.process().isAlive() && !running.err().contains("/100")) {
            Thread.sleep(50);
        }

        running.process().destroy();

        assertThat(running.exits(130).err()).contains("The sweep was stopped");
        assertThat(Files.readString(folder.resolve("classes.txt")))
                .contains("me.tongfei.progressbar.ProgressBar ")
                .doesNotContain("org.jline.terminal.TerminalBuilder ");
    }

    @Test
    void shouldRunAndReplayThreeMillionBarsInASmallHeap() throws Exception {
        Random random = new Random(3);
        try (PrintWriter csv = new PrintWriter(Files.newBufferedWriter(folder.resolve("big.csv")))) {
            csv.println("time,open,high,low,close,volume");
            for (int i = 0; i < 3_000_000; i++) {
                int price = 100 + random.nextInt(20);
                csv.println(Instant.ofEpochSecond(1_500_000_000L + 60L * i) + "," + price + "," + (price + 1) + ","
                        + (price - 1) + "," + price + ",5");
            }
        }

        Json summary = Program.start(
                        folder, List.of("-Xmx128m"), "backtest", "--data", "big.csv", "--out", "run", "--json")
                .exits(0)
                .json();
        Json replay = Program.start(folder, List.of("-Xmx128m"), "replay", "run", "--json")
                .exits(0)
                .json();

        assertThat(summary.get("bars").asLong()).isEqualTo(3_000_000);
        assertThat(replay.get("digest")).isEqualTo(summary.get("digest"));
        assertThat(Files.size(folder.resolve("run/report.html"))).isLessThan(5_000_000);
    }

    private static List<String> framesOf(Program failed) throws IOException {
        return failed.err().lines().filter(line -> line.startsWith("\tat ")).toList();
    }
}

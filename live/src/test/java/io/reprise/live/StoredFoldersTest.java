package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The folders of two paper runs, as they were stored. The old one bought 1 and left an order resting. Its successor bought
 * 2, and was suspended and pruned, so only its snapshots and its report's progress know of any of that.
 */
class StoredFoldersTest {
    private static final Path FIXTURE =
            Path.of(System.getProperty("reprise.root"), "live/src/test/resources/folders-1.zip");
    private static final int QUOTES = 300;
    private static final String STRATEGY = """
            import io.reprise.api.*;
            import java.util.List;

            public class Stored extends Strategy {
                private int commands;

                @Override
                protected void onCommand(Json command) {
                    instrument(0).buy(++commands);
                    if (commands == 1) {
                        instrument(0).toBuy(5).limit(1).tag("resting").send();
                    }
                }

                @Override
                protected Json stateForSuccessor() {
                    return Json.of(commands);
                }

                @Override
                protected void onTakeOver(Json state, List<Order> orders) {
                    commands = state.asInt();
                }
            }
            """;

    private Path old;
    private Path heir;

    @BeforeAll
    static void recordIfAsked(@TempDir Path folder) throws IOException {
        if (!Boolean.getBoolean("reprise.record") || Files.exists(FIXTURE)) {
            return;
        }
        StrategyCode code = StrategyCode.find(
                Files.writeString(folder.resolve("Stored.java"), STRATEGY).toString());
        Path runs = folder.resolve("runs");
        Path old = runs.resolve("old");
        Path heir = runs.resolve("heir");
        buy(new QuoteRun(old, live -> small(live).strategy(code).follower(false)), old, 0)
                .suspend();
        buy(new QuoteRun(heir, live -> small(live).takeOver(old).follower(false)), heir, 20)
                .suspend();
        // A start begins a segment, so that the earlier one can be pruned.
        new QuoteRun(heir, live -> small(live).snapshotEvery(100))
                .play(40, QUOTES)
                .awaitVerified()
                .suspend();
        Operator.of(heir).prune(Instant.parse("2200-01-01T00:00:00Z"));
        // The fixture names no folder of the machine that made it.
        Path successor = old.resolve("successor.json");
        Files.writeString(successor, Files.readString(successor).replace(runs.toString(), "/runs"));
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(FIXTURE));
                Stream<Path> files = Files.walk(runs)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                zip.putNextEntry(new ZipEntry(runs.relativize(file).toString()));
                Files.copy(file, zip);
            }
        }
    }

    @BeforeEach
    void unzip(@TempDir Path runs) throws IOException {
        try (ZipFile zip = new ZipFile(FIXTURE.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Path file = runs.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip.getInputStream(entry), file);
            }
        }
        old = runs.resolve("old");
        heir = runs.resolve("heir");
    }

    @Test
    void shouldKnowThatTheOldRunWasTakenOver() {
        Json status = Operator.of(old).status();

        assertThat(status.get("state").asText()).isEqualTo("taken over");
        assertThat(status.get("successor").asText()).isEqualTo("/runs/heir");
        assertThatThrownBy(() -> new QuoteRun(old, live -> live))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("/runs/heir");
        TakeOverFixture.assertFinished(old);
    }

    @Test
    void shouldShowReplayAndReportTheSuccessor() {
        Json status = Operator.of(heir).status();
        ReplayResult replay = Replay.of(heir).run();
        Summary summary = RunReport.write(() -> JournalReader.open(heir), heir, heir, true);

        assertThat(status.get("state").asText()).isEqualTo("suspended");
        assertThat(status.get("positions").get("X").asInt()).isEqualTo(3);
        assertThat(status.get("workingOrders").elements().get(0).get("tag").asText())
                .isEqualTo("resting");
        assertThat(replay.isIdentical()).as("%s", replay).isTrue();
        assertThat(replay.warnings()).isEmpty();
        assertThat(replay.toJson().get("from").asLong()).isPositive();
        assertThat(summary.digest()).isEqualTo(replay.digest());
        assertThat(summary.fills()).isOne();
        assertThat(summary.positions().get("X")).isEqualByComparingTo("3");
    }

    @Test
    void shouldRecoverTheSuccessorFromItsSnapshot() throws IOException {
        QuoteRun run = new QuoteRun(heir, live -> live.follower(false));
        Json status = buy(run, heir, QUOTES).status();
        run.stop();

        assertThat(run.warnings).containsExactly("disconnected: the run is being recovered");
        assertThat(status.get("recovery").get("fromSeq").asLong()).isGreaterThan(QUOTES);
        List<String> columns = List.of(SnapshotRecoveryTest.fillsOf(heir).get(0).split(",", -1));
        assertThat(SnapshotRecoveryTest.fillsOf(heir).stream()
                        .skip(1)
                        .map(row -> row.split(",", -1)[columns.indexOf("quantity")]))
                .containsExactly("2", "3");
        assertThat(heir.resolve("orders.csv")).content().contains("resting,cancelled");
    }

    private static Live small(Live live) {
        return live.segmentSize(1 << 20).keepOrders(true);
    }

    /** Plays twenty quotes, with a command among them. */
    private static QuoteRun buy(QuoteRun run, Path folder, int from) {
        Json before = run.play(from, from + 10).status().get("positions");
        long working = run.status().get("workingOrderCount").asLong();
        Operator.of(folder).send(Json.of(Map.of("do", "buy")));
        return run.await(status -> status.get("workingOrderCount").asLong() > working
                        || !status.get("positions").equals(before))
                .play(from + 10, from + 20)
                .await(status -> !status.get("positions").equals(before));
    }
}

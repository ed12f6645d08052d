package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.engine.Predecessor;
import io.reprise.live.internal.follower.Pruner;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PruneTest {
    private static final int QUOTES = 60_000;
    private static final Instant LATER = Instant.parse("2200-01-01T00:00:00Z");
    private static Path suspended;
    private static List<String> uninterrupted;

    @TempDir
    Path folder;

    @BeforeAll
    static void runTwice(@TempDir Path shared) throws IOException {
        new QuoteRun(shared.resolve("whole"), live -> options(live).follower(false))
                .play(0, QUOTES + 1000)
                .stop();
        uninterrupted = SnapshotRecoveryTest.fillsOf(shared.resolve("whole"));
        suspended = shared.resolve("suspended");
        new QuoteRun(suspended, live -> options(live).keepOrders(true))
                .play(0, QUOTES)
                .awaitVerified()
                .suspend();
    }

    @Test
    void keepsWhatIsNeededToReplayFromTheTime() throws IOException {
        Path run = copy();
        SnapshotStore store = new SnapshotStore(run, warning -> {});
        Snapshot wanted = store.read(store.sequences().ceiling(45_000L));
        ReplayResult whole = Replay.of(run).run();

        Json result = Operator.of(run).prune(Times.instant(wanted.time()));

        ReplayResult pruned = Replay.of(run).run();
        assertThat(result.get("droppedRecords").asLong()).isGreaterThan(20_000);
        assertThat(result.get("from").asLong())
                .isEqualTo(store.sequences().first())
                .isEqualTo(pruned.toJson().get("from").asLong())
                .isLessThan(wanted.sequence());
        assertThat(pruned.isIdentical()).isTrue();
        assertThat(pruned.digest()).isEqualTo(whole.digest());
        assertThat(Operator.of(run)
                        .prune(Times.instant(wanted.time()))
                        .get("droppedRecords")
                        .asLong())
                .isZero();
    }

    @Test
    void leavesTwoSnapshotsSoThatTheRunSurvivesTheLossOfOne() throws IOException {
        Path run = copy();
        Operator.of(run).prune(LATER);
        SnapshotStore store = new SnapshotStore(run, warning -> {});
        store.delete(List.of(store.sequences().last()));

        new QuoteRun(run, live -> live.follower(false))
                .play(QUOTES, QUOTES + 1000)
                .stop();

        assertThat(SnapshotRecoveryTest.fillsOf(run)).isEqualTo(uninterrupted);
    }

    @Test
    void refusesToGoOnWithoutAnySnapshotAndChangesNothing() throws IOException {
        Path run = copy();
        Operator.of(run).prune(LATER);
        Path away = Files.move(run.resolve("snapshots"), folder.resolve("away"));

        assertThatThrownBy(() -> new QuoteRun(run, live -> live))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("pruned", "snapshots/");

        Files.move(away, run.resolve("snapshots"));
        assertThat(Replay.of(run).run().isIdentical()).isTrue();
    }

    @Test
    void dropsNothingIfASnapshotDoesNotReplayToTheNext() throws IOException {
        Path run = copy();
        SnapshotStore store = new SnapshotStore(run, warning -> {});
        Snapshot newest = store.read(store.sequences().last());
        byte[] otherState = store.read(store.sequences().first()).state();
        store.write(new Snapshot(newest.mark(), newest.time(), newest.lastOrder(), otherState));

        assertThatThrownBy(() -> Operator.of(run).prune(LATER))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("does not replay to the one at", "nothing was dropped");

        try (JournalReader journal = JournalReader.open(run)) {
            assertThat(journal.isPruned()).isFalse();
        }
    }

    @Test
    void givesWayToAnotherThatDropsMoreMeanwhile() throws IOException {
        Path run = copy();
        SnapshotStore store = new SnapshotStore(run, warning -> {});
        long time = store.read(store.sequences().ceiling(30_000L)).time();
        AtomicInteger asked = new AtomicInteger();
        Supplier<StrategyCode> code = () -> {
            if (asked.getAndIncrement() == 0) {
                Operator.of(run).prune(LATER);
            }
            return StrategyCode.of(RememberingStrategy.class);
        };

        new Pruner(run, code, warning -> {}).prune(time);

        assertThat(Replay.of(run).run().toJson().get("from").asLong()).isGreaterThan(35_000);
    }

    @Test
    void deletesWhatOneThatWasKilledLeftBehind() throws IOException {
        Path run = copy();
        Operator.of(run).prune(LATER);
        Path second = Path.of("journal", "00000002.segment");
        Files.copy(suspended.resolve(second), run.resolve(second));

        Operator.of(run).prune(LATER);

        assertThat(run.resolve(second)).doesNotExist();
    }

    @Test
    void isDoneByTheFollowerAsTheRunGoes() throws IOException {
        QuoteRun live = new QuoteRun(folder, run -> options(run).keep(Duration.ZERO));
        for (int from = 0; from < QUOTES; from += 20_000) {
            live.play(from, from + 20_000).awaitVerified();
        }
        live.await(status -> JournalReader.durableSequence(folder) >= QUOTES);
        live.play(QUOTES, QUOTES + 1000).awaitVerified().stop();

        assertThat(live.warnings).isEmpty();
        assertThat(Replay.of(folder).run().toJson().get("from").asLong()).isGreaterThan(20_000);
        assertThat(SnapshotRecoveryTest.fillsOf(folder)).isEqualTo(uninterrupted);
    }

    @Test
    void leavesWhatATakeOverNeeds() throws IOException {
        Path run = copy();
        long from = Operator.of(run).prune(LATER).get("from").asLong();
        Json position = Operator.of(run).status().get("positions");
        Path heir = folder.resolve("heir");

        QuoteRun next = new QuoteRun(heir, live -> live.takeOver(run).snapshotEvery(2000));
        Json status = next.awaitVerified().status();
        next.play(QUOTES, QUOTES + 1000).awaitVerified().stop();

        assertThat(next.warnings).isEmpty();
        assertThat(status.get("positions")).isEqualTo(position);
        assertThat(status.get("events").asLong()).isBetween(1000L, from);
        assertThat(Replay.of(heir).run().isIdentical()).isTrue();
        assertThat(SnapshotRecoveryTest.fillsOf(run))
                .isEqualTo(uninterrupted.subList(
                        0, SnapshotRecoveryTest.fillsOf(run).size()));
        TakeOverFixture.assertFinished(run);
    }

    @Test
    void leavesWhatIsNeededToBookTheRecordedDecisionsOfAStrategyThatDiverges() throws IOException {
        Path run = copy();
        Operator.of(run).prune(LATER);
        SnapshotStore store = new SnapshotStore(run, warning -> {});
        store.delete(List.of(store.sequences().last()));
        AtomicInteger asked = new AtomicInteger();
        Supplier<StrategyCode> code =
                () -> StrategyCode.of(asked.getAndIncrement() == 0 ? ProbeStrategy.class : RememberingStrategy.class);
        List<String> warnings = new ArrayList<>();

        try (RunDirectory directory = new RunDirectory(run, warning -> {})) {
            Predecessor.read(directory, code, warnings::add).close();
        }

        assertThat(warnings).last().asString().contains("cannot be replayed");
        try (JournalReader journal = JournalReader.open(run)) {
            journal.skipTo(store.read(store.sequences().last()).mark());
            Event last = journal.next();
            while (!journal.isFinished()) {
                last = journal.next();
            }
            assertThat(last.as(new RunClosedDecoder()).digest())
                    .isEqualTo(Replay.of(suspended).run().digest());
        }
    }

    private static Live options(Live live) {
        return live.strategy(StrategyCode.of(RememberingStrategy.class))
                .segmentSize(1 << 20)
                .snapshotEvery(5000);
    }

    private Path copy() throws IOException {
        Path run = folder.resolve("run");
        try (Stream<Path> files = Files.walk(suspended)) {
            for (Path file : files.toList()) {
                Files.copy(file, run.resolve(suspended.relativize(file)));
            }
        }
        return run;
    }
}

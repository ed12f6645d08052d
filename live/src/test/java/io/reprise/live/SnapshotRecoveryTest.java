package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agrona.IoUtil;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever becomes of its snapshots, a recovered run has the fills of one that was never interrupted. */
class SnapshotRecoveryTest {
    private static List<String> uninterrupted;

    @TempDir
    Path run;

    private SnapshotStore store;

    public static class Uncapturable extends RememberingStrategy {
        MessageDigest sha;
    }

    @BeforeAll
    static void runWithoutInterruption(@TempDir Path whole) throws IOException {
        new QuoteRun(whole, SnapshotRecoveryTest::options).play(0, 4000).stop();
        uninterrupted = fillsOf(whole);
        assertThat(uninterrupted).hasSizeGreaterThan(20);
    }

    /** Without the records' numbers and times, which a restart changes. */
    static List<String> fillsOf(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("fills.csv")).stream()
                .map(row -> row.split(",", 3)[2])
                .toList();
    }

    @BeforeEach
    void openStore() {
        store = new SnapshotStore(run, warning -> {});
    }

    @Test
    void beginsAtTheNewestSnapshot() throws IOException {
        long last = crashAfterTwoSnapshots();
        long newest = store.sequences().last();

        QuoteRun again = recoverAndFinish(newest);

        assertThat(again.status().get("recovery").get("events").asLong()).isEqualTo(last - newest);
        assertThat(again.warnings).noneMatch(line -> line.contains("snapshot"));
    }

    @Test
    void passesOverADamagedSnapshot() throws IOException {
        crashAfterTwoSnapshots();
        long newest = store.sequences().last();
        Files.write(run.resolve("snapshots/%018d.snapshot".formatted(newest)), new byte[100]);

        assertThat(recoverAndFinish(store.sequences().lower(newest)).warnings)
                .anyMatch(line -> line.endsWith("is passed over: it is damaged"));
    }

    @Test
    void passesOverOneOfAnotherHistoryAndDeletesOneThatIsAhead() throws IOException {
        crashAfterTwoSnapshots();
        Snapshot newest = store.read(store.sequences().last());
        long earlier = store.sequences().lower(newest.sequence());
        store.write(changed(newest, new JournalMark(newest.sequence(), 1), newest.state()));
        store.write(changed(newest, new JournalMark(1_000_000, newest.mark().hash()), newest.state()));

        recoverAndFinish(earlier);

        assertThat(store.sequences()).doesNotContain(1_000_000L);
    }

    @Test
    void passesOverOneAfterWhichTheRunDecidesDifferently() throws IOException {
        crashAfterTwoSnapshots();
        Snapshot newest = store.read(store.sequences().last());
        Snapshot earlier = store.read(store.sequences().lower(newest.sequence()));
        store.write(changed(newest, newest.mark(), earlier.state()));

        assertThat(recoverAndFinish(earlier.sequence()).warnings)
                .anyMatch(line -> line.contains("decides differently"));
    }

    @Test
    void goesBackToTheStartWhenNoneCanBeRestored() throws IOException {
        crashAfterTwoSnapshots();
        for (Snapshot each : store.read(store.sequences()).toList()) {
            store.write(changed(each, each.mark(), Arrays.copyOf(each.state(), 40)));
        }

        assertThatThrownBy(() -> new QuoteRun(run, live -> live.strategy(new RememberingStrategy())))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("move that file out of snapshots/");
        recoverAndFinish(0);
    }

    @Test
    void keepsAJournalThatHasLostItsFirstSegmentAndAllBesideIt() throws IOException {
        new QuoteRun(run, SnapshotRecoveryTest::options).play(0, 10).crash();
        new QuoteRun(run, SnapshotRecoveryTest::options).play(10, 20).crash();
        IoUtil.delete(run.resolve("strategy").toFile(), false);
        Files.delete(run.resolve("status"));
        Files.delete(JournalFormat.file(run));
        byte[] second = Files.readAllBytes(run.resolve("journal/00000002.segment"));

        assertThatThrownBy(() -> new QuoteRun(run, SnapshotRecoveryTest::options).stop())
                .isInstanceOf(JournalException.class);

        assertThat(run.resolve("journal/00000002.segment")).hasBinaryContent(second);
    }

    @Test
    void replaysNothingAfterASuspension() throws IOException {
        QuoteRun first =
                new QuoteRun(run, live -> options(live).snapshotEvery(1_000_000).keepOrders(true));
        first.play(0, 2350).suspend();
        Json suspended = first.status();

        QuoteRun again = recoverAndFinish(suspended.get("events").asLong());

        assertThat(suspended.get("snapshotSeq")).isEqualTo(suspended.get("events"));
        assertThat(again.status().get("recovery").get("events").asLong()).isZero();
    }

    @Test
    void namesAFieldThatCannotBeCapturedAndRecoversFromTheStart() throws IOException {
        UnaryOperator<Live> options = live -> options(live).strategy(StrategyCode.of(Uncapturable.class));
        QuoteRun first = new QuoteRun(run, options);
        assertThat(first.warnings).singleElement().asString().contains("sha", "takes no snapshots");
        first.play(0, 2350).crash();

        new QuoteRun(run, options).play(2350, 4000).stop();

        assertThat(store.sequences()).isEmpty();
        assertThat(fillsOf(run)).isEqualTo(uninterrupted);
    }

    /** Leaves records after the newest, and gives the last one's number. */
    private long crashAfterTwoSnapshots() {
        QuoteRun first = new QuoteRun(run, SnapshotRecoveryTest::options);
        first.play(0, 1000).await(status -> status.get("snapshotSeq").asLong() > 600);
        long before = first.status().get("events").asLong();
        first.play(1000, 2050).await(status -> status.get("snapshotSeq").asLong() > before + 600);
        first.play(2050, 2350).crash();
        return Replay.of(run).run().events();
    }

    private QuoteRun recoverAndFinish(long expectedFrom) throws IOException {
        QuoteRun again = new QuoteRun(run, SnapshotRecoveryTest::options);
        assertThat(again.status().get("recovery").get("fromSeq").asLong()).isEqualTo(expectedFrom);
        again.play(2350, 4000).stop();
        assertThat(fillsOf(run)).isEqualTo(uninterrupted);
        assertThat(Replay.of(run).run().isIdentical()).isTrue();
        return again;
    }

    private static Live options(Live live) {
        return live.strategy(StrategyCode.of(RememberingStrategy.class))
                .follower(false)
                .snapshotEvery(500);
    }

    private static Snapshot changed(Snapshot snapshot, JournalMark mark, byte[] state) {
        return new Snapshot(mark, snapshot.time(), snapshot.lastOrder(), state);
    }
}

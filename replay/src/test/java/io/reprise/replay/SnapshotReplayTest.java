package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a replay says with snapshots is held to what it says of the same journal with none. */
class SnapshotReplayTest {
    private static SnapshotRun original;
    private static SnapshotRun bare;

    private SnapshotRun run;

    @BeforeAll
    static void record(@TempDir Path folder) throws IOException {
        original = SnapshotRun.in(folder.resolve("original"));
        bare = original.copyTo(folder.resolve("bare"));
        bare.store().delete(bare.snapshots());
    }

    @BeforeEach
    void copy(@TempDir Path folder) throws IOException {
        run = original.copyTo(folder.resolve("run"));
    }

    @Test
    void shouldProveEverySnapshotAndLeaveOtherRunsAsTheyWere() {
        final ReplayResult result = run.replay().run();

        assertThat(result.isIdentical()).isTrue();
        assertThat(result.warnings()).isEmpty();
        assertThat(result.toJson().get("snapshotsProved").asInt())
                .isEqualTo(run.snapshots().size())
                .isEqualTo(11);
        assertThat(result.toJson().has("from")).isFalse();
        assertThat(result.toString()).contains("It proved 11 snapshots.");
        assertThat(bare.replay().run().toJson().keys())
                .containsExactly("identical", "finished", "events", "decisions", "digest");
    }

    @Test
    void shouldNameEachSnapshotThatFailsItsProof() throws IOException {
        run.damage(1);
        run.changeHistory(2);
        run.replaceState(4, run.read(3).state());

        final ReplayResult result = run.replay().run();

        assertThat(result.isIdentical()).isTrue();
        assertThat(List.of(result.snapshotsProved(), result.snapshotsFailed())).containsExactly(8, 3);
        assertThat(result.warnings())
                .satisfiesExactly(
                        line -> assertThat(line).contains(run.file(1).toString(), "damaged"),
                        line -> assertThat(line).contains(run.file(2).toString(), "another history"),
                        line -> assertThat(line).contains(run.file(4).toString(), "Counting.tally"));
    }

    @Test
    void shouldFoldManyFailuresIntoOneWarning() throws IOException {
        run.store().write(new Snapshot(new JournalMark(1_000_000, 0), 0, 0, new byte[0]));
        assertThat(run.replay().run().warnings()).singleElement().asString().contains("ahead of the journal");

        for (int index = 0; index < 5; index++) {
            run.damage(index);
        }
        assertThat(run.replay().run().warnings()).singleElement().asString().startsWith("6 snapshots");
    }

    @Test
    void shouldBeginAtTheLastSnapshotBeforeThePlaceAndCountTheWholeRun() {
        final ReplayResult whole = bare.replay().run();
        final Instant time = Times.instant(run.read(5).time());

        final ReplayResult late = run.replay().from(run.at(5) + 7).run();

        assertThat(late.toJson().get("from").asLong()).isEqualTo(run.at(5));
        assertThat(late.digest()).isEqualTo(run.digest());
        assertThat(late.decisions()).isEqualTo(whole.decisions());
        assertThat(late.snapshotsProved()).isEqualTo(5);
        assertThat(run.replay().from(run.at(5)).run().from()).isEqualTo(run.at(5));
        assertThat(run.replay().from(run.at(5) - 1).run().from()).isEqualTo(run.at(4));
        assertThat(run.replay().from(time).run().from()).isEqualTo(run.at(4));
        assertThat(run.replay().from(time.plusNanos(1)).run().from()).isEqualTo(run.at(5));
        assertThat(bare.replay().from(run.at(5)).run().toJson().get("from")).isEqualTo(Json.of(0));
    }

    @Test
    void shouldTakeFromWithUntilAndRefuseThemOutOfOrder() {
        final ReplayResult part = run.replay().from(run.at(2)).until(run.at(7)).run();
        assertThat(part.from()).isEqualTo(run.at(2));
        assertThat(part.state()).isEqualTo(bare.replay().until(run.at(7)).run().state());

        final Instant time = Times.instant(run.read(5).time());
        assertRefused(() -> run.replay().from(900).until(899).run(), "--from is after --until");
        assertRefused(
                () -> run.replay()
                        .from(time.plusSeconds(2))
                        .until(time.plusSeconds(1))
                        .run(),
                "after --until");
        assertRefused(() -> run.replay().from(1_000_000).run(), "--from is past the journal's last record");
        assertRefused(
                () -> run.replay().from(Instant.parse("2200-01-01T00:00:00Z")).run(), "--from is past");
    }

    @Test
    void shouldShowTheSameStateOnEachSideOfASnapshot() {
        for (int index : new int[] {2, 3}) {
            for (long until = run.at(index) - 1; until <= run.at(index) + 3; until++) {
                final ReplayResult near = run.replay().until(until).run();
                final ReplayResult far = bare.replay().until(until).run();

                assertThat(near.from()).isBetween(run.at(index - 1), run.at(index));
                assertThat(near.state()).isEqualTo(far.state());
                assertThat(near.digest()).isEqualTo(far.digest());
            }
        }
        final Instant time = Times.instant(run.read(9).time()).plusSeconds(10 * 86_400);
        final ReplayResult byTime = run.replay().until(time).run();
        assertThat(byTime.from()).isEqualTo(run.at(9));
        assertThat(byTime.state()).isEqualTo(bare.replay().until(time).run().state());
        assertThat(byTime.state().orElseThrow().get("plots").get("once").asInt())
                .isEqualTo(42);
    }

    @Test
    void shouldExplainOrdersAsFromTheStart() {
        for (long order : LongStream.rangeClosed(5, 13).toArray()) {
            final Explanation near = run.replay().explain(order);

            assertThat(near.replay().from()).isPositive();
            assertThat(near.toJson()).isEqualTo(bare.replay().explain(order).toJson());
        }
        final long last = Runs.records(run.folder(), "NewOrder").size();
        assertRefused(() -> run.replay().explain(999), "give an id from 1 to " + last);
        assertRefused(() -> run.replay().explain(0), "give an id from 1 to " + last);
    }

    @Test
    void shouldReadNeitherTheEarlyJournalNorOtherSnapshots() throws IOException {
        try (Stream<Path> files = Files.list(JournalFormat.directory(run.folder()))) {
            SnapshotRun.flipMiddleOf(files.sorted().findFirst().orElseThrow());
        }
        run.damage(0);
        assertThatThrownBy(() -> run.replay().run()).isInstanceOf(JournalException.class);

        final Explanation explanation = run.replay().explain(45);
        assertThat(explanation.toJson()).isEqualTo(bare.replay().explain(45).toJson());
        assertThat(explanation.replay().warnings()).isEmpty();
        try (Debugger near = run.replay().until(run.at(9) + 9).open();
                Debugger far = bare.replay().until(run.at(9) + 9).open()) {
            assertThat(near.nextOrder()).isNotEmpty().isEqualTo(far.nextOrder());
            assertThat(near.result().warnings()).isEmpty();
        }
    }

    @Test
    void shouldPassOverSnapshotsThatCannotBeUsed() throws IOException {
        run.damage(8);
        run.changeHistory(7);
        run.replaceState(6, new byte[] {1, 2, 3});

        final ReplayResult result =
                run.replay().from(run.at(8)).until(run.at(9)).run();

        assertThat(result.from()).isEqualTo(run.at(5));
        assertThat(result.warnings()).hasSize(3);
        assertThat(result.state())
                .isEqualTo(bare.replay().until(run.at(9)).run().state());
    }

    @Test
    void shouldGoBackToTheStartIfItDivergesAfterASnapshotThatItChose() throws IOException {
        run.replaceState(6, run.read(5).state());
        final long until = run.at(7) - 1;

        final ReplayResult result = run.replay().until(until).run();
        assertThat(result.toJson()).isEqualTo(bare.replay().until(until).run().toJson());
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .contains(run.file(6).toString(), "diverged");

        final long order = run.read(6).lastOrder() + 3;
        assertThat(run.replay().explain(order).toJson())
                .isEqualTo(bare.replay().explain(order).toJson());
        try (Debugger debugger = run.replay().until(run.at(6) + 1).open()) {
            debugger.runToEnd();
            assertThat(debugger.result().isIdentical()).isTrue();
            assertThat(debugger.result().digest()).isEqualTo(run.digest());
        }
        final ReplayResult chosen = run.replay().from(run.at(6)).run();
        assertThat(chosen.isIdentical()).isFalse();
        assertThat(chosen.toString()).contains("snapshot at record " + run.at(6) + ", which may be at fault");
    }

    @Test
    void shouldKeepChangedArgumentsAndCodeFromSnapshotsUnlessAsked() {
        assertThat(run.replay().arg("unread", 1).until(run.at(5) + 9).run().from())
                .isZero();
        assertThat(run.replay().arg("unread", 1).run().toJson().has("snapshotsProved"))
                .isFalse();
        assertRefused(() -> run.replay().arg("period", 11).from(run.at(5)).run(), "leave out --from or --arg");

        assertThat(given().until(run.at(5) + 9).run().from()).isZero();
        assertThat(given().run().snapshotsProved()).isZero();
        final ReplayResult asked = given().from(run.at(5)).run();
        assertThat(asked.from()).isEqualTo(run.at(5));
        assertThat(asked.digest()).isEqualTo(run.digest());
        assertThat(asked.snapshotsProved()).isZero();
        assertThat(asked.warnings()).singleElement().asString().contains("come from the run's own code");
    }

    @Test
    void shouldReplayAPrunedJournalFromItsOldestUsableSnapshot() throws IOException {
        run.pruneTo(6);

        final ReplayResult result = run.replay().run();
        assertThat(result.toJson().get("from").asLong()).isEqualTo(run.at(6));
        assertThat(result.digest()).isEqualTo(run.digest());
        assertThat(result.snapshotsProved()).isEqualTo(4);
        assertThat(given().until(run.at(9)).run().from()).isEqualTo(run.at(6));
        assertThat(run.replay().from(run.at(6)).run().from()).isEqualTo(run.at(6));
        assertThat(run.replay().explain(40).toJson())
                .isEqualTo(bare.replay().explain(40).toJson());

        run.replaceState(9, run.read(8).state());
        assertThat(run.replay().until(run.at(10) - 1).run().from()).isEqualTo(run.at(6));
        run.damage(6);
        assertThat(run.replay().run().from()).isEqualTo(run.at(7));
    }

    @Test
    void shouldSayWhatIsNotKnownOfAnOrderAtTheOldestSnapshotsInstant() {
        final Explanation explanation =
                run.pruneTo(6).replay().explain(run.read(6).lastOrder() + 1);

        assertThat(explanation.toJson().has("state")).isTrue();
        assertThat(explanation.replay().warnings()).anyMatch(line -> line.contains("logged"));
    }

    @Test
    void shouldRefuseWhatHasBeenPruned() {
        final Instant early = Times.instant(run.read(2).time());
        run.pruneTo(6);
        final String oldest = "oldest usable snapshot can be replayed, which is at record " + run.at(6);

        assertRefused(() -> run.replay().until(2).run(), oldest);
        assertRefused(() -> run.replay().until(run.at(6) - 1).run(), oldest);
        assertRefused(() -> run.replay().until(early).run(), oldest);
        assertRefused(() -> run.replay().from(run.at(6) - 1).run(), oldest);
        assertRefused(() -> run.replay().from(early).run(), oldest);
        assertRefused(() -> run.replay().explain(3), "order 3 cannot be explained");
        assertRefused(() -> run.replay().arg("period", 11).run(), "a pruned journal replays only from one");
        assertRefused(() -> Comparison.of(bare.folder(), run.folder()), "a comparison needs all of it");

        run.store().delete(run.snapshots());
        assertRefused(() -> run.replay().run(), "no snapshot from which to replay the rest is usable");
    }

    private Replay given() {
        return run.replay().strategy(new SnapshotRun.Counting());
    }

    private static void assertRefused(ThrowingCallable action, String text) {
        assertThatThrownBy(action).isInstanceOf(BadInputException.class).hasMessageContaining(text);
    }
}

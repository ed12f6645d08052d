package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.SafeToRunTwice;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The follower as a real process beside a run. */
class FollowerTest {
    @TempDir
    Path folder;

    /** Its orders differ from one process to another. */
    public static class Unrepeatable extends Strategy {
        @Override
        protected void onNext() {
            if (count() == 50) {
                instrument(0)
                        .toBuy(1)
                        .limit(1 + ProcessHandle.current().pid() % 5000 / 100.0)
                        .send();
            }
        }
    }

    public static class Writing extends RememberingStrategy {
        boolean tidy() {
            return new File("no such file").delete();
        }
    }

    @SafeToRunTwice
    public static class WritingSafely extends Writing {
        @Override
        protected void onLive() {
            System.out.println("VERIFIED 999999999");
        }
    }

    @Test
    void provesTheRunAndTakesItsSnapshotsThroughAKillAndARename() throws Exception {
        Path run = folder.resolve("run");
        QuoteRun live = new QuoteRun(
                run, options -> options.strategy(new WritingSafely()).snapshotEvery(1000));
        live.play(0, 2500).awaitVerified();
        assertThat(followers()).singleElement().satisfies(ProcessHandle::destroyForcibly);
        live.play(2500, 4500).awaitVerified();

        Path moved = Files.move(run, folder.resolve("moved"));
        live.follow(moved).play(4500, 6500).awaitVerified().stop();

        assertThat(followers()).isEmpty();
        assertThat(run).doesNotExist();
        assertThat(live.warnings).isEmpty();
        List<Long> taken = List.copyOf(new SnapshotStore(moved, live.warnings::add).sequences());
        assertThat(taken).hasSize(6);
        for (int i = 1; i < taken.size(); i++) {
            assertThat(taken.get(i) - taken.get(i - 1)).isBetween(1000L, 1005L);
        }
        ReplayResult replay = Replay.of(moved).run();
        assertThat(replay.isIdentical()).isTrue();
        assertThat(replay.warnings()).isEmpty();
    }

    @Test
    void namesTheFolderAsItIsNowInAWarning() throws Exception {
        Path run = folder.resolve("run");
        QuoteRun live = new QuoteRun(
                run,
                options -> options.strategy(new RememberingStrategy())
                        .snapshotEvery(500)
                        .keep(Duration.ZERO));
        Path moved = Files.move(run, folder.resolve("moved"));
        Path damaged = new SnapshotStore(moved, live.warnings::add).fileOf(1);
        Files.createDirectories(damaged.getParent());
        Files.write(damaged, new byte[100]);

        live.follow(moved).play(0, 600).awaitWarning("passed over").stop();

        assertThat(live.warnings).containsExactly("the snapshot " + damaged + " is passed over: it is damaged");
    }

    @Test
    void warnsOfADivergenceAndTheRunGoesOn() {
        QuoteRun live = new QuoteRun(folder, options -> options.strategy(StrategyCode.of(Unrepeatable.class)));

        live.play(0, 100).awaitWarning("the follower decided differently from the run on event");

        assertThat(live.status().get("verifiedSeq").asLong()).isLessThan(70);
        assertThat(live.status().get("workingOrderCount").asLong()).isOne();
        live.stop();
    }

    @Test
    void leavesTheSnapshotsToTheEngineIfANewInstanceIsUnlikeTheGivenOne() {
        RememberingStrategy given = new RememberingStrategy();
        given.size = 11;
        QuoteRun live = new QuoteRun(folder, options -> options.strategy(given).snapshotEvery(500));

        live.play(0, 1000).awaitWarning("not like the one that was given");

        live.await(status -> status.get("snapshotSeq").asLong() >= 1000);
        assertThat(live.status().get("verifiedSeq").asLong()).isZero();
        live.stop();
    }

    @Test
    void isNotGivenToAStrategyThatChangesFiles() {
        QuoteRun live = new QuoteRun(folder, options -> options.strategy(StrategyCode.of(Writing.class)));
        live.stop();

        assertThat(live.warnings.get(0))
                .contains("File.delete at FollowerTest.java:", "@SafeToRunTwice", "no follower");
    }

    @Test
    void isNeededToPruneAsTheRunGoes() {
        Path run = folder.resolve("run");

        assertThatThrownBy(() -> new QuoteRun(
                        run, options -> options.strategy(new Writing()).keep(Duration.ofDays(30))))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("--keep needs the follower");
        assertThat(run).doesNotExist();
    }

    private static List<ProcessHandle> followers() {
        return ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("FollowerMain"))
                .toList();
    }
}

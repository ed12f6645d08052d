package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.JournalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Puts the two folders back as a kill after each step of a take-over leaves them. The markers are written out here, since
 * later releases must read them too.
 */
class TakeOverKillTest extends TakeOverFixture {
    /** The last step that reached the disk. */
    enum Step {
        MARKED,
        JOURNAL_WRITTEN,
        READY,
        COMMITTED,
        UNMARKED
    }

    @ParameterizedTest
    @EnumSource
    void shouldLetExactlyOneRunGoOnAndFinishTheJobOnTheSameCommand(Step step) throws IOException {
        killAfter(step);

        if (step.compareTo(Step.COMMITTED) < 0) {
            assertRefused(keeper(heir(), live -> live), "did not complete its take-over");
            holds(keeper(run(), live -> live), 7).crash();
        } else {
            assertRefused(keeper(run(), live -> live), "taken over");
        }
        RunningLive next = holds(takeOver(live -> live), 7);
        holds(next.send("{\"do\": \"lift\", \"order\": 1}"), 10).stop();

        assertFinished(run());
        assertThat(heir().resolve("take-over.pending")).doesNotExist();
    }

    @Test
    void shouldAskWhereTheOldRunHasGoneIfThatDecidesIt() throws IOException {
        killAfter(Step.COMMITTED);
        Path moved = Files.move(run(), folder.resolve("moved"));

        assertRefused(takeOver(live -> live), "cut short", "--take-over");
        holds(keeper(heir(), live -> live.takeOver(moved)), 7).crash();
        assertFinished(moved);
        RunFolders.delete(moved);
        holds(keeper(heir(), live -> live.takeOver(moved)), 7).stop();
    }

    @Test
    void shouldNeverGoOnWithATakeOverThatAnotherHasOvertaken() throws IOException {
        killAfter(Step.READY);
        holds(keeper(folder.resolve("other"), live -> live.takeOver(run())), 7).crash();

        assertRefused(keeper(heir(), live -> live), "did not complete its take-over");
        assertRefused(takeOver(live -> live), "taken over", "other");
    }

    /** The successor warns in {@code onTakeOver}, when all of its journal but that warning is written. It is stopped there. */
    private void killAfter(Step step) throws IOException {
        serve();
        holding(live -> live).crash();
        Path killed = folder.resolve("killed");
        RunningLive cut = takeOver(live -> live.onWarning(warning -> {
            RunFolders.copy(heir(), killed);
            throw new JournalException("killed", 0, null);
        }));
        assertThatThrownBy(cut::end).hasMessageContaining("killed");
        Files.move(killed, heir());

        Path pending = heir().resolve("take-over.pending");
        Json marker = Json.parse(Files.readString(pending));
        if (step == Step.MARKED) {
            RunFolders.delete(heir().resolve("journal"));
            RunFolders.delete(heir().resolve("strategy"));
        }
        if (step.compareTo(Step.READY) >= 0) {
            Files.writeString(
                    pending,
                    "{\"version\": 1, \"takeOver\": %s, \"folder\": %s, \"predecessor\": %s, \"ready\": true}"
                            .formatted(marker.get("takeOver"), Json.of(run()), marker.get("predecessor")));
        }
        if (step.compareTo(Step.COMMITTED) >= 0) {
            Files.writeString(
                    run().resolve("successor.json"),
                    "{\"version\": 1, \"takeOver\": %s, \"folder\": %s, \"closed\": false}"
                            .formatted(marker.get("takeOver"), Json.of(heir())));
        }
        if (step == Step.UNMARKED) {
            Files.delete(pending);
        }
    }
}

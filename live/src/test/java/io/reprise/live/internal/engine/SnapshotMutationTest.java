package io.reprise.live.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.state.StateException;
import io.reprise.live.internal.engine.SeededJournal.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Leaves one saved field at a time out of a restore, and requires the snapshot property to fail for it. The property is
 * taken for a run that ends at the point of the restore, since an engine with half a linked list may never return from
 * its next input.
 */
class SnapshotMutationTest {
    /** @param fields those that the saved state has */
    @SuppressWarnings("ArrayRecordComponent")
    private record Trial(Plan plan, List<Event> journal, int place, byte[] saved, Set<String> fields) {
        boolean holds(Predicate<String> restored) {
            try {
                FollowedRun run = new FollowedRun(journal, plan.strategy().get()).restore(saved, place, restored);
                return run.graph().difference(saved).isEmpty();
            } catch (StateException unrestorable) {
                return false;
            }
        }
    }

    @Test
    void shouldFailWithoutAnySavedFieldButThoseListed() throws IOException {
        List<String> listed =
                Files.readAllLines(SavedLayoutTest.RESOURCES.resolve("fields-without-effect.txt")).stream()
                        .filter(line -> line.startsWith("io."))
                        .toList();
        List<Trial> trials = new ArrayList<>();
        SnapshotPlans.all()
                .forEach((name, plan) -> addTrials(
                        plan,
                        List.of("paper", "paper in steps", "worked", "exits", "terms", "successor")
                                .contains(name),
                        trials));
        Set<String> saved = new TreeSet<>();
        for (Trial trial : trials) {
            Predicate<String> unlisted = field -> {
                trial.fields().add(field);
                return !listed.contains(field);
            };
            assertThat(trial.holds(unlisted))
                    .withFailMessage(() -> "listed fields that a run needs: "
                            + listed.stream()
                                    .filter(field -> !trial.holds(other -> !other.equals(field)))
                                    .toList())
                    .isTrue();
            saved.addAll(trial.fields());
        }
        assertThat(saved).hasSizeGreaterThan(300).containsAll(listed);

        saved.removeIf(field -> listed.contains(field) || field.matches(".*\\.(EveryF|SnapshotPlans).*"));
        assertThat(saved.stream().filter(field -> !failsWithout(field, trials)).toList())
                .as(
                        "fields that no run needs: make each transient, use it in SnapshotPlans, or list it with the reason")
                .isEmpty();
    }

    /** The trial that fails goes first, since the next field is likely to be of the same class. */
    private static boolean failsWithout(String field, List<Trial> trials) {
        for (int i = 0; i < trials.size(); i++) {
            if (trials.get(i).fields().contains(field) && !trials.get(i).holds(other -> !other.equals(field))) {
                trials.add(0, trials.remove(i));
                return true;
            }
        }
        return false;
    }

    /** @param thorough whether to stop after the last record of each type, and not only twice */
    private static void addTrials(Plan plan, boolean thorough, List<Trial> trials) {
        List<Event> journal = SeededJournal.of(plan);
        Map<Integer, Integer> lastOfType = new HashMap<>();
        FollowedRun run = new FollowedRun(journal, plan.strategy().get());
        for (int i = run.place(); thorough && i < journal.size(); i++) {
            lastOfType.put(journal.get(i).type(), i);
        }
        SortedSet<Integer> places = new TreeSet<>();
        Stream.concat(lastOfType.values().stream(), Stream.of(journal.size() / 2, journal.size() - 9))
                .forEach(index -> places.add(FollowedRun.placeAfter(journal, index)));
        for (int place : places) {
            trials.add(
                    new Trial(plan, journal, place, run.followTo(place).graph().save(), new HashSet<>()));
        }
    }
}

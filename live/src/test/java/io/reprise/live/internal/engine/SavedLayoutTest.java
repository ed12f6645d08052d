package io.reprise.live.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.engine.SeededJournal.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** After pruning, a snapshot is the only record of a run's past, so every later release must read it. */
class SavedLayoutTest {
    static final Path RESOURCES = Path.of(System.getProperty("reprise.root"), "live/src/test/resources");
    private static final boolean RECORDING = Boolean.getBoolean("reprise.record");

    @Test
    void shouldSaveTheRecordedClassesAndFields() throws IOException {
        SortedSet<String> layout = new TreeSet<>();
        for (Plan plan : SnapshotPlans.all().values()) {
            List<Event> opening = SeededJournal.of(plan.lasting(0));
            layout.addAll(
                    new FollowedRun(opening, plan.strategy().get()).graph().layout());
        }
        Path file = RESOURCES.resolve("state-layout.txt");
        if (RECORDING) {
            Files.write(file, layout);
        }
        List<String> recorded = Files.readAllLines(file);

        assertThat(recorded.stream().filter(line -> !layout.contains(line)))
                .as("what saved states may name, and the code has lost; see docs/contributing.md")
                .isEmpty();
        assertThat(layout.stream().filter(line -> !recorded.contains(line)))
                .as("new state; record it with -Dreprise.record")
                .isEmpty();
    }

    /** The states were saved by another process, so this also shows that nothing in them depends on identity hashes. */
    @Test
    void shouldGoOnFromStatesOfFormat1() throws IOException {
        Path file = RESOURCES.resolve("state-1.zip");
        if (RECORDING && !Files.exists(file)) {
            record(file);
        }
        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.size()).isGreaterThan(10);
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Plan plan = SnapshotPlans.all().get(entry.getName());
                byte[] saved = zip.getInputStream(entry).readAllBytes();
                List<Event> journal = SeededJournal.of(plan);
                FollowedRun whole = new FollowedRun(journal, plan.strategy().get()).followTo(middleOf(journal));
                assertThat(whole.graph().difference(saved)).as(entry.getName()).isEmpty();
                String digest = whole.followTo(journal.size()).run().sequencer().digest();

                FollowedRun restored = new FollowedRun(journal, plan.strategy().get())
                        .restore(saved, middleOf(journal), field -> true);
                assertThat(restored.followTo(journal.size()).run().sequencer().digest())
                        .isEqualTo(digest);
            }
        }
    }

    /** The run of every indicator is left out, since each new indicator changes it. */
    private static void record(Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, Plan> named : SnapshotPlans.all().entrySet()) {
                if (!List.of("indicators", "paper without latency", "list", "auto", "any")
                        .contains(named.getKey())) {
                    List<Event> journal = SeededJournal.of(named.getValue());
                    FollowedRun run =
                            new FollowedRun(journal, named.getValue().strategy().get());
                    zip.putNextEntry(new ZipEntry(named.getKey()));
                    zip.write(run.followTo(middleOf(journal)).graph().save());
                }
            }
        }
    }

    /** By inputs, which a later release's notes do not move. */
    private static int middleOf(List<Event> journal) {
        int[] inputs = IntStream.range(0, journal.size())
                .filter(i -> journal.get(i).isInput())
                .toArray();
        return inputs[inputs.length / 2];
    }
}

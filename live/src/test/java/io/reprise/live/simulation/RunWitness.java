package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.RunJournal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Remembers all that the engine gave one run's journal, and what the journal promised, to hold the disk to that. */
final class RunWitness {
    /** The records, with those that have been pruned. */
    final List<Event> records = new ArrayList<>();

    /** Whether a take-over has read it without its strategy, and so cannot add the decisions that a crash kept from it. */
    boolean readWithoutCode;

    private final int generation;
    private final String folder;

    /** How many records a kill must leave. */
    private int committed;

    /** How many a power cut must leave. */
    private int synced;

    private boolean takenOver;

    /** @param generation how many runs came before it */
    RunWitness(int generation) {
        this.generation = generation;
        folder = "home/runs/" + generation;
    }

    int generation() {
        return generation;
    }

    Path folder(Path root) {
        return root.resolve(folder);
    }

    /** Whether the journal said that the run had begun. */
    boolean hasBegun() {
        return synced > 0;
    }

    void forget() {
        records.clear();
        committed = 0;
        synced = 0;
    }

    /** A successor relies on all of its records now, and may add the last ones. */
    void onTakenOver() {
        synced = takenOver ? synced : committed;
        takenOver = true;
    }

    /** The take-over had not reached the disk. */
    void onNotTakenOver() {
        takenOver = false;
    }

    /** Compares the end of the journal with what it was given, once no process is writing. Says whether it lost any. */
    boolean check(Path root, boolean powerFailed) {
        int found = read(root, Math.min(synced, committed));
        assertThat(found)
                .as("the records in %s after %s", folder, powerFailed ? "a power cut" : "its process ended")
                .isGreaterThanOrEqualTo(powerFailed ? synced : committed);
        boolean lost = found < committed;
        records.subList(found, records.size()).clear();
        committed = found;
        return lost;
    }

    /** Compares all that has not been pruned. */
    void checkWhole(Path root) {
        assertThat(read(root, 0)).as("the records in %s", folder).isEqualTo(records.size());
    }

    /** The same journal, watched. */
    RunJournal watch(RunJournal journal) {
        return new RunJournal() {
            @Override
            public void create(List<Event> opening) {
                forget();
                opening.forEach(record -> records.add(record.copy()));
                journal.create(opening);
                committed = records.size();
                synced = committed;
            }

            @Override
            public void resumeAfter(long sequence) {
                assertThat(sequence).as("the record after which it goes on").isEqualTo(records.size());
                journal.resumeAfter(sequence);
            }

            @Override
            public void appendAhead(Event event) {
                records.add(event.copy());
                journal.appendAhead(event);
            }

            @Override
            public void append(Event event) {
                records.add(event.copy());
                journal.append(event);
                committed = records.size();
            }

            @Override
            public void force() {
                journal.force();
                onSynced();
            }

            @Override
            public boolean hasRun() {
                return journal.hasRun();
            }

            @Override
            public JournalCursor recorded() {
                return journal.recorded();
            }

            @Override
            public SnapshotStore snapshots() {
                return journal.snapshots();
            }

            @Override
            public JournalMark mark() {
                return journal.mark();
            }

            @Override
            public boolean isNearlyFull() {
                return journal.isNearlyFull();
            }
        };
    }

    void onSynced() {
        committed = records.size();
        synced = committed;
    }

    /** Returns the number of the last record. It begins at the segment that has the given one, if that is kept. */
    private int read(Path root, long from) {
        try (JournalReader journal = JournalReader.open(folder(root))) {
            JournalMark pruned = journal.prunedThrough();
            journal.skipSegmentsBefore(Math.max(from, pruned == null ? 0 : pruned.sequence() + 1), Long.MIN_VALUE);
            for (Event found = journal.next(); found != null; found = journal.next()) {
                int index = (int) found.sequence() - 1;
                if (takenOver && index == records.size()) {
                    records.add(found.copy());
                }
                if (index >= records.size() || !Arrays.equals(bytes(found), bytes(records.get(index)))) {
                    throw new AssertionError("record " + found.sequence() + " in " + folder + " was never appended");
                }
            }
            return (int) journal.sequence();
        }
    }

    private static byte[] bytes(Event record) {
        byte[] bytes = new byte[record.length()];
        record.copyTo(bytes, 0);
        return bytes;
    }
}

package io.reprise.replay.internal;

import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Compares each snapshot that a replay passes with the replay's own state. */
final class SnapshotProof {
    private static final long NONE = Long.MAX_VALUE;

    private final RunSnapshots snapshots;
    private final JournalReader journal;
    private final Iterator<Long> later;
    private long due;
    private int proved;

    /** @param after the record at which the replay begins */
    SnapshotProof(RunSnapshots snapshots, long after, JournalReader journal) {
        this.snapshots = snapshots;
        this.journal = journal;
        later = snapshots.between(after + 1, NONE).iterator();
        advance();
    }

    int proved() {
        return proved;
    }

    /**
     * For an input or a note that has just been read, and is yet to be handled.
     *
     * @param state null within the opening records, where no snapshot is taken
     */
    void beforeRecord(long sequence, @Nullable ObjectGraph state) {
        for (; due < sequence; advance()) {
            prove(journal.markBefore(), state);
        }
    }

    /** For the journal's end. */
    void afterLastRecord(@Nullable ObjectGraph state) {
        for (; due != NONE; advance()) {
            prove(journal.mark(), state);
        }
    }

    private void prove(JournalMark here, @Nullable ObjectGraph state) {
        final Snapshot snapshot = snapshots.read(due);
        if (snapshot == null) {
            return;
        }
        if (due > here.sequence()) {
            snapshots.reject(due, "it is ahead of the journal, whose last record is " + here.sequence());
        } else if (state == null || !here.equals(snapshot.mark())) {
            snapshots.reject(due, RunSnapshots.OTHER_HISTORY);
        } else {
            compare(snapshot, state);
        }
    }

    private void compare(Snapshot snapshot, ObjectGraph state) {
        try {
            state.difference(snapshot.state())
                    .ifPresentOrElse(
                            field -> snapshots.reject(due, "it differs from the replay, in which " + field),
                            () -> proved++);
        } catch (StateException e) {
            snapshots.reject(due, e.getMessage());
        }
    }

    private void advance() {
        due = later.hasNext() ? later.next() : NONE;
    }
}

package io.reprise.live.internal;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.Predecessor;
import io.reprise.live.internal.engine.RunJournal;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/** The latest records of a run that nothing is writing. It starts from a snapshot's place, and so skips what is older. */
public final class RecentRecords implements Cursor {
    /** How many there are, unless a duration is asked for. */
    static final long DEFAULT_COUNT = 1_000_000;

    private final JournalCursor journal;
    private final long afterSequence;
    private final long fromTime;

    /** @param duration in nanoseconds before the last record; or 0 for {@link #DEFAULT_COUNT} records */
    public RecentRecords(RunJournal run, Predecessor old, long duration) {
        afterSequence = duration == 0 ? old.sequence() - DEFAULT_COUNT : 0;
        fromTime = duration == 0 || old.time() < Times.EARLIEST + duration ? Times.EARLIEST : old.time() - duration;
        journal = run.recorded();
        try {
            skip(run.snapshots());
        } catch (RuntimeException e) {
            journal.close();
            throw e;
        }
    }

    @Override
    public @Nullable Event next() {
        Event event = journal.next();
        while (event != null && (event.sequence() <= afterSequence || event.time() < fromTime)) {
            event = journal.next();
        }
        return event;
    }

    @Override
    public void close() {
        journal.close();
    }

    /** Goes to the latest snapshot before the wanted records or, if those have been pruned, to the oldest that is left. */
    private void skip(SnapshotStore snapshots) {
        final NavigableSet<Long> sequences = snapshots.sequences();
        final boolean byTime = fromTime != Times.EARLIEST;
        for (long sequence : (byTime ? sequences : sequences.headSet(afterSequence, true)).descendingSet()) {
            final Snapshot snapshot = snapshots.read(sequence);
            if (snapshot != null && (!byTime || snapshot.time() < fromTime) && journal.skipTo(snapshot.mark())) {
                return;
            }
        }
        if (journal.isPruned()) {
            for (long sequence : sequences) {
                final Snapshot snapshot = snapshots.read(sequence);
                if (snapshot != null && journal.skipTo(snapshot.mark())) {
                    return;
                }
            }
        }
    }
}

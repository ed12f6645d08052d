package io.reprise.live.internal.engine;

import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.spi.SnapshotStore;
import java.util.List;

/** A live run's journal. Every method throws {@link JournalException} if it cannot be read or written. */
public interface RunJournal extends EventLog {
    /** Whether there is a run to recover. */
    boolean hasRun();

    /** That run's records, from the first. */
    JournalCursor recorded();

    SnapshotStore snapshots();

    /** The place after the latest record that was appended. */
    JournalMark mark();

    /** Begins a new run. After a crash, the journal has all of these records, or no run. */
    void create(List<Event> opening);

    /** Goes on after the last record that was read. */
    void resumeAfter(long sequence);

    /** Appends a record that is kept only if the next one is. */
    void appendAhead(Event event);

    /** Waits until what has been appended would survive a power cut. */
    void force();

    /** Keeps any replay from giving the strategy this input, from which it has not returned. It never throws. */
    default void markAbandoned(long input) {}

    /** Whether the disk gives no more space, so that only the room for an orderly ending is left. It is cheap. */
    default boolean isNearlyFull() {
        return false;
    }

    /** What the journal takes on the disk, as of about a second ago. It is cheap. */
    default long bytesOnDisk() {
        return 0;
    }
}

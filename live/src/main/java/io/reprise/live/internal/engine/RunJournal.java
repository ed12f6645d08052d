package io.reprise.live.internal.engine;

import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A live run's journal. Every method throws {@link JournalException} if it cannot be read or written. */
public interface RunJournal extends EventLog {
    /** The records of the run that is to be recovered, or null if the run is new. */
    @Nullable
    Cursor recorded();

    /** Begins a new run. After a crash, {@link #recorded} has all of these records or is null. */
    void create(List<Event> opening);

    /** Goes on after the last record that was read. */
    void resumeAfter(long sequence);

    /** Appends a record that is kept only if the next one is. */
    void appendAhead(Event event);

    /** Waits until what has been appended would survive a power cut. */
    void force();

    /** Whether the disk gives no more space, so that only the room for an orderly ending is left. It is cheap. */
    default boolean isNearlyFull() {
        return false;
    }

    /** What the journal takes on the disk, as of about a second ago. It is cheap. */
    default long bytesOnDisk() {
        return 0;
    }
}

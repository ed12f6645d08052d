package io.reprise.replay.internal;

import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.Snapshot;

/** A position in a journal: just after the last record that is within both bounds. */
public record JournalPosition(long sequence, long time) {
    public boolean includes(Event event) {
        return event.sequence() <= sequence && event.time() <= time;
    }

    boolean includes(Snapshot snapshot) {
        return snapshot.sequence() <= sequence && snapshot.time() <= time;
    }
}

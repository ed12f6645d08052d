package io.reprise.replay.internal;

import io.reprise.core.spi.event.Event;

/** A place in a journal: after all the records that pass neither bound. */
public record JournalPosition(long sequence, long time) {
    public boolean includes(Event event) {
        return event.sequence() <= sequence && event.time() <= time;
    }
}

package io.reprise.core.spi.event;

import io.reprise.core.JournalException;

/** Where the sequencer puts every record, in order. */
public interface EventLog {
    /** A log that keeps nothing. */
    EventLog NONE = event -> {};

    /** @throws JournalException if the record cannot be kept, after which nothing more may be sent */
    void append(Event event);
}

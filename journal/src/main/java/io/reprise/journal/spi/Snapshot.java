package io.reprise.journal.spi;

import io.reprise.core.spi.event.JournalMark;

/**
 * A run's state at one place in its journal.
 *
 * @param time the engine time there
 * @param lastOrder the id of the latest order that had been made, or 0
 */
@SuppressWarnings("ArrayRecordComponent")
public record Snapshot(JournalMark mark, long time, long lastOrder, byte[] state) {
    /** The number of the last record that the state has taken in. */
    public long sequence() {
        return mark.sequence();
    }
}

package io.reprise.core.spi.event;

/** A journal's records, with a way to come back to a place without reading all that lies before it. */
public interface JournalCursor extends Cursor {
    /** The place after the latest record that was read. */
    JournalMark mark();

    /** The place before the latest record that was read. */
    JournalMark markBefore();

    /**
     * Moves forward so that the next record is the one after the mark.
     *
     * @return false, with the cursor where it was, if this journal does not have that place or that history
     */
    boolean skipTo(JournalMark mark);

    /** Whether records have been pruned, so that the journal cannot be read from its first record to its last. */
    boolean isPruned();

    /** The sequence number of the input from which the run's strategy never returned, or 0. */
    default long abandonedInput() {
        return 0;
    }
}

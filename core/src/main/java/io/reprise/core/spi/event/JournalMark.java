package io.reprise.core.spi.event;

/**
 * A place between two records of one journal. After a torn tail a journal grows past the same numbers with other
 * records, so a mark also names the history that led to it.
 *
 * @param sequence the number of the record before the place
 * @param hash of every record up to and including that one
 */
public record JournalMark(long sequence, long hash) {}

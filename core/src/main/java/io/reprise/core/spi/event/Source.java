package io.reprise.core.spi.event;

import java.util.List;

/** Market data that can be read any number of times. */
public interface Source {
    /** What the records' stream ids, from 0, stand for. */
    List<StreamInfo> streams();

    /**
     * The records whose source time is {@code from} or later, oldest first. Each one's {@link Event#time()} is its
     * source time. A stream's bars do not overlap: each starts at or after the end of the one before.
     */
    Cursor open(long from);
}

package io.reprise.core.spi.event;

import org.jspecify.annotations.Nullable;

/** Records, one after another: of a file, a table, a journal or a merge. */
public interface Cursor extends AutoCloseable {
    /** The next record, or null at the end. It is valid until the next call, and the caller may change it in place. */
    @Nullable
    Event next();

    /** The share that has been read, from 0 to 1, or NaN if that is unknown. */
    default double progress() {
        return Double.NaN;
    }

    @Override
    default void close() {}
}

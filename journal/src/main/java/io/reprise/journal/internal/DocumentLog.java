package io.reprise.journal.internal;

import java.io.IOException;

/** Where a journal's writer puts its documents. One thread uses it. */
public interface DocumentLog extends AutoCloseable {
    /**
     * Commits a document of records. If it throws, none of them is in the journal.
     *
     * @param sequence of its last record, as are the hash and the time
     */
    void commit(byte[] document, int length, long sequence, long hash, long time) throws IOException;

    /** Waits until all that has been committed is on the disk. */
    void force() throws IOException;

    @Override
    void close() throws IOException;
}

package io.reprise.journal.spi;

import io.reprise.journal.internal.ChronicleAppender;
import io.reprise.journal.internal.PlainAppender;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Appends documents to one segment's file, in Chronicle's framing. One thread appends at a time, and another may
 * allocate meanwhile.
 */
public interface SegmentAppender extends AutoCloseable {
    /** Chronicle Queue's own appender, on a mapped file. */
    Factory CHRONICLE = ChronicleAppender::create;

    /** Plain writes through a {@link FileChannel}, which work on any file system. */
    Factory PLAIN = PlainAppender::create;

    /** Makes the files of segments. */
    interface Factory {
        /** Makes the file, with its first document in it. */
        SegmentAppender create(Path file, byte[] firstDocument) throws IOException;
    }

    /** Has the disk set aside room for documents up to this position, so that appending them cannot fail for space. */
    void allocate(long size) throws IOException;

    /** @return the position after the document */
    long append(byte[] document, int length) throws IOException;

    /** The position after the latest document. */
    long position();

    /** Takes page faults ahead of the writer from now on, if there are any to take. */
    void pretouch();

    @Override
    void close() throws IOException;
}

package io.reprise.journal.internal;

import io.reprise.core.spi.event.ArrayBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.BitUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Finds the documents in a Chronicle queue's file, by plain reads. Chronicle's own tailer maps the file, and on a
 * damaged one it may wait, skip records, or fault the process; nor can it tell a hole from the end.
 *
 * <p>Each document lies at a multiple of four bytes, behind a word that holds its length in 30 bits, a bit for
 * Chronicle's own metadata, and a bit that stands alone until it is complete. A word of zero is the end.
 */
public final class QueueFile implements AutoCloseable {
    /** What lies at the current position. */
    public enum Found {
        DOCUMENT,
        /** Nothing has been committed here. */
        NOTHING,
        /** The file ends where it should not. */
        TRUNCATED,
        GARBAGE
    }

    private static final int NOT_COMPLETE = 1 << 31;
    private static final int METADATA = 1 << 30;
    private static final int LENGTH_MASK = METADATA - 1;
    private static final int WINDOW = 256 << 10;

    /** At the end of a growing file, a small read keeps each poll cheap. */
    private static final int FIRST_READ = 4 << 10;

    private final FileChannel channel;
    private final UnsafeBuffer window = new ArrayBuffer(FIRST_READ);
    private ByteBuffer windowBytes = ByteBuffer.wrap(window.byteArray());
    private long windowStart;
    private int windowLength;
    private int readAhead = FIRST_READ;
    private long position;
    private long afterDocument;
    private int length;

    public QueueFile(Path file) throws IOException {
        this(FileChannel.open(file, StandardOpenOption.READ));
    }

    private QueueFile(FileChannel channel) {
        this.channel = channel;
    }

    /** The same file from its start, even if its name has gone. Closing either closes both. */
    QueueFile again() {
        return new QueueFile(channel);
    }

    /** Skips Chronicle's metadata and says what follows. The position stays there until {@link #advance}. */
    public Found peek() throws IOException {
        while (load(position, 2 * Integer.BYTES)) {
            final int word = intAt(position);
            length = word & LENGTH_MASK;
            final boolean ours = intAt(position + Integer.BYTES) == DocumentFormat.MAGIC;
            if (word == NOT_COMPLETE || (word == 0 && !ours)) {
                return Found.NOTHING;
            }
            if (ours == ((word & METADATA) != 0)
                    || (word & NOT_COMPLETE) != 0
                    || length > DocumentFormat.MAX_BLOCK_LENGTH
                    || (ours && length <= DocumentFormat.HEADER_LENGTH)) {
                return Found.GARBAGE;
            }
            if (ours) {
                return load(position, Integer.BYTES + length) ? Found.DOCUMENT : Found.TRUNCATED;
            }
            position += framed(length);
        }
        return Found.TRUNCATED;
    }

    public void advance() {
        position += framed(length);
        afterDocument = position;
    }

    /** What a document takes in the file. */
    static int framed(int length) {
        return BitUtil.align(Integer.BYTES + length, Integer.BYTES);
    }

    /** Where the last document that was passed ends. */
    long afterDocument() {
        return afterDocument;
    }

    /** Drops what has been read, as a writer may since have added to it. */
    public void discardBuffer() {
        position = afterDocument;
        windowLength = 0;
        readAhead = FIRST_READ;
    }

    public UnsafeBuffer buffer() {
        return window;
    }

    /** Where the document that was found begins in {@link #buffer()}. */
    public int offset() {
        return (int) (position - windowStart) + Integer.BYTES;
    }

    public int length() {
        return length;
    }

    public long position() {
        return position;
    }

    /**
     * Whether a committed document with a later sequence number lies beyond the last one that was passed, which
     * makes this a hole and not the end. What a killed writer left of its open document is not committed.
     */
    public boolean hasDocumentAfter(long sequence) throws IOException {
        final int needed = Integer.BYTES + DocumentFormat.HEADER_LENGTH;
        readAhead = WINDOW;
        for (long at = afterDocument; load(at, needed); at += Integer.BYTES) {
            if (intAt(at + Integer.BYTES) == DocumentFormat.MAGIC
                    && intAt(at) > DocumentFormat.HEADER_LENGTH
                    && intAt(at) <= DocumentFormat.MAX_LENGTH
                    && window.getLong(
                                    (int) (at - windowStart) + Integer.BYTES + DocumentFormat.SEQUENCE_OFFSET,
                                    ByteOrder.LITTLE_ENDIAN)
                            > sequence) {
                return true;
            }
        }
        return false;
    }

    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private int intAt(long at) {
        return window.getInt((int) (at - windowStart), ByteOrder.LITTLE_ENDIAN);
    }

    /** Makes sure that the window holds these bytes. False if the file ends first. */
    private boolean load(long from, int count) throws IOException {
        if (from >= windowStart && from + count <= windowStart + windowLength) {
            return true;
        }
        final int wanted = Math.max(count, readAhead);
        if (wanted > window.capacity()) {
            window.wrap(new byte[wanted]);
            windowBytes = ByteBuffer.wrap(window.byteArray());
        }
        windowBytes.clear().limit(wanted);
        readAhead = Math.min(WINDOW, readAhead * 2);
        int read = 0;
        while (windowBytes.position() < count && read >= 0) {
            read = channel.read(windowBytes, from + windowBytes.position());
        }
        windowStart = from;
        windowLength = windowBytes.position();
        return windowLength >= count;
    }
}

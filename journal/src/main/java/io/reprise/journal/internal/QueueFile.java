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
 * Chronicle's own metadata, and a bit that is set until it is complete. A word of zero is the end.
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
    private final UnsafeBuffer window = new ArrayBuffer(WINDOW);
    private ByteBuffer windowBytes = ByteBuffer.wrap(window.byteArray());
    private long windowStart;
    private int windowLength;
    private int readAhead = FIRST_READ;
    private long position;
    private int length;

    public QueueFile(Path file) throws IOException {
        channel = FileChannel.open(file, StandardOpenOption.READ);
    }

    /** Skips Chronicle's metadata and says what follows. The position stays there until {@link #advance}. */
    public Found peek() throws IOException {
        while (load(position, 2 * Integer.BYTES)) {
            final int word = intAt(position);
            length = word & LENGTH_MASK;
            if (word == 0 || (word & NOT_COMPLETE) != 0) {
                return Found.NOTHING;
            }
            final boolean ours = intAt(position + Integer.BYTES) == DocumentFormat.MAGIC;
            if (ours == ((word & METADATA) != 0)
                    || length > DocumentFormat.MAX_LENGTH
                    || (ours && length <= DocumentFormat.HEADER_LENGTH)) {
                return Found.GARBAGE;
            }
            if (ours) {
                return load(position, Integer.BYTES + length) ? Found.DOCUMENT : Found.TRUNCATED;
            }
            advance();
        }
        return Found.TRUNCATED;
    }

    public void advance() {
        position += BitUtil.align(Integer.BYTES + length, Integer.BYTES);
    }

    /** Drops what has been read, as a writer may since have added to it. */
    public void discardBuffer() {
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
     * Whether a committed document with a later sequence number lies beyond the position, which makes this a hole and
     * not the end. What a killed writer left of its open document has no later number.
     */
    public boolean hasDocumentAfter(long sequence) throws IOException {
        final int needed = Integer.BYTES + DocumentFormat.HEADER_LENGTH;
        readAhead = WINDOW;
        for (long at = position + Integer.BYTES; load(at, needed); at += Integer.BYTES) {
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
        if (count > window.capacity()) {
            window.wrap(new byte[count]);
            windowBytes = ByteBuffer.wrap(window.byteArray());
        }
        windowBytes.clear().limit(Math.max(count, readAhead));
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

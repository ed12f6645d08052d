package io.reprise.journal.internal;

import io.reprise.journal.spi.SegmentAppender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * A segment that is being appended to, or is ready to be. One thread appends; another may allocate, force and, once the
 * first has moved on, close it. Nothing is appended beyond what has been allocated.
 */
final class OpenSegment implements AutoCloseable {
    /** Left free for the document that closes the segment, and for the zeros that tell a reader that no more follows. */
    private static final int CLOSING_BYTES = 128;

    private static final int ALLOCATION_STEP = 1 << 20;
    private static final int PAGE = 4096;

    final long number;

    /** The segment to roll to, once it is ready. */
    volatile @Nullable OpenSegment next;

    private final AtomicLong position = new AtomicLong();
    private final AtomicLong sequence = new AtomicLong();
    private final SegmentAppender appender;
    private final UninterruptibleFile file;
    private volatile long allocated;

    private OpenSegment(long number, SegmentAppender appender, UninterruptibleFile file) {
        this.number = number;
        this.appender = appender;
        this.file = file;
        allocated = appender.position();
        position.set(allocated);
    }

    /** Makes the file, with this much room. If it fails, it leaves none. */
    static OpenSegment create(JournalFiles files, long number, SegmentAppender.Factory appenders, long room)
            throws IOException {
        final Path path = files.segment(number);
        SegmentAppender appender = null;
        UninterruptibleFile file = null;
        try {
            appender = appenders.create(path, Boundary.FIRST.document(DocumentFormat.PREPARED));
            file = new UninterruptibleFile(path);
            final OpenSegment segment = new OpenSegment(number, appender, file);
            segment.allocate(room + CLOSING_BYTES);
            return segment;
        } catch (IOException e) {
            CloseHelper.quietCloseAll(appender, file);
            Files.deleteIfExists(path);
            throw e;
        }
    }

    long position() {
        return position.get();
    }

    /** Of the latest record in this segment or before it. */
    long sequence() {
        return sequence.get();
    }

    long allocated() {
        return allocated;
    }

    /** How many more bytes of documents fit. */
    long room() {
        return allocated - CLOSING_BYTES - position.get();
    }

    /** Allocates until there is this much room. If the disk gives out, what it gave is kept. */
    synchronized void allocate(long room) throws IOException {
        final long wanted = position.get() + room + CLOSING_BYTES;
        while (allocated < wanted) {
            final long size = Math.min(wanted, allocated + ALLOCATION_STEP);
            appender.allocate(size);
            allocated = size;
        }
    }

    void pretouch() {
        appender.pretouch();
    }

    void append(byte[] document, int length, long lastSequence) throws IOException {
        position.lazySet(appender.append(document, length));
        sequence.lazySet(lastSequence);
    }

    /** @param kind {@link DocumentFormat#START} or {@link DocumentFormat#END} */
    void append(long kind, Boundary boundary) throws IOException {
        final byte[] document = boundary.document(kind);
        append(document, document.length, boundary.sequence());
    }

    void force() throws IOException {
        file.force();
    }

    /** The size of the file once it is closed. */
    long closedSize() {
        return BitUtil.align(position.get() + Long.BYTES, PAGE);
    }

    /** Gives back the space that was not used. */
    @Override
    public void close() throws IOException {
        try (file) {
            appender.close();
            file.truncate(closedSize());
        }
    }
}

package io.reprise.journal.internal;

import io.reprise.journal.spi.SegmentAppender;
import java.io.IOException;

/** A backtest's journal: one segment, which is never rolled, compressed or synced unasked, as it can be made again. */
public final class SingleSegment implements DocumentLog {
    /** A backtest whose journal stays smaller than this ends before pretouching could pay. */
    private static final long UNTOUCHED_BYTES = 1 << 20;

    private static final long MIN_LEAD = 256 << 10;
    private static final long MAX_LEAD = 16 << 20;

    private final OpenSegment segment;
    private boolean pretouching;

    public SingleSegment(JournalFiles files) throws IOException {
        segment = OpenSegment.create(files, 1, SegmentAppender.CHRONICLE, MIN_LEAD);
        segment.append(DocumentFormat.START, Boundary.FIRST);
    }

    @Override
    public void commit(byte[] document, int length, long sequence, long hash, long time) throws IOException {
        final int needed = QueueFile.framed(length);
        final long lead = Math.min(segment.position(), MAX_LEAD);
        if (segment.room() < needed + lead) {
            try {
                segment.allocate(needed + lead + Math.max(MIN_LEAD, lead / 2));
            } catch (IOException full) {
                segment.allocate(needed);
            }
        }
        segment.append(document, length, sequence);
        if (!pretouching && segment.position() > UNTOUCHED_BYTES) {
            pretouching = true;
            segment.pretouch();
        }
    }

    @Override
    public void force() throws IOException {
        segment.force();
    }

    @Override
    public void close() throws IOException {
        segment.close();
    }
}

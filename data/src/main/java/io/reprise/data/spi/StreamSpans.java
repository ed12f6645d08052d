package io.reprise.data.spi;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * When each stream of a source has its first record and its last, as {@link #dateTime} gives them. Threads may share it
 * once it is filled.
 */
public final class StreamSpans {
    private final LongArrayList firsts = new LongArrayList();
    private final LongArrayList lasts = new LongArrayList();

    /** The latest answer that took reading, since a sweep's runs ask for one period in turn. */
    private volatile @Nullable Period latest;

    /** A source that learns its spans as it is made. */
    public interface Known extends Source {
        StreamSpans spans();
    }

    private record Period(long from, long to, StreamSpans spans) {}

    /** The time that gives a record its date: just before a bar's end, so that one which ends at midnight is of the day before. */
    public static long dateTime(Event record) {
        return record.startTime() < record.time() ? record.time() - 1 : record.time();
    }

    /** The spans of the records from one time to another. It reads them unless the source's known spans lie within those. */
    public static StreamSpans of(Source source, long from, long to) {
        final StreamSpans whole = source instanceof Known known ? known.spans() : null;
        if (whole == null) {
            return read(source, from, to);
        }
        if (whole.isWithin(from, to)) {
            return whole;
        }
        Period period = whole.latest;
        if (period == null || period.from != from || period.to != to) {
            period = new Period(from, to, read(source, from, to));
            whole.latest = period;
        }
        return period.spans;
    }

    public void add(Event record) {
        final int stream = record.stream();
        final long time = dateTime(record);
        while (firsts.size() <= stream) {
            firsts.addLong(Times.NEVER);
            lasts.addLong(Times.EARLIEST);
        }
        firsts.setLong(stream, Math.min(firsts.getLong(stream), time));
        lasts.setLong(stream, Math.max(lasts.getLong(stream), time));
    }

    /** {@link Times#NEVER} if the stream has no records. */
    public long first(int stream) {
        return stream < firsts.size() ? firsts.getLong(stream) : Times.NEVER;
    }

    /** {@link Times#EARLIEST} if the stream has no records. */
    public long last(int stream) {
        return stream < lasts.size() ? lasts.getLong(stream) : Times.EARLIEST;
    }

    private boolean isWithin(long from, long to) {
        for (int stream = 0; stream < firsts.size(); stream++) {
            if (first(stream) < from || last(stream) >= to) {
                return false;
            }
        }
        return true;
    }

    private static StreamSpans read(Source source, long from, long to) {
        final StreamSpans spans = new StreamSpans();
        try (Cursor records = source.open(from)) {
            for (Event record = records.next(); record != null && record.time() <= to; record = records.next()) {
                spans.add(record);
            }
        }
        return spans;
    }
}

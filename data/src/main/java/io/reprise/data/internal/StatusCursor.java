package io.reprise.data.internal;

import io.reprise.codecs.StreamStatusCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Sources;
import io.reprise.data.spi.StreamSpans;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run's merged records, with the changes of their streams' statuses among them. The merge shows where a part of one
 * stream begins and ends, because it reads each part one record ahead. A part of several streams is asked for its spans.
 */
public final class StatusCursor implements Cursor {
    private static final int NONE = -1;

    private final MergeCursor merge;
    private final StatusQueue changes;
    private final long to;

    /** For each part, its one stream while it has records left in the run; otherwise {@link #NONE}. */
    private final int[] streamOfPart;

    /** For each stream, how many of those parts it has, and the latest {@link StreamSpans#dateTime} of its other parts. */
    private final int[] openParts;

    private final long[] lasts;

    /** A record that has been read, and follows the changes that are ready. */
    private @Nullable Event waiting;

    /** Of the latest record that was given out. */
    private int part;

    private long instant = Times.EARLIEST;
    private long dateTime;

    /** See {@link Sources#openWithStatuses}. */
    public StatusCursor(MergedSource source, Config config, long from, long to, Consumer<Event> notBegun) {
        this.to = to;
        changes = new StatusQueue(source.streams().stream()
                .map(stream -> config.contract(stream.symbol()).recordDays(stream))
                .toList());
        streamOfPart = new int[source.parts().size()];
        openParts = new int[source.streams().size()];
        lasts = new long[openParts.length];
        Arrays.fill(streamOfPart, NONE);
        Arrays.fill(lasts, Times.EARLIEST);
        merge = source.merge(from);
        try {
            waiting = merge.next();
            if (waiting != null && waiting.time() <= to) {
                plan(waiting, readSpans(source, from), notBegun);
            }
        } catch (RuntimeException e) {
            merge.close();
            throw e;
        }
    }

    @Override
    public @Nullable Event next() {
        if (waiting != null) {
            return changeOr(waiting);
        }
        final Event record = merge.next();
        if (record == null) {
            return null;
        }
        if (streamOfPart[part] != NONE && !isInRun(merge.head(part))) {
            closePart();
        }
        if (record.time() >= changes.due() && record.time() > instant && record.time() <= to) {
            changes.release(record);
            waiting = record;
            return changeOr(record);
        }
        return take(record);
    }

    @Override
    public double progress() {
        return merge.progress();
    }

    @Override
    public void close() {
        merge.close();
    }

    /** Notes what is known of each stream's end, and gives the {@link StreamSpans#dateTime} of its first record. */
    private long[] readSpans(MergedSource source, long from) {
        final long[] firsts = new long[lasts.length];
        Arrays.fill(firsts, Times.NEVER);
        for (int i = 0; i < streamOfPart.length; i++) {
            final Source each = source.parts().get(i);
            final Event head = merge.head(i);
            if (head == null || head.time() > to) {
                continue;
            }
            if (each.streams().size() == 1) {
                final int stream = source.streamId(i, 0);
                firsts[stream] = Math.min(firsts[stream], StreamSpans.dateTime(head));
                streamOfPart[i] = stream;
                openParts[stream]++;
                continue;
            }
            final StreamSpans spans =
                    StreamSpans.of(each instanceof InstantOrder.BarsFirst sorted ? sorted.original() : each, from, to);
            for (int own = 0; own < each.streams().size(); own++) {
                final int stream = source.streamId(i, own);
                firsts[stream] = Math.min(firsts[stream], spans.first(own));
                lasts[stream] = Math.max(lasts[stream], spans.last(own));
            }
        }
        return firsts;
    }

    private void plan(Event first, long[] firsts, Consumer<Event> notBegun) {
        final long firstDate = changes.dateOf(first.stream(), StreamSpans.dateTime(first));
        for (int stream = 0; stream < firsts.length; stream++) {
            if (firsts[stream] == Times.NEVER) {
                notBegun.accept(StatusQueue.encode(stream, StreamStatusCode.NOT_BEGUN));
                continue;
            }
            if (firsts[stream] > first.time() && changes.dateOf(stream, firsts[stream]) > firstDate) {
                notBegun.accept(StatusQueue.encode(stream, StreamStatusCode.NOT_BEGUN));
                changes.begin(stream, firsts[stream]);
            }
            if (openParts[stream] == 0) {
                changes.end(stream, lasts[stream]);
            }
        }
    }

    private boolean isInRun(@Nullable Event record) {
        return record != null && record.time() <= to;
    }

    private void closePart() {
        final int stream = streamOfPart[part];
        streamOfPart[part] = NONE;
        lasts[stream] = Math.max(lasts[stream], dateTime);
        if (--openParts[stream] == 0) {
            changes.end(stream, lasts[stream]);
        }
    }

    private Event changeOr(Event record) {
        final Event change = changes.poll(instant, record.time());
        if (change != null) {
            return change;
        }
        waiting = null;
        return take(record);
    }

    private Event take(Event record) {
        part = merge.winner();
        instant = record.time();
        dateTime = StreamSpans.dateTime(record);
        return record;
    }
}

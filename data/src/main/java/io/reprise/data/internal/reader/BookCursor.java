package io.reprise.data.internal.reader;

import io.reprise.codecs.Bool;
import io.reprise.codecs.DepthEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Gathers the changes of one moment into one record. A row that begins a snapshot begins a record, which clears the book. */
final class BookCursor extends RowCursor {
    private static final int MAX_LEVELS = 4_096;

    private final DepthEncoder depth = new DepthEncoder();
    private long previousTime = Times.EARLIEST;
    private boolean inSnapshot;

    BookCursor(RowReader rows, RowIssues issues) {
        super(rows, Layout.LEVELS, issues);
    }

    @Override
    public @Nullable Event next() {
        ParsedRow row = take();
        if (row == null) {
            return null;
        }
        if (row.is(ParsedRow.TRADE)) {
            inSnapshot = false;
            return trade(row);
        }
        final long time = row.time;
        writer.begin(depth, MAX_LEVELS * DepthEncoder.LevelsEncoder.sbeBlockLength());
        final DepthEncoder.LevelsEncoder levels = depth.sourceTime(time)
                .snapshot(beginsSnapshot(row) ? Bool.TRUE : Bool.FALSE)
                .levelsCount(MAX_LEVELS);
        previousTime = time;
        for (int count = 1; row != null; count++) {
            row.put(Layout.PRICE, levels.next().side(row.side()).price());
            row.put(Layout.SIZE, levels.size());
            inSnapshot = row.is(ParsedRow.SNAPSHOT);
            final ParsedRow next = peek();
            final boolean joins =
                    next != null && next.time == time && !next.is(ParsedRow.TRADE) && !beginsSnapshot(next);
            row = joins && count < MAX_LEVELS ? take() : null;
        }
        levels.resetCountToIndex();
        return writer.finish(depth, time);
    }

    private boolean beginsSnapshot(ParsedRow row) {
        return row.is(ParsedRow.SNAPSHOT) && (!inSnapshot || row.time != previousTime);
    }
}

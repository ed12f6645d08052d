package io.reprise.data.internal.reader;

import io.reprise.codecs.RowEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Rows of named values. A row with only a date, or with its period's start, becomes known when the period ends. */
final class SeriesCursor extends RowCursor {
    private final RowEncoder record = new RowEncoder();
    private final BarTimes times;
    private long previous = Times.EARLIEST;

    SeriesCursor(RowReader rows, Layout layout, BarTimes times, RowIssues issues) {
        super(rows, layout.values.length, issues);
        this.times = times;
    }

    @Override
    public @Nullable Event next() {
        final ParsedRow row = take();
        if (row == null) {
            return null;
        }
        ParsedRow next = peek();
        for (; next != null && next.time == row.time && next.hasValuesOf(row); next = peek()) {
            issues.add(RowIssues.Issue.REPEAT, next.place);
            drop();
        }
        final boolean shared = next != null && next.time == row.time;
        if (next != null && shared) {
            issues.add(RowIssues.Issue.SAME_TIME, next.place);
        }
        final boolean period = times.stampsStart || (times.spacing.isDaily() && DateParser.isDate(row.local));
        previous = Math.max(previous, period ? times.end(row, shared ? null : next) : row.time);

        final int count = row.mantissas.length;
        writer.begin(record, count * RowEncoder.CellsEncoder.sbeBlockLength());
        final RowEncoder.CellsEncoder cells = record.sourceTime(previous).cellsCount(count);
        for (int i = 0; i < count; i++) {
            row.put(i, cells.next().value());
        }
        return writer.finish(record, previous);
    }
}

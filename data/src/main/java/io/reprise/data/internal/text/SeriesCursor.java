package io.reprise.data.internal.text;

import io.reprise.codecs.RowEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Rows of named values. One with only a date is known at the end of that date, or of its period if it stamps the start. */
final class SeriesCursor extends RowCursor {
    private final RowEncoder record = new RowEncoder();
    private final Periods periods;
    private long previous = Times.DAWN;

    SeriesCursor(Rows rows, Layout layout, Periods periods, Tally tally) {
        super(rows, layout.values.length, tally);
        this.periods = periods;
    }

    @Override
    public @Nullable Event next() {
        final Row row = take();
        if (row == null) {
            return null;
        }
        Row next = peek();
        for (; next != null && next.time == row.time && next.hasValuesOf(row); next = peek()) {
            tally.add(Tally.Oddity.REPEAT, next.place);
            drop();
        }
        final boolean shared = next != null && next.time == row.time;
        if (next != null && shared) {
            tally.add(Tally.Oddity.SAME_TIME, next.place);
        }
        final boolean period = periods.stampsStart || (periods.cadence.isDaily() && Cadence.isDate(row.local));
        previous = Math.max(previous, period ? periods.end(row, shared ? null : next) : row.time);

        final int count = row.mantissas.length;
        writer.begin(record, count * RowEncoder.CellsEncoder.sbeBlockLength());
        final RowEncoder.CellsEncoder cells = record.sourceTime(previous).cellsCount(count);
        for (int i = 0; i < count; i++) {
            row.put(i, cells.next().value());
        }
        return writer.finish(record, previous);
    }
}

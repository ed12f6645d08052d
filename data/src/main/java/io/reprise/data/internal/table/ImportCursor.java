package io.reprise.data.internal.table;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.CsvValues;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A table's records with those of new data that it lacks, by time. Records of one instant are matched in order, so that
 * equal ticks are neither doubled nor lost. It owns neither cursor.
 */
final class ImportCursor implements Cursor {
    private final Cursor table;
    private final Cursor data;
    private final Function<String, BadInputException> refusal;
    private final CsvValues cells = new CsvValues();
    private final StringBuilder ours = new StringBuilder();
    private final StringBuilder theirs = new StringBuilder();

    private final BarEncoder trimmed = new BarEncoder();
    private @Nullable Event old;
    private @Nullable Event fresh;
    private boolean tookOld = true;
    private boolean tookFresh = true;
    private long barEnd = Times.EARLIEST;

    ImportCursor(Cursor table, Cursor data, Function<String, BadInputException> refusal) {
        this.table = table;
        this.data = data;
        this.refusal = refusal;
    }

    @Override
    public @Nullable Event next() {
        old = tookOld ? table.next() : old;
        fresh = tookFresh ? data.next() : fresh;
        tookOld = old != null && (fresh == null || old.time() <= fresh.time());
        tookFresh = fresh != null && (old == null || !tookOld || (old.time() == fresh.time() && matches(old, fresh)));
        final Event event = tookOld ? old : fresh;
        if (event != null && event.type() == BarDecoder.TEMPLATE_ID) {
            trimOverlap(event);
        }
        return event;
    }

    /** Whether the last record was one that the table lacks. */
    boolean isNew() {
        return !tookOld;
    }

    boolean isPastTable() {
        return old == null;
    }

    boolean isPastData() {
        return fresh == null;
    }

    private boolean matches(Event stored, Event given) {
        if (stored.type() != given.type()) {
            return false;
        }
        ours.setLength(0);
        theirs.setLength(0);
        final boolean same = cells.append(ours, stored).compareTo(cells.append(theirs, given)) == 0;
        if (!same && (stored.type() == BarDecoder.TEMPLATE_ID || stored.type() == RowDecoder.TEMPLATE_ID)) {
            throw refusal.apply("at " + Times.format(stored.time()) + " it has " + ours.substring(1)
                    + " where the new data has " + theirs.substring(1));
        }
        return same;
    }

    /** A file's first bar was read without the one before it and may overlap it a little, so its start is moved. */
    private void trimOverlap(Event event) {
        final long start = event.startTime();
        if (start < barEnd) {
            if (barEnd - start > event.time() - barEnd) {
                throw refusal.apply("its bars and the new ones overlap at " + Times.format(barEnd)
                        + ", as if read with another --zone or --stamp");
            }
            trimmed.wrap(event.buffer(), event.offset() + Event.HEADER_LENGTH).start(barEnd);
        }
        barEnd = event.time();
    }
}

package io.reprise.data.internal.text;

import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import org.jspecify.annotations.Nullable;

/** Makes records of one symbol's rows, which must be oldest first. It sees one row ahead. */
abstract class RowCursor implements Cursor {
    final EventWriter writer = new EventWriter();
    final Tally tally;
    private final Rows rows;
    private final TradeEncoder trade = new TradeEncoder();
    private Row current;
    private Row ahead;
    private boolean started;
    private boolean more;

    RowCursor(Rows rows, int values, Tally tally) {
        this.rows = rows;
        this.tally = tally;
        current = new Row(values);
        ahead = new Row(values);
    }

    /** The next row, which is valid until the next call; or null. */
    final @Nullable Row take() {
        if (!started) {
            started = true;
            more = rows.next(ahead);
        }
        if (!more) {
            return null;
        }
        final Row taken = ahead;
        ahead = current;
        current = taken;
        drop();
        return taken;
    }

    /** The row after the one last taken, or null. */
    final @Nullable Row peek() {
        return more ? ahead : null;
    }

    /** Passes over the row that {@link #peek} gives. */
    final void drop() {
        more = rows.next(ahead);
        if (more && ahead.time < current.time) {
            throw tally.refuse(
                    ahead.place,
                    "the time is before that of the row above; a long file is read as it"
                            + " comes, so sort it, or use `" + Shell.command("data", "import") + "`, which does");
        }
    }

    final Event trade(Row row) {
        writer.begin(trade).sourceTime(row.time).aggressor(row.side());
        row.put(Row.PRICE, trade.price());
        row.put(Row.SIZE, trade.size());
        return writer.finish(trade, row.time);
    }

    @Override
    public final double progress() {
        return rows.progress();
    }

    @Override
    public final void close() {
        rows.close();
    }
}

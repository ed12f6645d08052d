package io.reprise.data.internal.reader;

import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import org.jspecify.annotations.Nullable;

/** Makes records of one symbol's rows, which must be oldest first. It sees one row ahead. */
abstract class RowCursor implements Cursor {
    final EventWriter writer = new EventWriter();
    final RowIssues issues;
    private final RowReader rows;
    private final TradeEncoder trade = new TradeEncoder();
    private ParsedRow current;
    private ParsedRow ahead;
    private boolean started;
    private boolean more;

    RowCursor(RowReader rows, int values, RowIssues issues) {
        this.rows = rows;
        this.issues = issues;
        current = new ParsedRow(values);
        ahead = new ParsedRow(values);
    }

    /** The next row, which is valid until the next call; or null. */
    final @Nullable ParsedRow take() {
        if (!started) {
            started = true;
            more = rows.next(ahead);
        }
        if (!more) {
            return null;
        }
        final ParsedRow taken = ahead;
        ahead = current;
        current = taken;
        drop();
        return taken;
    }

    /** The row after the one last taken, or null. */
    final @Nullable ParsedRow peek() {
        return more ? ahead : null;
    }

    /** Passes over the row that {@link #peek} gives. */
    final void drop() {
        more = rows.next(ahead);
        if (more && ahead.time < current.time) {
            throw issues.refuse(
                    ahead.place,
                    "the time is before that of the row above; a long file is read as it"
                            + " comes, so sort it, or use `" + Shell.command("data", "import") + "`, which does");
        }
    }

    final Event trade(ParsedRow row) {
        writer.begin(trade).sourceTime(row.time).aggressor(row.side());
        row.put(Layout.PRICE, trade.price());
        row.put(Layout.SIZE, trade.size());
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

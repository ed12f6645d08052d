package io.reprise.data.internal;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** A cursor that reads from another, and closes it. */
public abstract class FilterCursor implements Cursor {
    protected final Cursor in;

    protected FilterCursor(Cursor in) {
        this.in = in;
    }

    /** Seeks by reading: drops the records before a time. */
    public static Cursor seek(Cursor records, long from) {
        if (from == Times.EARLIEST) {
            return records;
        }
        return new FilterCursor(records) {
            @Override
            public @Nullable Event next() {
                Event event;
                do {
                    event = in.next();
                } while (event != null && event.time() < from);
                return event;
            }
        };
    }

    @Override
    public final double progress() {
        return in.progress();
    }

    @Override
    public void close() {
        in.close();
    }
}

package io.reprise.data.spi;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Seeks by reading: drops the records before a time. */
public final class SeekingCursor extends FilterCursor {
    private final long from;

    private SeekingCursor(Cursor in, long from) {
        super(in);
        this.from = from;
    }

    public static Cursor of(Cursor in, long from) {
        return from == Times.DAWN ? in : new SeekingCursor(in, from);
    }

    @Override
    public @Nullable Event next() {
        Event event;
        do {
            event = in.next();
        } while (event != null && event.time() < from);
        return event;
    }
}

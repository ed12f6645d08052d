package io.reprise.data.spi;

import io.reprise.core.spi.event.Cursor;

/** A cursor that draws on another, which it owns. */
public abstract class FilterCursor implements Cursor {
    protected final Cursor in;

    protected FilterCursor(Cursor in) {
        this.in = in;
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

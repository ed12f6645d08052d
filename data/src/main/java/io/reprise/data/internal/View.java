package io.reprise.data.internal;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import java.util.List;
import java.util.function.LongFunction;

/** A source made of its parts. */
public record View(List<StreamInfo> streams, LongFunction<Cursor> opener) implements Source {
    @Override
    public Cursor open(long from) {
        return opener.apply(from);
    }
}

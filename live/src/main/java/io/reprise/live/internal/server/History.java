package io.reprise.live.internal.server;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Data that was played before a run came. It is read a little at a time, so that the other runs do not wait for it. */
final class History implements AutoCloseable {
    private static final int RECORDS_PER_STEP = 256;

    private final Cursor past;
    private final LongSupplier playedThrough;
    private @Nullable Event next;

    History(Cursor past, LongSupplier playedThrough) {
        this.past = past;
        this.playedThrough = playedThrough;
        next = past.next();
    }

    /** Says whether the reader now has all that has been played. */
    boolean readSome(Consumer<Event> reader) {
        for (int records = 0; next != null && next.time() <= playedThrough.getAsLong(); next = past.next()) {
            if (records++ == RECORDS_PER_STEP) {
                return false;
            }
            reader.accept(next);
        }
        return true;
    }

    @Override
    public void close() {
        past.close();
    }
}

package io.reprise.live.internal.server;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.live.spi.ServerSettings;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The server's data, played an instant at a time at the pace that was asked for. */
public final class Playback implements AutoCloseable {
    /** After a pause, no more than this is made up in a burst. */
    private static final long MAX_LAG = Times.SECOND / 20;

    private final ServerSettings settings;
    private final Cursor data;
    private final long start;
    private @Nullable Event next;
    private long now;
    private long playedThrough = Times.EARLIEST;
    private boolean started;
    private long dueAt;

    public Playback(ServerSettings settings) {
        this.settings = settings;
        data = settings.data().open(Times.EARLIEST);
        next = data.next();
        if (next == null) {
            data.close();
            throw new BadInputException("there is no data to serve; check the files given with --data");
        }
        start = next.startTime();
        now = start;
    }

    public long now() {
        return now;
    }

    /** When, by the ticks, the next instant is to be played. */
    public long dueAt() {
        return dueAt;
    }

    public boolean hasEnded() {
        return next == null;
    }

    /** Where the data of a new run would begin. */
    long opening(long backfill) {
        return started && Times.plus(start, backfill) < now ? now - backfill : start;
    }

    /**
     * The data that precedes a new run, or null if there is none to read. For the server's first run the start of the data
     * serves as history, and goes to the reader at once.
     */
    @Nullable
    History history(long backfill, Consumer<Event> reader) {
        final boolean first = !started;
        started = true;
        if (backfill == 0) {
            return null;
        }
        if (!first) {
            return new History(settings.data().open(opening(backfill)), () -> playedThrough);
        }
        for (; next != null && next.time() <= Times.plus(start, backfill); next = data.next()) {
            now = next.time();
            playedThrough = now;
            reader.accept(next);
        }
        return null;
    }

    /** Plays the next instant if there is one and its time has come, and says whether it did. */
    public boolean play(ObjLongConsumer<Event> reader, long ticks) {
        if (next == null) {
            return false;
        }
        dueAt = dueAt == 0 ? ticks : Math.max(dueAt, ticks - MAX_LAG);
        if (ticks < dueAt) {
            return false;
        }
        now = next.time();
        playedThrough = now;
        int records = 0;
        for (; next != null && next.time() <= now; next = data.next()) {
            reader.accept(next, now);
            records++;
        }
        if (settings.rate() > 0) {
            dueAt = Times.plus(dueAt, (long) (records * (Times.SECOND / settings.rate())));
        } else if (settings.speed() > 0 && next != null) {
            dueAt = Times.plus(dueAt, (long) ((next.time() - now) / settings.speed()));
        }
        return true;
    }

    @Override
    public void close() {
        data.close();
    }
}

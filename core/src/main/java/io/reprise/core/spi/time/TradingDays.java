package io.reprise.core.spi.time;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * An instrument's calendar. A trading date, in days from 1970, is the local date on which its session closes. With no
 * session, it runs from midnight to midnight.
 */
public final class TradingDays {
    private final ZoneClock clock;
    private final boolean hasSession;

    /** From the midnight that begins the trading date; negative if the session opens the evening before. */
    private final long opens;

    private final long closes;

    public TradingDays(ZoneId zone, @Nullable TradingSession session) {
        clock = ZoneClock.of(zone);
        hasSession = session != null;
        final long open = session == null ? 0 : session.open().toNanoOfDay();
        final long close = session == null ? 0 : session.close().toNanoOfDay();
        closes = close == 0 ? Times.DAY : close;
        opens = open < closes ? open : open - Times.DAY;
    }

    public boolean hasSession() {
        return hasSession;
    }

    public ZoneClock clock() {
        return clock;
    }

    /** The trading date of a moment. For a bar, pass its end less one nanosecond. */
    public long dateOf(long time) {
        return Math.floorDiv(clock.toLocal(time) - Math.min(opens, 0), Times.DAY);
    }

    /** The first moment that belongs to a date: its midnight, or its session's open if that is earlier. */
    public long begin(long date) {
        return clock.toInstant(date * Times.DAY + Math.min(opens, 0));
    }

    public long open(long date) {
        return clock.toInstant(date * Times.DAY + opens);
    }

    public long close(long date) {
        return clock.toInstant(date * Times.DAY + closes);
    }
}

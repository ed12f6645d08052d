package io.reprise.core.internal.series;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;

/** Places records in an instrument's sessions. It remembers the latest date's hours, so a look-up is rare. */
final class SessionHours {
    /** The result for a record that is wholly outside its session. */
    static final long OUTSIDE = Times.EARLIEST;

    private final TradingDays days;
    private long date;
    private long from = Times.NEVER;
    private long until;
    private long open;
    private long close;

    SessionHours(TradingDays days) {
        this.days = days;
    }

    long date() {
        return date;
    }

    /** A record's last moment in session: a bar that runs past the close still holds the closing price. */
    long lastMomentInSession(long start, long last) {
        if (last < from || last >= until) {
            date = days.dateOf(last);
            from = days.begin(date);
            until = days.begin(date + 1);
            open = days.open(date);
            close = days.close(date);
        }
        if (last >= close) {
            return start < close ? close - 1 : OUTSIDE;
        }
        return last >= open ? last : OUTSIDE;
    }
}

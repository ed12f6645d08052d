package io.reprise.report.internal.measure;

import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.core.spi.time.TradingSession;
import io.reprise.core.spi.time.ZoneClock;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The date that a run has reached, in days from 1970: the latest on which an instrument has had data or a fill, each by its own
 * calendar. So it does not depend on the order of the instruments.
 */
final class PointDates {
    static final ZoneClock UTC = ZoneClock.of(ZoneOffset.UTC);

    private final Map<Hours, Calendar> calendars = new HashMap<>();
    private long latest = Long.MIN_VALUE;
    private boolean allDaily = true;

    private record Hours(ZoneClock clock, @Nullable TradingSession session, boolean hasBars) {}

    /** Instruments with the same hours share one, so that each date is worked out once. */
    final class Calendar {
        private final TradingDays days;

        /** A bar that ends at midnight belongs to the day before. */
        private final long lag;

        private long dateEnd = Times.EARLIEST;

        private Calendar(Terms terms) {
            days = terms.recordDays();
            lag = terms.hasBars() ? 1 : 0;
        }

        void onActivity(long time) {
            if (time >= dateEnd) {
                final long date = days.dateOf(time - lag);
                dateEnd = days.begin(date + 1) + lag;
                latest = Math.max(latest, date);
            }
        }
    }

    Calendar calendarOf(Terms terms) {
        allDaily &= terms.info().isDaily();
        return calendars.computeIfAbsent(
                new Hours(terms.recordDays().clock(), terms.contract().session(), terms.hasBars()),
                hours -> new Calendar(terms));
    }

    /** The date of a point. Until an instrument has had data, that is the point's own date in UTC. */
    long dateAt(long time) {
        return latest != Long.MIN_VALUE ? latest : Math.floorDiv(time, Times.DAY);
    }

    /** The clock for lengths of time. Daily bars of one zone go by its clock, so that a change of the clocks adds no hour. */
    ZoneClock clock() {
        final List<ZoneClock> clocks =
                calendars.keySet().stream().map(Hours::clock).distinct().toList();
        return allDaily && clocks.size() == 1 ? clocks.get(0) : UTC;
    }
}

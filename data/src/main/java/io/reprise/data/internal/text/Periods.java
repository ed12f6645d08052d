package io.reprise.data.internal.text;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.ZoneClock;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Turns the time of a bar, as a file writes it, into the bar's start and end. Immutable. */
final class Periods {
    /** A day's bar that starts this late is a session that opens on the evening before its date. */
    private static final long EVENING = 17 * DateText.HOUR;

    final Cadence cadence;
    final boolean stampsStart;
    private final boolean daily;
    private final long days;
    private final boolean zoneIsGiven;
    private final boolean stampIsGiven;
    private final boolean eveningsOpen;
    private final ZoneClock clock;

    Periods(Cadence cadence, Layout layout, Overrides set) {
        this.cadence = cadence;
        daily = cadence.isDaily();
        days = cadence.interval() / Times.DAY;
        zoneIsGiven = set.zone() != null;
        stampIsGiven = set.startStamps() != null;
        // A week or a month whose date may be its first day is taken so: the other mistake would show it too soon.
        stampsStart =
                layout.stampsStart || (days > 1 && !stampIsGiven && !cadence.datedAtEnd() && layout.kind == Kind.BARS);
        eveningsOpen = layout.stampsStart;
        clock = ZoneClock.of(layout.zone);
    }

    /** Equal for two rows of one bar. */
    long key(Row row) {
        return daily ? date(row) : row.time;
    }

    /** @param next the following row of another key, or null */
    long end(Row row, @Nullable Row next) {
        if (!daily) {
            return stampsStart
                    ? Math.min(row.time + cadence.interval(), next == null ? Times.NEVER : next.time)
                    : row.time;
        }
        if (isExported(row) && !zoneIsGiven) {
            return Math.floorDiv(row.time, Times.SECOND) * Times.SECOND;
        }
        long last = date(row);
        if (isFirstDay(row)) {
            last = Math.min(shift(firstOfPeriod(last), 1), next == null ? Long.MAX_VALUE : date(next)) - 1;
        }
        return instant(row, last * Times.DAY + Cadence.LAST_SECOND);
    }

    /** It may lie before the end of the bar before. */
    long start(Row row, long end) {
        if (!daily) {
            return stampsStart ? row.time : end - cadence.interval();
        }
        if (isExported(row) && !zoneIsGiven && !Cadence.isDate(row.local)) {
            return end + Times.SECOND - cadence.interval();
        }
        final long date = date(row);
        final long first =
                days == 1 ? date : isFirstDay(row) ? firstOfPeriod(date) : firstOfPeriod(shift(date + 1, -1));
        return instant(row, first * Times.DAY);
    }

    /** The last second of the date that a row is stamped with. */
    long endOfDate(Row row) {
        return instant(row, date(row) * Times.DAY + Cadence.LAST_SECOND);
    }

    private boolean isFirstDay(Row row) {
        return days > 1 && stampsStart && (stampIsGiven || !isExported(row));
    }

    /** A second before a minute can only be the end of a day, here or in some other zone. */
    private static boolean isExported(Row row) {
        return Math.floorMod(row.local, DateText.MINUTE) >= DateText.MINUTE - Times.SECOND
                && Math.floorMod(row.local, 15 * DateText.MINUTE) >= 14 * DateText.MINUTE;
    }

    private long date(Row row) {
        if (Cadence.isDate(row.local)) {
            return Math.floorDiv(row.local, Times.DAY);
        }
        final long local = zoneIsGiven ? clock.toLocal(row.time) : row.local;
        final boolean eve = eveningsOpen && !isExported(row) && Math.floorMod(local, Times.DAY) >= EVENING;
        return Math.floorDiv(local, Times.DAY) + (eve ? 1 : 0);
    }

    private long instant(Row row, long local) {
        return row.is(Row.ABSOLUTE) && !zoneIsGiven ? local - (row.local - row.time) : clock.toInstant(local);
    }

    /** A month may be dated by its first or last trading day, a few days from its first or last day. */
    private long firstOfPeriod(long date) {
        if (cadence.months() == 0) {
            return date;
        }
        final LocalDate near = LocalDate.ofEpochDay(date + 6);
        return near.getDayOfMonth() <= 13 ? near.withDayOfMonth(1).toEpochDay() : date;
    }

    private long shift(long date, int periods) {
        return cadence.months() == 0
                ? date + periods * days
                : LocalDate.ofEpochDay(date)
                        .plusMonths((long) periods * cadence.months())
                        .toEpochDay();
    }
}

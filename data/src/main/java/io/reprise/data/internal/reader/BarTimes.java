package io.reprise.data.internal.reader;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.ZoneClock;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Turns the time of a bar, as a file writes it, into the bar's start and end. Immutable. */
final class BarTimes {
    /** A day's bar that starts this late is a session that opens on the evening before its date. */
    private static final long EVENING = 17 * DateParser.HOUR;

    final RowSpacing spacing;
    final boolean stampsStart;
    private final boolean daily;
    private final long days;
    private final boolean zoneIsGiven;
    private final boolean stampIsGiven;
    private final boolean eveningsOpen;
    private final ZoneClock clock;

    BarTimes(RowSpacing spacing, Layout layout, Overrides options) {
        this.spacing = spacing;
        daily = spacing.isDaily();
        days = spacing.interval() / Times.DAY;
        zoneIsGiven = options.zone() != null;
        stampIsGiven = options.startStamps() != null;
        // In doubt, a week's or a month's date is its first day, as the opposite mistake would be look-ahead.
        stampsStart = layout.stampsStart
                || (days > 1 && !stampIsGiven && !spacing.datedAtEnd() && layout.kind == RowKind.BARS);
        eveningsOpen = layout.stampsStart;
        clock = ZoneClock.of(layout.zone);
    }

    /** Equal for two rows of one bar. */
    long key(ParsedRow row) {
        return daily ? date(row) : row.time;
    }

    /** @param next the following row of another key, or null */
    long end(ParsedRow row, @Nullable ParsedRow next) {
        if (!daily) {
            return stampsStart
                    ? Math.min(row.time + spacing.interval(), next == null ? Times.NEVER : next.time)
                    : row.time;
        }
        if (isDayEnd(row) && !zoneIsGiven) {
            return Math.floorDiv(row.time, Times.SECOND) * Times.SECOND;
        }
        long last = date(row);
        if (isFirstDay(row)) {
            last = Math.min(shift(firstOfPeriod(last), 1), next == null ? Long.MAX_VALUE : date(next)) - 1;
        }
        return instant(row, last * Times.DAY + DateParser.LAST_SECOND);
    }

    /** The start may lie before the end of the previous bar. */
    long start(ParsedRow row, long end) {
        if (!daily) {
            return stampsStart ? row.time : end - spacing.interval();
        }
        if (isDayEnd(row) && !zoneIsGiven && !DateParser.isDate(row.local)) {
            return end + Times.SECOND - spacing.interval();
        }
        final long date = date(row);
        final long first =
                days == 1 ? date : isFirstDay(row) ? firstOfPeriod(date) : firstOfPeriod(shift(date + 1, -1));
        return instant(row, first * Times.DAY);
    }

    /** The last second of the date that a row is stamped with. */
    long endOfDate(ParsedRow row) {
        return instant(row, date(row) * Times.DAY + DateParser.LAST_SECOND);
    }

    private boolean isFirstDay(ParsedRow row) {
        return days > 1 && stampsStart && (stampIsGiven || !isDayEnd(row));
    }

    /** A time in the last second of a quarter of an hour can only be the end of a day in some zone. */
    private static boolean isDayEnd(ParsedRow row) {
        return Math.floorMod(row.local, DateParser.MINUTE) >= DateParser.MINUTE - Times.SECOND
                && Math.floorMod(row.local, 15 * DateParser.MINUTE) >= 14 * DateParser.MINUTE;
    }

    private long date(ParsedRow row) {
        if (DateParser.isDate(row.local)) {
            return Math.floorDiv(row.local, Times.DAY);
        }
        final long local = zoneIsGiven ? clock.toLocal(row.time) : row.local;
        final boolean eve = eveningsOpen && !isDayEnd(row) && Math.floorMod(local, Times.DAY) >= EVENING;
        return Math.floorDiv(local, Times.DAY) + (eve ? 1 : 0);
    }

    private long instant(ParsedRow row, long local) {
        return row.is(ParsedRow.ABSOLUTE) && !zoneIsGiven ? local - (row.local - row.time) : clock.toInstant(local);
    }

    /** A month may be dated by its first or last trading day, a few days from its first or last day. */
    private long firstOfPeriod(long date) {
        if (spacing.months() == 0) {
            return date;
        }
        final LocalDate near = LocalDate.ofEpochDay(date + 6);
        return near.getDayOfMonth() <= 13 ? near.withDayOfMonth(1).toEpochDay() : date;
    }

    private long shift(long date, int periods) {
        final long months = (long) periods * spacing.months();
        return months == 0
                ? date + periods * days
                : LocalDate.ofEpochDay(date).plusMonths(months).toEpochDay();
    }
}

package io.reprise.data.internal.reader;

import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date, a time of day and an offset, in digits or words. Any of the three may be missing. Only a zone's name
 * makes it allocate. The parts of the date are gathered first and given their meanings after, by their lengths or else
 * by the file's order.
 */
final class DateParser {
    static final long NONE = Long.MIN_VALUE;
    static final long HOUR = 3_600 * Times.SECOND;
    static final long MINUTE = 60 * Times.SECOND;
    static final long LAST_SECOND = Times.DAY - Times.SECOND;

    /** Two-digit years from this one on are of the 1900s. */
    static final int PIVOT = 50;

    private static final String[] HALVES = {"am", "pm"};
    private static final String[] ZONES = {
        "z", "utc", "gmt", "est", "edt", "cdt", "mdt", "pst", "pdt", "cet", "cest", "jst"
    };
    private static final int[] ZONE_HOURS = {0, 0, 0, -5, -4, -5, -6, -8, -7, 1, 2, 9};
    private static final String[] FILLERS = {
        "t", "d", "st", "nd", "rd", "th", "of", "at", "de", "年", "月", "日", "년", "월", "일"
    };
    private static final String[] WEEKDAYS = {
        "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
    };

    /** English, German, French, Spanish, Portuguese and Italian. Three letters or more of a name are enough. */
    private static final String[][] MONTHS = Arrays.stream(new String[] {
                "january januar janvier enero janeiro gennaio",
                "february februar février fevereiro febrero febbraio",
                "march märz mrz mars marzo março",
                "april avril abril aprile",
                "may mai mayo maio maggio",
                "june juni juin junio junho giugno",
                "july juli juillet julio julho luglio",
                "august août agosto",
                "september septembre septiembre setembro settembre",
                "october oktober octobre octubre outubro ottobre",
                "november novembre noviembre novembro",
                "december dezember décembre diciembre dezembro dicembre"
            })
            .map(names -> names.split(" "))
            .toArray(String[][]::new);

    private final DateForm order;
    private final boolean monthly;
    private final int[] parts = new int[3];
    private final int[] lengths = new int[3];
    private int count;
    private int namedMonth;
    private int at;
    private boolean hasDate;
    private String regionName = "";
    private @Nullable ZoneRules regionRules;

    /** Days from 1970, or {@link #NONE}. */
    long date;

    /** Nanoseconds from midnight, or {@link #NONE}. */
    long clock;

    /** Nanoseconds ahead of UTC, or {@link #NONE}. */
    long offset;

    /** Whether the date depended on the order of day, month and year that was given. */
    boolean ordered;

    boolean shortYear;

    DateParser(DateForm order) {
        monthly = order == DateForm.YM;
        this.order = monthly ? DateForm.YMD : order;
    }

    /** Days from 1970, or {@link #NONE} if there is no such date between 1678 and 2261. */
    static long epochDay(int year, int month, int day) {
        if (year < 1678 || year > 2261 || month < 1 || month > 12) {
            return NONE;
        }
        final boolean leap = Year.isLeap(year);
        final int past = year - 1;
        final long newYear = past * 365L + past / 4 - past / 100 + past / 400 - 719_162;
        final Month named = Month.of(month);
        return day < 1 || day > named.length(leap) ? NONE : newYear + named.firstDayOfYear(leap) + day - 2;
    }

    /** Whether a wall-clock reading is one of the two ways to write a date as a time. */
    static boolean isDate(long local) {
        final long time = Math.floorMod(local, Times.DAY);
        return time == 0 || time == LAST_SECOND;
    }

    /** Reads a cell that has a date. */
    boolean parse(CellText cell) {
        hasDate = true;
        count = 0;
        namedMonth = -1;
        clock = NONE;
        offset = NONE;
        ordered = false;
        date = scan(cell) ? resolve() : NONE;
        return date != NONE;
    }

    /** Reads a cell that has only a time of day. A spreadsheet may have dropped the zeros before {@code HHmmss}. */
    boolean parseClock(CellText cell, int compactDigits) {
        hasDate = false;
        count = parts.length;
        clock = NONE;
        offset = NONE;
        at = 0;
        final int digits = digitsAt(cell);
        if (digits > 0 && digits == cell.length()) {
            return digits <= compactDigits && compactClock(cell, digits, compactDigits);
        }
        if (cell.charAt(0) == '0' && (cell.charAt(1) == '.' || cell.charAt(1) == ',')) {
            return shareOfDay(cell);
        }
        return scan(cell) && clock != NONE;
    }

    /** Reads a spreadsheet's unformatted time, a fraction of a day. It has too few digits for parts of a second. */
    private boolean shareOfDay(CellText cell) {
        at = 2;
        clock = (fraction(cell) * 86_400 + Times.SECOND / 2) / Times.SECOND * Times.SECOND;
        return at > 2 && at == cell.length();
    }

    private boolean scan(CellText cell) {
        at = 0;
        while (at < cell.length()) {
            final char c = cell.charAt(at);
            final boolean fits;
            if (cell.isDigit(at)) {
                fits = number(cell);
            } else if (Character.isLetter(c)) {
                fits = word(cell);
            } else if ((c == '+' || c == '-') && clock != NONE) {
                fits = offset(cell, c == '-' ? -1 : 1);
            } else if ((c == '[' || c == '(') && offset != NONE) {
                return true;
            } else {
                fits = " -/.,_".indexOf(c) >= 0 && at > 0;
                at++;
            }
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    private boolean number(CellText cell) {
        final int digits = digitsAt(cell);
        if (clock == NONE && cell.charAt(at + digits) == ':') {
            return digits <= 2 && clock(cell, digits);
        }
        if (count == parts.length && clock == NONE) {
            return compactClock(cell, digits, digits);
        }
        if (count == parts.length) {
            // NinjaTrader writes tenths of microseconds after a space.
            final boolean fits = digits == 7 && clock % Times.SECOND == 0 && offset == NONE;
            clock += fraction(cell);
            return fits;
        }
        if (count == 0 && digits == 6 && monthly) {
            part(cell, 4);
            part(cell, 2);
            return true;
        }
        if (count == 0 && digits >= 6) {
            final int year = digits == 6 ? 2 : 4;
            part(cell, order == DateForm.YMD ? year : 2);
            part(cell, 2);
            part(cell, order == DateForm.YMD ? 2 : year);
            return digits != 7;
        }
        part(cell, Math.min(digits, 4));
        return digits <= 2 || digits == 4;
    }

    private void part(CellText cell, int digits) {
        lengths[count] = digits;
        parts[count++] = take(cell, digits);
    }

    private boolean word(CellText cell) {
        final int start = at;
        at = cell.endOfWord(start);
        if (cell.charAt(at) == '/' && clock != NONE && count == parts.length && hasDate) {
            return region(cell, start);
        }
        final int zone = cell.indexIn(ZONES, start, at);
        if (zone >= 0) {
            offset = offset == NONE ? ZONE_HOURS[zone] * HOUR : offset;
            return clock != NONE;
        }
        final int half = cell.indexIn(HALVES, start, at);
        if (half >= 0) {
            final boolean fits = clock != NONE && clock < 13 * HOUR;
            clock = clock % (12 * HOUR) + half * 12L * HOUR;
            return fits;
        }
        if (count == 1 && at == start + 1 && cell.begins("q", start, at) && digitsAt(cell) == 1) {
            return month(3 * take(cell, 1) - 2);
        }
        return cell.indexIn(FILLERS, start, at) >= 0 || (at - start >= 3 && name(cell, start));
    }

    /** A zone's name, such as {@code US/Eastern}, ends the cell. A time that its clocks repeat or skip fails. */
    private boolean region(CellText cell, int start) {
        at = cell.length();
        final String name = cell.subSequence(start, at).toString();
        if (!name.equals(regionName)) {
            regionName = name;
            regionRules = ZoneRulesProvider.getAvailableZoneIds().contains(name)
                    ? ZoneId.of(name).getRules()
                    : null;
        }
        final long day = resolve();
        if (regionRules == null || day == NONE || offset != NONE) {
            return regionRules != null && day != NONE;
        }
        final List<ZoneOffset> offsets = regionRules.getValidOffsets(
                LocalDate.ofEpochDay(day).atStartOfDay().plusNanos(clock));
        offset = offsets.size() == 1 ? offsets.get(0).getTotalSeconds() * Times.SECOND : NONE;
        return offset != NONE;
    }

    private boolean name(CellText cell, int start) {
        for (int month = 0; month < MONTHS.length; month++) {
            for (String name : MONTHS[month]) {
                if (cell.begins(name, start, at)) {
                    return month(month + 1);
                }
            }
        }
        for (String name : WEEKDAYS) {
            if (cell.begins(name, start, at)) {
                return true;
            }
        }
        return false;
    }

    private boolean month(int month) {
        if (count == parts.length || namedMonth >= 0) {
            return false;
        }
        namedMonth = count;
        lengths[count] = 0;
        parts[count++] = month;
        return true;
    }

    private boolean clock(CellText cell, int hourDigits) {
        final int hour = take(cell, hourDigits);
        final int minute = field(cell);
        final int second = cell.charAt(at) == ':' ? field(cell) : 0;
        final boolean more = ".,:".indexOf(cell.charAt(at)) >= 0 && cell.isDigit(at + 1);
        // Minutes with a fraction are what a spreadsheet leaves of a time that has lost its hour.
        final boolean hasSeconds = at >= 6 && cell.charAt(at - 6) == ':';
        at += more ? 1 : 0;
        return (hasSeconds || !more) && setClock(hour, minute, second, more ? fraction(cell) : 0);
    }

    private int field(CellText cell) {
        at++;
        final int digits = digitsAt(cell);
        return digits == 1 || digits == 2 ? take(cell, digits) : -1;
    }

    /** {@code HH}, {@code HHmm}, {@code HHmmss} or {@code HHmmssSSS}, by the width, of which only {@code digits} may be written. */
    private boolean compactClock(CellText cell, int digits, int width) {
        if ((width != 2 || hasDate) && width != 4 && width != 6 && width != 9) {
            return false;
        }
        final long value = take(cell, digits) * Exact.pow10(9 - width);
        final boolean more = width == 6 && cell.charAt(at) == '.';
        at += more ? 1 : 0;
        final long nanos = more ? fraction(cell) : value % 1_000 * 1_000_000;
        return setClock(value / 10_000_000, value / 100_000 % 100, value / 1_000 % 100, nanos);
    }

    private boolean setClock(long hour, long minute, long second, long nanos) {
        clock = hour * HOUR + minute * MINUTE + second * Times.SECOND + nanos;
        return minute >= 0 && minute < 60 && second >= 0 && second < 60 && clock <= Times.DAY;
    }

    private long fraction(CellText cell) {
        final int digits = digitsAt(cell);
        final int kept = Math.min(digits, 9);
        final long nanos = take(cell, kept) * Exact.pow10(9 - kept);
        at += digits - kept;
        return nanos;
    }

    private boolean offset(CellText cell, int sign) {
        at++;
        final int digits = digitsAt(cell);
        if (digits < 1 || digits > 4 || (offset != NONE && offset != 0)) {
            return false;
        }
        final int hours = take(cell, digits > 2 ? digits - 2 : digits);
        final int minutes = digits > 2 ? take(cell, 2) : cell.charAt(at) == ':' ? field(cell) : 0;
        offset = sign * (hours * HOUR + minutes * MINUTE);
        return hours < 18 && minutes >= 0 && minutes < 60;
    }

    private long resolve() {
        shortYear = false;
        if (count == 2 && (lengths[0] == 4) != (lengths[1] == 4)) {
            return lengths[0] == 4 ? epochDay(parts[0], parts[1], 1) : epochDay(parts[1], parts[0], 1);
        }
        if (count < parts.length || namedMonth == 2) {
            return count == 1 && lengths[0] == 4 ? epochDay(parts[0], 1, 1) : NONE;
        }
        if (lengths[0] == 4) {
            return epochDay(parts[0], parts[1], parts[2]);
        }
        shortYear = lengths[2] != 4;
        ordered = namedMonth < 0 || (namedMonth == 1 && shortYear);
        if (order == DateForm.YMD && ordered) {
            return shortYear ? epochDay(century(parts[0]), parts[1], parts[2]) : NONE;
        }
        final int year = shortYear ? century(parts[2]) : parts[2];
        if (namedMonth == 1 && ordered && order == DateForm.MDY) {
            return NONE;
        }
        final boolean monthFirst = namedMonth == 0 || (namedMonth < 0 && order == DateForm.MDY);
        return monthFirst ? epochDay(year, parts[0], parts[1]) : epochDay(year, parts[1], parts[0]);
    }

    private static int century(int year) {
        return year + (year < PIVOT ? 2000 : 1900);
    }

    private int digitsAt(CellText cell) {
        int end = at;
        while (cell.isDigit(end)) {
            end++;
        }
        return end - at;
    }

    private int take(CellText cell, int digits) {
        int value = 0;
        for (int i = 0; i < digits; i++) {
            value = value * 10 + cell.charAt(at++) - '0';
        }
        return value;
    }
}

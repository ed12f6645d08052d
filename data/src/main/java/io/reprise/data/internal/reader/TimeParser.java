package io.reprise.data.internal.reader;

import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import java.util.List;

/** Reads a line's time from its date column and, if there is one, its column of times of day. */
final class TimeParser {
    private static final long NONE = DateParser.NONE;
    private static final int EXCEL_1970 = 25_569;

    /** Keeps every time, with any offset or interval added, clear of overflow. */
    private static final double MAX_NANOS = 9.18e18;

    private final TimeColumns stamps;
    private final DateParser parser;
    private final NumberParser point = new NumberParser('.');
    private final NumberParser comma = new NumberParser(',');
    private final CellText cell = new CellText();
    private long lastHead;
    private long lastTail;
    private long lastDate = NONE;

    /** The wall-clock reading as written, in nanoseconds from 1970. */
    long local;

    /** Nanoseconds ahead of UTC, or {@link DateParser#NONE} if the text does not say. */
    long offset;

    /**
     * Where a file has its times, and how.
     *
     * @param clock the column of times of day, or -1
     * @param clockDigits how many digits such a time has in full, if it is written without colons
     */
    record TimeColumns(int column, int clock, int clockDigits, DateForm form) {}

    TimeParser(TimeColumns stamps) {
        this.stamps = stamps;
        parser = new DateParser(stamps.form);
    }

    /** The line must have the columns. */
    boolean parse(LineReader line) {
        if (stamps.form.isText() && parseIso(line)) {
            return true;
        }
        return parseDate(line.cell(stamps.column, cell))
                && (stamps.clock < 0 || addClock(line.cell(stamps.clock, cell)));
    }

    boolean parse(List<String> cells) {
        return cells.size() > Math.max(stamps.column, stamps.clock)
                && parseDate(CellText.of(cells.get(stamps.column)))
                && (stamps.clock < 0 || addClock(CellText.of(cells.get(stamps.clock))));
    }

    private boolean parseDate(CellText date) {
        if (!stamps.form.isText()) {
            return point.parse(date, false) ? setCount(point) : comma.parse(date, false) && setCount(comma);
        }
        if (!parser.parse(date)) {
            return false;
        }
        local = parser.date * Times.DAY + (parser.clock == NONE ? 0 : parser.clock);
        offset = parser.offset;
        return Math.abs((double) local) < MAX_NANOS;
    }

    private boolean addClock(CellText clock) {
        if (!parser.parseClock(clock, stamps.clockDigits)) {
            return false;
        }
        local += parser.clock;
        offset = parser.offset;
        return true;
    }

    private boolean setCount(NumberParser number) {
        final double count = number.toDouble();
        if (stamps.form == DateForm.EXCEL) {
            // A spreadsheet keeps too few digits for more than seconds.
            local = Math.round((count - EXCEL_1970) * 86_400) * Times.SECOND;
            offset = NONE;
            return count > 60 && count < 130_000;
        }
        final int power = (stamps.form == DateForm.ANY_EPOCH ? DateForm.ofEpoch(count) : stamps.form).power;
        final int shift = power + number.exponent;
        if (Math.abs(count) * Exact.pow10(power) >= MAX_NANOS || Math.abs(shift) > Exact.MAX_POWER) {
            return false;
        }
        local = shift >= 0 ? number.mantissa * Exact.pow10(shift) : number.mantissa / Exact.pow10(-shift);
        offset = 0;
        return true;
    }

    /** The usual case, straight from the bytes: {@code yyyy-MM-dd}, perhaps with {@code HH:mm:ss} and {@code Z}. */
    private boolean parseIso(LineReader line) {
        final byte[] bytes = line.bytes();
        final int start = line.start(stamps.column);
        final int end = line.end(stamps.column);
        if (end - start < 10 || !isoDate(line, start)) {
            return false;
        }
        local = lastDate * Times.DAY;
        offset = NONE;
        if (end - start == 10) {
            return stamps.clock < 0 || isoClock(bytes, line.start(stamps.clock), line.end(stamps.clock));
        }
        return stamps.clock < 0
                && (bytes[start + 10] == 'T' || bytes[start + 10] == ' ')
                && isoClock(bytes, start + 11, end);
    }

    /** Most lines have the previous line's date, so its ten bytes are first compared, as two overlapping words. */
    private boolean isoDate(LineReader line, int at) {
        final long head = line.word(at);
        final long tail = line.word(at + 2);
        if (head != lastHead || tail != lastTail) {
            lastHead = head;
            lastTail = tail;
            final byte[] bytes = line.bytes();
            final int century = pair(bytes, at);
            final int year = pair(bytes, at + 2);
            final byte gap = bytes[at + 4];
            final boolean fits =
                    (century == 19 || century == 20) && year >= 0 && gap == bytes[at + 7] && gap >= '-' && gap <= '/';
            lastDate =
                    fits ? DateParser.epochDay(century * 100 + year, pair(bytes, at + 5), pair(bytes, at + 8)) : NONE;
        }
        return lastDate != NONE;
    }

    private boolean isoClock(byte[] bytes, int at, int end) {
        final int length = end - at;
        if (length == 9 && bytes[at + 8] == 'Z') {
            offset = 0;
        } else if (length != 8 && length != 5) {
            return false;
        }
        final int hour = pair(bytes, at);
        final int minute = pair(bytes, at + 3);
        final int second = length == 5 ? 0 : bytes[at + 5] == ':' ? pair(bytes, at + 6) : -1;
        local += (hour * 3_600L + minute * 60L + second) * Times.SECOND;
        return bytes[at + 2] == ':' && (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
    }

    /** Two digits, or -1. */
    private static int pair(byte[] bytes, int at) {
        final int tens = bytes[at] - '0';
        final int units = bytes[at + 1] - '0';
        return (tens | units | 9 - tens | 9 - units) < 0 ? -1 : tens * 10 + units;
    }
}

package io.reprise.data.internal.text;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.text.TimeParser.Stamps;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds which columns hold a file's times, and how they are written. */
final class Dates {
    private static final int SECONDS_IN_DAY = 86_400;
    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}([,. ]\\d{3}){3,6}");
    private static final Pattern COUNT = Pattern.compile("-?\\d{1,19}([.,]\\d+)?([eE]\\+?\\d+)?|" + GROUPED.pattern());
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?[eE]\\+?(09|1\\d)");
    private static final Pattern COMPACT = Pattern.compile("\\d{8}(\\d{4}|\\d{6})?");
    private static final Pattern CLOCK = Pattern.compile("\\d{1,6}|\\d{9}|\\d\\d?:\\d\\d?.*|0[.,]\\d+");
    private static final Pattern COLONS = Pattern.compile("\\d\\d?:\\d\\d.*");
    private static final Pattern MEANT_AS_CLOCK = Pattern.compile("(.* )?\\d\\d?[:.h]\\d\\d.*|\\d{1,9}([.,]\\d+)?");
    private static final Pattern FRACTION = Pattern.compile("\\d+[.,](\\d*[1-9]\\d*)");
    private static final Pattern EPOCH = Pattern.compile("\\d{10,19}([.,]\\d+)?");
    private static final Pattern TIME_NAME = Pattern.compile(".*(time|timestamp|date|edat)(utc|[mun]?s)?|time.*");
    private static final Pattern NUMBERING = Pattern.compile(".*(id|seq|sequence|number)");
    private static final Pattern SUBSECONDS =
            Pattern.compile(".*(milli|micro|nano)(s|sec|secs|second|seconds)|m?sec|seconds?");

    private final Head head;
    private final Names names;
    private final List<String> keys;
    private final Notes notes;

    Dates(Head head, Names names, Notes notes) {
        this.head = head;
        this.names = names;
        this.notes = notes;
        keys = names.names().stream().map(Role::key).toList();
    }

    Stamps find(@Nullable String format) {
        final int column = fuller(column());
        if (keys.containsAll(List.of("year", "month"))
                && List.of("year", "month", "day").contains(keys.get(column))
                && head.mostly(column, cell -> cell.length() <= 4)) {
            throw spreadOut("date");
        }
        if (head.mostly(column, ROUNDED.asMatchPredicate())) {
            throw head.input.refuse(
                    head.firstLine,
                    "a spreadsheet has rounded its times, as in "
                            + Cell.of(head.column(column).get(0)).quoted() + "; use the file as it was downloaded");
        }
        final DateForm form = format == null ? form(column) : DateForm.of(format);
        final DateText text = new DateText(form);
        final boolean bare = form == DateForm.EXCEL
                || (form.isText()
                        && head.mostly(
                                column,
                                cell -> text.parse(Cell.of(cell)) && (text.clock == DateText.NONE || text.clock == 0)));
        final int clock = bare ? clock(column) : -1;
        if (bare && clock < 0) {
            refuseLostClock(column);
        }
        IntStream.range(0, keys.size())
                .filter(i -> i != column && SUBSECONDS.matcher(keys.get(i)).matches())
                .forEach(i -> notes.assume("the column " + name(i) + " is not added to the times"));
        if (clock >= 0 && holdsHours(column, clock)) {
            if (keys.contains("minute")) {
                throw spreadOut("time of day");
            }
            notes.assume("the column " + name(clock) + " is read as whole hours");
            return new Stamps(column, clock, 2, form);
        }
        final int digits = head.column(clock).stream()
                .filter(cell -> !cell.matches("0[.,].*"))
                .mapToInt(String::length)
                .max()
                .orElse(0);
        // Stooq's times have six digits, unless a spreadsheet has made its 000000 a 0.
        return new Stamps(column, clock, digits > 6 ? 9 : digits > 4 ? 6 : 4, form);
    }

    /** Small numbers may also be {@code HHmm} just after midnight, with the zeros dropped; but not day after day. */
    private boolean holdsHours(int date, int clock) {
        final List<String> cells = head.column(clock);
        return cells.stream().allMatch(cell -> cell.matches("[01]?\\d|2[0-4]"))
                && (keys.get(clock).equals("hour")
                        || (cells.stream().distinct().count() > 1
                                && head.column(date).stream().distinct().count() > 1));
    }

    private BadInputException spreadOut(String what) {
        return head.input.refuse(
                "its " + what + " is spread over several columns; join them into one, as in 2024-01-02 09:30");
    }

    /** The best name whose cells fit; or else the first column of dates, whatever its name, or of counts, by its name. */
    private int column() {
        final Predicate<String> count = COUNT.asMatchPredicate();
        return Stream.of(
                        named(Role.TIME)
                                .filter(i -> head.mostly(
                                        i, cell -> Head.isDate(cell) || (cell.length() > 2 && count.test(cell)))),
                        all().filter(i -> head.mostly(i, Head::isDate)),
                        named(Role.TIME),
                        all().filter(i ->
                                TIME_NAME.matcher(keys.get(i)).matches() && head.mostly(i, EPOCH.asMatchPredicate())),
                        all().limit(1)
                                .filter(i -> !NUMBERING.matcher(keys.get(i)).matches()
                                        && head.mostly(i, cell -> cell.length() >= 8 && count.test(cell))))
                .map(IntStream::findFirst)
                .flatMapToInt(OptionalInt::stream)
                .findFirst()
                .orElseThrow(() -> head.input.refuse(
                        head.firstLine, "no column holds dates or times; name the one that does with --columns"));
    }

    /** Where dates repeat, a column that has them with their times of day says more. */
    private int fuller(int date) {
        return named(Role.TIME)
                .filter(i -> distinct(i) > distinct(date) && repeats(date) && holdsDays(date) && isDayOf(date, i))
                .findFirst()
                .orElse(date);
    }

    private boolean holdsDays(int column) {
        return head.column(column).stream().allMatch(cell -> !cell.contains(":") || cell.matches(".*[ T]0?0:00(:00)?"));
    }

    /** A trading date may lie a weekend from the time's own. */
    private boolean isDayOf(int date, int time) {
        final List<String> row = head.rows.get(0);
        if (Math.max(date, time) >= row.size()) {
            return false;
        }
        final String stamp = row.get(time);
        final long[] days = EPOCH.matcher(stamp).matches()
                ? new long[] {dayOfEpoch(Double.parseDouble(stamp.replace(',', '.')))}
                : daysOf(stamp).toArray();
        return daysOf(row.get(date)).anyMatch(day -> Arrays.stream(days).anyMatch(own -> Math.abs(own - day) <= 3));
    }

    private static long dayOfEpoch(double count) {
        return (long) (count * Exact.pow10(DateForm.ofEpoch(count).power) / Times.DAY);
    }

    /** In each order of its parts that fits. */
    private static LongStream daysOf(String cell) {
        return Stream.of(DateForm.YMD, DateForm.DMY, DateForm.MDY)
                .map(DateText::new)
                .filter(text -> text.parse(Cell.of(cell)))
                .mapToLong(text -> text.date);
    }

    private int clock(int date) {
        return IntStream.concat(
                        named(Role.CLOCK).filter(i -> head.mostly(i, CLOCK.asMatchPredicate())),
                        IntStream.concat(
                                        IntStream.of(date + 1),
                                        all().filter(i -> keys.get(i).matches("time.*|.*time") && repeats(date)))
                                .filter(i -> head.mostly(i, COLONS.asMatchPredicate())))
                .filter(i -> i != date)
                .findFirst()
                .orElse(-1);
    }

    /** Without their times of day, all the rows of a date would fall at its end. */
    private void refuseLostClock(int date) {
        for (int i : named(Role.CLOCK).toArray()) {
            if (i != date && repeats(date) && distinct(i) > 1 && head.mostly(i, MEANT_AS_CLOCK.asMatchPredicate())) {
                throw head.input.refuse(
                        head.firstLine,
                        Cell.of(head.column(i).get(0)).quoted() + " in the column " + name(i)
                                + " is not a time of day; write it as 09:30:00, or leave it out with --columns");
            }
        }
    }

    /** Daily bars repeat their dates too, but only for other symbols or in copies of a row. */
    private boolean repeats(int column) {
        if (keys.stream().noneMatch(Role.HIGH::has)) {
            return distinct(column) < head.column(column).size();
        }
        final int symbol = named(Role.SYMBOL).findFirst().orElse(column);
        final List<List<String>> rows = head.rows.stream()
                .filter(row -> row.size() > Math.max(column, symbol))
                .distinct()
                .toList();
        return rows.stream()
                        .map(row -> List.of(row.get(column), row.get(symbol)))
                        .distinct()
                        .count()
                < rows.size();
    }

    private long distinct(int column) {
        return head.column(column).stream().distinct().count();
    }

    private IntStream all() {
        return IntStream.range(0, keys.size());
    }

    /** Best name first. */
    private IntStream named(Role role) {
        return role.keys().stream().mapToInt(keys::indexOf).filter(i -> i >= 0);
    }

    private String name(int column) {
        return Cell.printable(names.names().get(column));
    }

    private DateForm form(int column) {
        if (!head.mostly(column, COUNT.asMatchPredicate())) {
            return order(column);
        }
        final List<String> cells = head.column(column).stream()
                .filter(COUNT.asMatchPredicate())
                .map(cell -> GROUPED.matcher(cell).matches() ? cell.replaceAll("\\D", "") : cell)
                .toList();
        final DateText text = new DateText(DateForm.YMD);
        final long dates = cells.stream()
                .filter(cell -> (COMPACT.matcher(cell).matches() || cell.length() == 4) && text.parse(Cell.of(cell)))
                .count();
        if (2 * dates >= cells.size()) {
            return DateForm.YMD;
        }
        final double[] sizes = cells.stream()
                .mapToDouble(cell -> Math.abs(Double.parseDouble(cell.replace(',', '.'))))
                .sorted()
                .toArray();
        final double size = sizes[sizes.length * 3 / 4];
        final boolean serial = size >= 10_000 && size < 80_000 && sizes[0] >= 10_000;
        if (serial && !mayBeSeconds(column, cells)) {
            return said(DateForm.EXCEL);
        }
        if (serial
                || (sizes[sizes.length - 1] <= SECONDS_IN_DAY
                        && cells.stream().anyMatch(FRACTION.asMatchPredicate()))) {
            throw head.input.refuse(
                    head.firstLine,
                    Cell.of(cells.get(0)).quoted() + " could be seconds after midnight, which have no date; write the"
                            + " times as in 2024-01-02 09:30:00.004, or give --date-format excel if they are a"
                            + " spreadsheet's dates");
        }
        if (size < 1e8 && cells.stream().allMatch(cell -> cell.matches("\\d{1,8}")) && sizes[0] > 0) {
            throw head.input.refuse(
                    head.firstLine,
                    Cell.of(cells.get(0)).quoted() + " could be a date or a count of"
                            + " seconds; say which with --date-format, as in yyMMdd, ddMMyyyy, yyyyMM or s");
        }
        if (names.vendor().dates == DateForm.ANY_EPOCH) {
            return DateForm.ANY_EPOCH;
        }
        // Days near 1970 are small counts in any unit, but a smaller unit would leave them hours or less apart.
        final DateForm unit = DateForm.ofEpoch(size);
        final boolean finer = unit != DateForm.NS
                && sizes.length > 2
                && Arrays.stream(sizes).allMatch(count -> count * Exact.pow10(unit.power) / 1_000 % Times.DAY == 0);
        return said(finer ? unit.finer() : unit);
    }

    /** A spreadsheet's dates and the seconds of a trading day are numbers of the same size. */
    private boolean mayBeSeconds(int column, List<String> cells) {
        final String key = keys.get(column);
        if (key.contains("sec")) {
            return true;
        }
        final boolean named = Role.TIME.has(key) && !Role.CLOCK.has(key) && !key.matches("t|ts|.*timestamp");
        if (named || clock(column) >= 0) {
            return false;
        }
        if (cells.stream().anyMatch(FRACTION.asMatchPredicate())) {
            return !cells.stream().allMatch(Dates::isRoundTime);
        }
        final boolean minutes = distinct(column) > 2
                && cells.stream().allMatch(cell -> cell.matches("\\d{5}") && Integer.parseInt(cell) % 60 == 0);
        return minutes || (repeats(column) && named(Role.SYMBOL).findAny().isEmpty());
    }

    /** Whether, as a share of a day, a number's decimals are a whole minute; or, if there are enough, a whole second. */
    private static boolean isRoundTime(String cell) {
        final Matcher number = FRACTION.matcher(cell);
        if (!number.matches()) {
            return true;
        }
        final int digits = number.group(1).length();
        final double seconds = Double.parseDouble("0." + number.group(1)) * SECONDS_IN_DAY;
        final double error = (double) SECONDS_IN_DAY / Exact.pow10(Math.min(Math.max(digits, 4), 9));
        return Math.abs(Math.IEEEremainder(seconds, digits < 6 ? 60 : 1)) <= error;
    }

    /** Reads on through the file until only one of day first and month first fits. */
    private DateForm order(int column) {
        final DateText dayFirst = new DateText(DateForm.DMY);
        final DateText monthFirst = new DateText(DateForm.MDY);
        if (head.column(column).stream().noneMatch(cell -> isOrdered(dayFirst, cell) || isOrdered(monthFirst, cell))) {
            return DateForm.YMD;
        }
        if (head.mostly(
                column,
                cell -> dayFirst.parse(Cell.of(cell))
                        ? dayFirst.shortYear
                        : monthFirst.parse(Cell.of(cell)) && monthFirst.shortYear)) {
            notes.assume("two-digit years are taken as " + (1900 + DateText.PIVOT) + " to " + (1999 + DateText.PIVOT));
            if (2 * travel(column, DateForm.YMD)
                    < Math.min(travel(column, DateForm.DMY), travel(column, DateForm.MDY))) {
                return said(DateForm.YMD);
            }
        }
        final Cell cell = new Cell();
        try (Lines lines = new Lines(head.input, head.separator)) {
            while (lines.next()) {
                if (lines.line() >= head.firstLine
                        && dayFirst.parse(lines.cell(column, cell)) != monthFirst.parse(cell)) {
                    return said(dayFirst.date == DateText.NONE ? DateForm.MDY : DateForm.DMY);
                }
            }
        }
        final DateForm known = names.vendor().dates;
        if (known == null || !known.isText()) {
            throw head.input.refuse("day and month could be either way round in every date, as in "
                    + Cell.of(head.column(column).get(0)).quoted()
                    + "; give --date-format dd/MM/yyyy or --date-format MM/dd/yyyy");
        }
        return said(known);
    }

    private static boolean isOrdered(DateText text, String cell) {
        return text.parse(Cell.of(cell)) && text.ordered;
    }

    /** The days from each of the sample's dates to the next, in all. A wrong place for the year makes that far more. */
    private double travel(int column, DateForm order) {
        final DateText text = new DateText(order);
        double days = 1;
        long previous = DateText.NONE;
        for (String cell : head.column(column)) {
            if (text.parse(Cell.of(cell))) {
                days += previous == DateText.NONE ? 0 : Math.abs(text.date - previous);
                previous = text.date;
            } else if (Head.isDate(cell)) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return days;
    }

    private DateForm said(DateForm form) {
        notes.assume((form.isText() ? "dates" : "times") + " are read as " + form.description + " (--date-format)");
        return form;
    }
}

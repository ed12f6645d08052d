package io.reprise.data.internal.reader;

import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.ReadNotes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Detects how a column writes its dates: as text in some order, as a spreadsheet's serial numbers, or as an epoch. */
final class DateFormDetector {
    private static final int SECONDS_IN_DAY = 86_400;
    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}([,. ]\\d{3}){3,6}");
    private static final Pattern COMPACT = Pattern.compile("\\d{8}(\\d{4}|\\d{6})?");
    private static final Pattern FRACTION = Pattern.compile("\\d+[.,](\\d*[1-9]\\d*)");
    static final Predicate<String> COUNT = Pattern.compile("-?\\d{1,19}([.,]\\d+)?([eE]\\+?\\d+)?|" + GROUPED.pattern())
            .asMatchPredicate();

    private final NamedColumns columns;
    private final FileSample sample;
    private final int column;
    private final ReadNotes notes;

    DateFormDetector(NamedColumns columns, int column, ReadNotes notes) {
        this.columns = columns;
        this.column = column;
        this.notes = notes;
        sample = columns.sample;
    }

    DateForm detect() {
        if (!sample.mostly(column, COUNT)) {
            return detectOrder();
        }
        final List<String> cells = sample.column(column).stream()
                .filter(COUNT)
                .map(cell -> GROUPED.matcher(cell).matches() ? cell.replaceAll("\\D", "") : cell)
                .toList();
        final DateParser parser = new DateParser(DateForm.YMD);
        final long dates = cells.stream()
                .filter(cell ->
                        (COMPACT.matcher(cell).matches() || cell.length() == 4) && parser.parse(CellText.of(cell)))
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
        if (serial && !mayBeSeconds(cells)) {
            return noted(DateForm.EXCEL);
        }
        if (serial
                || (sizes[sizes.length - 1] <= SECONDS_IN_DAY
                        && cells.stream().anyMatch(FRACTION.asMatchPredicate()))) {
            throw sample.refuseFirstRow(
                    CellText.quote(cells.get(0)) + " could be seconds after midnight, which have no date; write the"
                            + " times as in 2024-01-02 09:30:00.004, or give --date-format excel if they are a"
                            + " spreadsheet's dates");
        }
        if (size < 1e8 && cells.stream().allMatch(cell -> cell.matches("\\d{1,8}")) && sizes[0] > 0) {
            throw sample.refuseFirstRow(CellText.quote(cells.get(0)) + " could be a date or a count of"
                    + " seconds; say which with --date-format, as in yyMMdd, ddMMyyyy, yyyyMM or s");
        }
        if (columns.vendor.dates == DateForm.ANY_EPOCH) {
            return DateForm.ANY_EPOCH;
        }
        // Dates near 1970 are small counts in any unit. Take the next smaller unit if it makes them all whole days.
        final DateForm unit = DateForm.ofEpoch(size);
        final boolean finer = unit != DateForm.NS
                && sizes.length > 2
                && Arrays.stream(sizes).allMatch(count -> count * Exact.pow10(unit.power) / 1_000 % Times.DAY == 0);
        return noted(finer ? unit.finer() : unit);
    }

    /** A spreadsheet's dates and the seconds of a trading day are numbers of the same size. */
    private boolean mayBeSeconds(List<String> cells) {
        final String key = columns.keys.get(column);
        final TimeColumnFinder finder = new TimeColumnFinder(columns);
        if (key.contains("sec")) {
            return true;
        }
        final boolean named =
                ColumnRole.TIME.has(key) && !ColumnRole.CLOCK.has(key) && !key.matches("t|ts|.*timestamp");
        if (named || finder.clock(column) >= 0) {
            return false;
        }
        if (cells.stream().anyMatch(FRACTION.asMatchPredicate())) {
            return !cells.stream().allMatch(DateFormDetector::isRoundTime);
        }
        final boolean minutes = sample.distinct(column) > 2
                && cells.stream().allMatch(cell -> cell.matches("\\d{5}") && Integer.parseInt(cell) % 60 == 0);
        return minutes
                || (finder.repeats(column)
                        && columns.named(ColumnRole.SYMBOL).findAny().isEmpty());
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
    private DateForm detectOrder() {
        final DateParser dayFirst = new DateParser(DateForm.DMY);
        final DateParser monthFirst = new DateParser(DateForm.MDY);
        if (sample.column(column).stream()
                .noneMatch(cell -> isOrdered(dayFirst, cell) || isOrdered(monthFirst, cell))) {
            return DateForm.YMD;
        }
        if (sample.mostly(column, cell -> hasShortYear(dayFirst, cell) || hasShortYear(monthFirst, cell))) {
            notes.assume(
                    "two-digit years are taken as " + (1900 + DateParser.PIVOT) + " to " + (1999 + DateParser.PIVOT));
            if (2 * totalGap(DateForm.YMD) < Math.min(totalGap(DateForm.DMY), totalGap(DateForm.MDY))) {
                return noted(DateForm.YMD);
            }
        }
        final CellText cell = new CellText();
        if (sample.anyRowInFile(line -> dayFirst.parse(line.cell(column, cell)) != monthFirst.parse(cell))) {
            return noted(dayFirst.date == DateParser.NONE ? DateForm.MDY : DateForm.DMY);
        }
        final DateForm known = columns.vendor.dates;
        if (known == null || !known.isText()) {
            throw sample.input.refuse("day and month could be either way round in every date, as in "
                    + sample.example(column)
                    + "; give --date-format dd/MM/yyyy or --date-format MM/dd/yyyy");
        }
        return noted(known);
    }

    private static boolean hasShortYear(DateParser parser, String cell) {
        return parser.parse(CellText.of(cell)) && parser.shortYear;
    }

    private static boolean isOrdered(DateParser parser, String cell) {
        return parser.parse(CellText.of(cell)) && parser.ordered;
    }

    /** Sums the gaps between the sample's dates. Reading the wrong part as the year makes the sum far larger. */
    private double totalGap(DateForm order) {
        final DateParser parser = new DateParser(order);
        double days = 1;
        long previous = DateParser.NONE;
        for (String cell : sample.column(column)) {
            if (parser.parse(CellText.of(cell))) {
                days += previous == DateParser.NONE ? 0 : Math.abs(parser.date - previous);
                previous = parser.date;
            } else if (FileSample.isDate(cell)) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return days;
    }

    private DateForm noted(DateForm form) {
        notes.assume((form.isText() ? "dates" : "times") + " are read as " + form.description + " (--date-format)");
        return form;
    }
}

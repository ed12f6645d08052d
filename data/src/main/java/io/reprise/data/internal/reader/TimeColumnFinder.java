package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.reader.TimeParser.TimeColumns;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the column that holds a file's dates or times, and the one with its times of day if they stand apart. */
final class TimeColumnFinder {
    private static final String ROUNDED = "\\d([.,]\\d{1,5})?[eE]\\+?(09|1\\d)";
    private static final String CLOCK = "\\d{1,6}|\\d{9}|\\d\\d?:\\d\\d?.*|0[.,]\\d+";
    private static final String MEANT_AS_CLOCK = "(.* )?\\d\\d?[:.h]\\d\\d.*|\\d{1,9}([.,]\\d+)?";
    private static final String EPOCH = "\\d{10,19}([.,]\\d+)?";
    private static final String TIME_NAME = ".*(time|timestamp|date|edat)(utc|[mun]?s)?|time.*";
    private static final Pattern SUBSECONDS =
            Pattern.compile(".*(milli|micro|nano)(s|sec|secs|second|seconds)|m?sec|seconds?");

    private final NamedColumns columns;
    private final FileSample sample;
    private final List<String> keys;

    TimeColumnFinder(NamedColumns columns) {
        this.columns = columns;
        sample = columns.sample;
        keys = columns.keys;
    }

    TimeColumns find(@Nullable String format, ReadNotes notes) {
        final int column = withTimeOfDay(bestColumn());
        if (keys.containsAll(List.of("year", "month"))
                && List.of("year", "month", "day").contains(keys.get(column))
                && sample.mostly(column, cell -> cell.length() <= 4)) {
            throw splitAcrossColumns("date");
        }
        if (sample.mostly(column, ROUNDED)) {
            throw sample.refuseFirstRow("a spreadsheet has rounded its times, as in " + sample.example(column)
                    + "; use the file as it was downloaded");
        }
        final DateForm form =
                format == null ? new DateFormDetector(columns, column, notes).detect() : DateForm.of(format);
        final DateParser parser = new DateParser(form);
        final Predicate<String> dateAlone =
                cell -> parser.parse(CellText.of(cell)) && (parser.clock == DateParser.NONE || parser.clock == 0);
        final boolean bare = form == DateForm.EXCEL || (form.isText() && sample.mostly(column, dateAlone));
        final int clock = bare ? clock(column) : -1;
        if (bare && clock < 0) {
            refuseLostClock(column);
        }
        columns.where(SUBSECONDS.asMatchPredicate())
                .filter(i -> i != column)
                .forEach(i -> notes.assume("the column " + columns.label(i) + " is not added to the times"));
        if (clock >= 0 && holdsHours(column, clock)) {
            if (keys.contains("minute")) {
                throw splitAcrossColumns("time of day");
            }
            notes.assume("the column " + columns.label(clock) + " is read as whole hours");
            return new TimeColumns(column, clock, 2, form);
        }
        final int digits = sample.column(clock).stream()
                .filter(cell -> !cell.matches("0[.,].*"))
                .mapToInt(String::length)
                .max()
                .orElse(0);
        // Stooq's times have six digits, unless a spreadsheet has made its 000000 a 0.
        return new TimeColumns(column, clock, digits > 6 ? 9 : digits > 4 ? 6 : 4, form);
    }

    /** Small numbers could be {@code HHmm} just after midnight with the zeros dropped, but not on several dates. */
    private boolean holdsHours(int date, int clock) {
        return sample.column(clock).stream().allMatch(cell -> cell.matches("[01]?\\d|2[0-4]"))
                && (keys.get(clock).equals("hour") || (sample.distinct(clock) > 1 && sample.distinct(date) > 1));
    }

    private BadInputException splitAcrossColumns(String what) {
        return sample.input.refuse(
                "its " + what + " is spread over several columns; join them into one, as in 2024-01-02 09:30");
    }

    /** Prefers a known name whose cells fit, then any column of dates, then a column of epochs with a likely name. */
    private int bestColumn() {
        final Predicate<String> count = DateFormDetector.COUNT;
        final Predicate<String> time = cell -> FileSample.isDate(cell) || (cell.length() > 2 && count.test(cell));
        final Predicate<String> longCount = cell -> cell.length() >= 8 && count.test(cell);
        return Stream.of(
                        columns.named(ColumnRole.TIME).filter(i -> sample.mostly(i, time)),
                        IntStream.range(0, keys.size()).filter(i -> sample.mostly(i, FileSample::isDate)),
                        columns.named(ColumnRole.TIME),
                        columns.where(key -> key.matches(TIME_NAME)).filter(i -> sample.mostly(i, EPOCH)),
                        columns.where(key -> !key.matches(".*(id|seq|sequence|number)"))
                                .filter(i -> i == 0 && sample.mostly(i, longCount)))
                .map(IntStream::findFirst)
                .flatMapToInt(OptionalInt::stream)
                .findFirst()
                .orElseThrow(() ->
                        sample.refuseFirstRow("no column holds dates or times; name the one that does with --columns"));
    }

    /** Where dates repeat, prefers a column that has the same dates with their times of day. */
    private int withTimeOfDay(int date) {
        return columns.named(ColumnRole.TIME)
                .filter(i -> sample.distinct(i) > sample.distinct(date)
                        && repeats(date)
                        && holdsDays(date)
                        && isDayOf(date, i))
                .findFirst()
                .orElse(date);
    }

    private boolean holdsDays(int column) {
        return sample.column(column).stream()
                .allMatch(cell -> !cell.contains(":") || cell.matches(".*[ T]0?0:00(:00)?"));
    }

    /** A trading date may differ from the time's calendar date by as much as a weekend. */
    private boolean isDayOf(int date, int time) {
        final List<String> row = sample.rows.get(0);
        if (Math.max(date, time) >= row.size()) {
            return false;
        }
        final String stamp = row.get(time);
        final long[] days = stamp.matches(EPOCH)
                ? new long[] {dayOfEpoch(Double.parseDouble(stamp.replace(',', '.')))}
                : FileSample.daysOf(stamp).toArray();
        return FileSample.daysOf(row.get(date))
                .anyMatch(day -> Arrays.stream(days).anyMatch(own -> Math.abs(own - day) <= 3));
    }

    private static long dayOfEpoch(double count) {
        return (long) (count * Exact.pow10(DateForm.ofEpoch(count).power) / Times.DAY);
    }

    /** The column of the times of day that go with a column of dates, or -1. */
    int clock(int date) {
        final IntStream named = columns.named(ColumnRole.CLOCK).filter(i -> sample.mostly(i, CLOCK));
        final IntStream timeLike = columns.where(key -> key.matches("time.*|.*time") && repeats(date));
        final IntStream others =
                IntStream.concat(IntStream.of(date + 1), timeLike).filter(i -> sample.mostly(i, "\\d\\d?:\\d\\d.*"));
        return IntStream.concat(named, others)
                .filter(i -> i != date)
                .findFirst()
                .orElse(-1);
    }

    /** Without their times of day, all the rows of a date would fall at its end. */
    private void refuseLostClock(int date) {
        for (int i : columns.named(ColumnRole.CLOCK).toArray()) {
            if (i != date && repeats(date) && sample.distinct(i) > 1 && sample.mostly(i, MEANT_AS_CLOCK)) {
                throw sample.refuseFirstRow(sample.example(i) + " in the column " + columns.label(i)
                        + " is not a time of day; write it as 09:30:00, or leave it out with --columns");
            }
        }
    }

    /** Daily bars repeat their dates too, but only for other symbols or in copies of a row. */
    boolean repeats(int column) {
        if (keys.stream().noneMatch(ColumnRole.HIGH::has)) {
            return sample.distinct(column) < sample.column(column).size();
        }
        final int symbol = columns.named(ColumnRole.SYMBOL).findFirst().orElse(column);
        final List<List<String>> rows = sample.rows.stream()
                .filter(row -> row.size() > Math.max(column, symbol))
                .distinct()
                .toList();
        final Set<List<String>> seen = new HashSet<>();
        return !rows.stream().allMatch(row -> seen.add(List.of(row.get(column), row.get(symbol))));
    }
}

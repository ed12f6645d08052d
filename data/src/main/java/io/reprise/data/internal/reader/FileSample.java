package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A file's first lines, split into what stands above the data, the header, and a sample of rows. */
final class FileSample {
    private static final int MAX_BYTES = 3 * LineReader.MAX_LINE_BYTES;
    private static final int MAX_LINES = 250;

    /** In order of preference: a comma may be a decimal mark, and a space may lie within a time. */
    private static final String SEPARATORS = "\t;|, ";

    final InputFile input;
    final char separator;

    /** The cells of the lines above the data, the header among them. */
    final List<List<String>> above = new ArrayList<>();

    /** Empty if the file has none. */
    final List<String> header;

    final List<List<String>> rows = new ArrayList<>();
    final long firstLine;

    private record Line(long number, List<String> cells) {
        boolean isQuotedWhole() {
            return width(cells) == 1 && cells.get(0).split("[,;]", 3).length == 3;
        }
    }

    FileSample(InputFile input) {
        this.input = input;
        final byte[] bytes = new byte[MAX_BYTES];
        final int length;
        try (Utf8Input text = new Utf8Input(input)) {
            length = text.read(bytes, 0, bytes.length);
        }
        if (IntStream.range(0, Math.min(length, 512)).anyMatch(i -> bytes[i] >= 0 && bytes[i] < '\t')) {
            throw input.refuse("it is not text; give a CSV file, as it is or in a gzip or zip archive");
        }
        final InputFile start =
                new InputFile(input.where(), input.name(), length, () -> new ByteArrayInputStream(bytes, 0, length));
        separator = separatorOf(start);
        final List<Line> lines = read(start, separator, in -> new Line(in.line(), in.texts()));
        lines.removeIf(line -> width(line.cells) == 0);
        final int named = namedHeader(lines);
        int first = named + 1;
        while (first < lines.size() && values(lines.get(first).cells) < (named < 0 ? 2 : 1)) {
            first++;
        }
        if (first == lines.size()) {
            if (lines.size() > 1 && lines.stream().allMatch(Line::isQuotedWhole)) {
                throw input.refuse(
                        "each whole line is in quotes, as a spreadsheet saves one column; split it into columns");
            }
            throw input.refuse(
                    named == lines.size() - 1
                            ? "it has no rows of data"
                            : "it has no rows with a time and a number; give a CSV file of market data");
        }
        firstLine = lines.get(first).number;
        lines.subList(0, first).forEach(line -> above.add(line.cells));
        lines.subList(first, lines.size()).forEach(line -> rows.add(line.cells));
        header = named >= 0 ? lines.get(named).cells : unknownHeader();
    }

    /** The number of cells up to the last that is not empty. */
    static int width(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    static boolean isNumber(String text) {
        final CellText cell = CellText.of(text);
        return new NumberParser('.').parse(cell, true) || new NumberParser(',').parse(cell, true);
    }

    /** Whether it is a date in some order of its parts, and not just a number that might be one. */
    static boolean isDate(String text) {
        return !isNumber(text) && daysOf(text).findAny().isPresent();
    }

    /** The date that a cell holds, in days from 1970, for each order of day, month and year that fits. */
    static LongStream daysOf(String text) {
        final CellText cell = CellText.of(text);
        return Stream.of(DateForm.YMD, DateForm.DMY, DateForm.MDY)
                .map(DateParser::new)
                .filter(parser -> parser.parse(cell))
                .mapToLong(parser -> parser.date);
    }

    /** The commonest value; of several as common, the first. */
    private static int usual(IntStream values) {
        final Map<Integer, Integer> counts = new LinkedHashMap<>();
        values.forEach(value -> counts.merge(value, 1, Integer::sum));
        return counts.isEmpty()
                ? 0
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** Whether a line above the data gives each column's ticker. Older yfinance has no word in front of them. */
    boolean namesTickers(List<String> line) {
        if (line == header || !line.get(0).isEmpty()) {
            return line != header && line.get(0).matches("(?i)tickers?|symbols");
        }
        final Set<List<String>> pairs = new HashSet<>();
        return line.size() == header.size()
                && Collections.frequency(header, "Close") > 1
                && IntStream.range(0, line.size()).allMatch(i -> pairs.add(List.of(line.get(i), header.get(i))));
    }

    /** The sample's cells in a column, but for those that mark a missing value. */
    List<String> column(int index) {
        return rows.stream()
                .map(row -> index >= 0 && index < row.size() ? row.get(index) : "")
                .filter(cell -> !CellText.of(cell).isNull())
                .toList();
    }

    /** Whether a column has values and at least half pass, since one bad cell must not hide what a column is. */
    boolean mostly(int index, Predicate<String> test) {
        final List<String> cells = column(index);
        return !cells.isEmpty() && 2 * cells.stream().filter(test).count() >= cells.size();
    }

    boolean mostly(int index, String regex) {
        return mostly(index, Pattern.compile(regex).asMatchPredicate());
    }

    int distinct(int index) {
        return new HashSet<>(column(index)).size();
    }

    String example(int index) {
        return CellText.quote(column(index).get(0));
    }

    int usualOfRows(ToIntFunction<List<String>> measure) {
        return usual(rows.stream().mapToInt(measure));
    }

    /** Reads the whole file's rows, not just the sample's, until one passes the test. Returns whether one did. */
    boolean anyRowInFile(Predicate<LineReader> test) {
        try (LineReader lines = new LineReader(input, separator)) {
            while (lines.next()) {
                if (lines.line() >= firstLine && test.test(lines)) {
                    return true;
                }
            }
        }
        return false;
    }

    BadInputException refuseFirstRow(String problem) {
        return input.refuse(firstLine, problem);
    }

    private static char separatorOf(InputFile start) {
        final long[] agreeing = new long[SEPARATORS.length()];
        for (int i = 0; i < agreeing.length - 1; i++) {
            final int[] counts = cellCounts(start, SEPARATORS.charAt(i));
            final int usual = usual(Arrays.stream(counts));
            agreeing[i] = Arrays.stream(counts).filter(n -> n == usual).count();
        }
        final long best = Arrays.stream(agreeing).max().orElseThrow();
        if (best <= 1 && cellCounts(start, ' ').length > 2) {
            return ' ';
        }
        return SEPARATORS.charAt(IntStream.range(0, agreeing.length)
                .filter(i -> 4 * agreeing[i] >= 3 * best)
                .findFirst()
                .orElseThrow());
    }

    private static int[] cellCounts(InputFile start, char separator) {
        final List<Integer> counts = read(start, separator, LineReader::count);
        return counts.stream().mapToInt(n -> n).filter(n -> n > 1).toArray();
    }

    /** Reads the lines that are not blank. A line that the sample cuts off is left out. */
    private static <T> List<T> read(InputFile start, char separator, Function<LineReader, T> reader) {
        final List<T> lines = new ArrayList<>();
        try (LineReader in = new LineReader(start, separator)) {
            while (lines.size() < MAX_LINES && in.next()) {
                if (in.count() > 1 || in.end(0) > in.start(0)) {
                    lines.add(reader.apply(in));
                }
            }
            if (!lines.isEmpty() && lines.size() < MAX_LINES && start.size() == MAX_BYTES) {
                lines.remove(lines.size() - 1);
            }
        } catch (BadInputException e) {
            // The error may come from where the sample was cut. If it is real, the full read reports it.
            if (lines.size() < 2) {
                throw e;
            }
        }
        return lines;
    }

    /** The line above the data with the most names that are known, if it has two or more; else -1. */
    private static int namedHeader(List<Line> lines) {
        final int usual = usual(lines.stream().mapToInt(line -> width(line.cells)));
        int best = -1;
        long most = 1;
        for (int i = 0; i < lines.size(); i++) {
            final List<String> cells = lines.get(i).cells;
            final List<String> keys = cells.stream().map(ColumnRole::key).toList();
            final long known = keys.stream().filter(ColumnRole::isKnown).count();
            final boolean dated = cells.stream().anyMatch(FileSample::isDate);
            if (values(cells) >= 2 && width(cells) >= usual && (dated || known < 2)) {
                break;
            }
            if (known > most && !dated) {
                best = i;
                most = known;
            }
        }
        return best;
    }

    /** Of the lines above the data that are as wide as it, the last that names a time, or else the last. */
    private List<String> unknownHeader() {
        final int usual = usualOfRows(FileSample::width);
        List<String> found = List.of();
        for (List<String> cells : above) {
            final boolean fits =
                    width(cells) >= Math.max(2, usual - 1) && cells.stream().noneMatch(FileSample::isDate);
            if (fits && (namesTime(cells) || !namesTime(found))) {
                found = cells;
            }
        }
        return found;
    }

    static boolean namesTime(List<String> cells) {
        return cells.stream().anyMatch(cell -> ColumnRole.TIME.has(ColumnRole.key(cell)));
    }

    /** How many cells are numbers or dates, or beside a date mark a missing value. */
    private static long values(List<String> cells) {
        final boolean dated = isDate(cells.get(0));
        if (cells.get(0).startsWith("#") || (!dated && ColumnRole.TIME.has(ColumnRole.key(cells.get(0))))) {
            return 0;
        }
        return dated && cells.size() > 1
                ? Math.min(2, width(cells))
                : cells.stream().filter(cell -> isNumber(cell) || isDate(cell)).count();
    }
}

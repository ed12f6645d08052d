package io.reprise.data.internal.reader;

import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SymbolNames;
import io.reprise.data.internal.reader.TimeParser.TimeColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Decides from a file's named columns what kind of rows it has, and which columns hold their values. */
final class ValueColumns {
    private static final int MAX_LEVELS = 1_000;
    private static final Pattern LEVEL = Pattern.compile("(bid|ask)(?:s(?=\\d))?(\\D*)(\\d{1,3})(\\D*)");
    private static final String[] BOOK_SIDES = {"bid", "bids", "ask", "asks", "offer"};
    private static final List<ColumnRole> QUOTE =
            List.of(ColumnRole.BID, ColumnRole.ASK, ColumnRole.BID_SIZE, ColumnRole.ASK_SIZE);
    private static final List<ColumnRole> TRADABLE =
            List.of(ColumnRole.CLOSE, ColumnRole.OPEN, ColumnRole.BID, ColumnRole.ASK);

    final RowKind kind;
    final int[] values;

    private ValueColumns(RowKind kind, int... values) {
        this.kind = kind;
        this.values = values;
    }

    /** @param datesOnly whether none of the sample's times has a time of day */
    static ValueColumns find(NamedColumns columns, TimeColumns stamps, boolean datesOnly, ReadNotes notes) {
        final FileSample sample = columns.sample;
        final List<String> keys = columns.keys;
        if (keys.contains("orderid") && columns.vendor == Vendor.DATABENTO) {
            throw sample.input.refuse(
                    "it lists single orders, which cannot be read; download the mbp-10 or mbp-1 schema");
        }
        final int[] bar = BarColumns.find(columns, notes);
        if (bar.length > 0) {
            return new ValueColumns(RowKind.BARS, bar);
        }
        final int[] levels = levels(columns);
        final int price = columns.of(ColumnRole.PRICE);
        final int size = columns.of(ColumnRole.SIZE);
        final boolean rowPerLevel = sample.distinct(keys.indexOf("level")) > 1;
        if (levels.length == QUOTE.size() && rowPerLevel) {
            throw sample.input.refuse("it has a row for each level, which would be read as the best bid and ask;"
                    + " keep only the top level, or number the columns, as in bid1,bidSize1,ask1,askSize1,bid2");
        }
        if (levels.length > 0) {
            // Beside a quote, a price is a trade only if it has a size; Databento's sampled quotes repeat their last.
            final boolean trades =
                    price >= 0 && size >= 0 && (columns.vendor != Vendor.DATABENTO || keys.contains("action"));
            if (trades
                    && keys.get(price).startsWith("last")
                    && keys.get(size).startsWith("vol")
                    && columns.vendor == Vendor.PLAIN) {
                notes.assume(columns.label(size) + " is read as the size of a trade in each row; if it is"
                        + " the day's total, leave it out (--columns)");
            }
            final IntStream trade = trades ? IntStream.of(price, size) : IntStream.of(-1, -1);
            return new ValueColumns(
                    RowKind.TICKS,
                    IntStream.concat(trade, Arrays.stream(levels)).toArray());
        }
        if (price >= 0 && size >= 0 && isBook(columns)) {
            if (columns.snapshot() < 0 && rowPerLevel) {
                notes.assume("the column level is not used, and a price stays in the book until its size is 0;"
                        + " if each time lists the whole book, add a column snapshot that is true");
            }
            return new ValueColumns(RowKind.BOOK_CHANGES, price, size);
        }
        if (price >= 0 && (!datesOnly || keys.contains("size")) && !keys.contains("close")) {
            refuseMixedEvents(columns);
            if (columns.of(ColumnRole.SIDE) >= 0
                    && sample.column(size).stream().anyMatch(cell -> cell.matches("0([.,]0*)?"))) {
                notes.assume("the rows are read as trades, though some have a size of 0; if they are changes to a"
                        + " book, write their sides as bid and ask");
            }
            columns.noteChoice("size", size, ColumnRole.SIZE::has, notes);
            return new ValueColumns(RowKind.TICKS, price, size);
        }
        return new ValueColumns(RowKind.SERIES, series(columns, stamps, notes));
    }

    /** Four columns for each level: numbered, as in {@code bid_px_00} or {@code asks[0].price}, or else just the top. */
    private static int[] levels(NamedColumns columns) {
        final TreeMap<Integer, int[]> levels = new TreeMap<>();
        for (int column = 0; column < columns.keys.size(); column++) {
            final Matcher parts = LEVEL.matcher(columns.keys.get(column));
            for (int slot = 0; parts.matches() && slot < QUOTE.size(); slot++) {
                if (QUOTE.get(slot).has(parts.group(1) + parts.group(2) + parts.group(4))) {
                    levels.computeIfAbsent(Integer.parseInt(parts.group(3)), n -> new int[] {-1, -1, -1, -1})[slot] =
                            column;
                }
            }
        }
        final int[] top = QUOTE.stream().mapToInt(columns::of).toArray();
        levels.values().removeIf(level -> level[0] < 0 || level[1] < 0);
        final IntStream numbered = levels.values().stream().limit(MAX_LEVELS).flatMapToInt(Arrays::stream);
        return levels.size() <= 1 && top[0] >= 0 && top[1] >= 0 ? top : numbered.toArray();
    }

    private static boolean isBook(NamedColumns columns) {
        final int side = columns.of(ColumnRole.SIDE);
        final Predicate<String> bookSide = cell -> CellText.of(cell).isAny(BOOK_SIDES);
        return side >= 0 && (columns.snapshot() >= 0 || columns.sample.mostly(side, bookSide));
    }

    /** Some vendors list bids, asks and trades under one price column, with a word to tell them apart. */
    private static void refuseMixedEvents(NamedColumns columns) {
        columns.where(key -> key.matches("(event|tick|record|message)?type|event"))
                .forEach(column -> {
                    final String words =
                            String.join(" ", columns.sample.column(column)).toLowerCase(Locale.ROOT);
                    if (words.contains("quote")
                            || (words.contains("trade") && (words.contains("bid") || words.contains("ask")))) {
                        throw columns.sample.input.refuse("the column " + columns.label(column)
                                + " marks some of its prices as quotes, which would be read as trades; keep only the"
                                + " trades, or give bids and asks columns of their own");
                    }
                });
    }

    private static int[] series(NamedColumns columns, TimeColumns stamps, ReadNotes notes) {
        final List<Integer> numeric = new ArrayList<>();
        final List<String> others = new ArrayList<>();
        for (int i : columns.where(key -> !key.matches("symbol|ticker")).toArray()) {
            if (i == stamps.column()
                    || i == stamps.clock()
                    || columns.names.get(i).isEmpty()) {
                continue;
            }
            if (columns.sample.column(i).isEmpty() || columns.sample.mostly(i, FileSample::isNumber)) {
                numeric.add(i);
            } else if (!ColumnRole.SYMBOL.has(columns.keys.get(i))) {
                others.add(columns.label(i));
            }
        }
        if (numeric.isEmpty()) {
            throw columns.sample.refuseFirstRow("no column holds numbers; name the columns with --columns");
        }
        if (!others.isEmpty()) {
            notes.assume("skipped the columns that hold no numbers: " + SymbolNames.list(others));
        }
        if (TRADABLE.stream()
                .flatMapToInt(columns::named)
                .anyMatch(i -> columns.keys.get(i).length() > 1)) {
            notes.assume("read as a series that cannot be traded: bars need open, high, low and close, and quotes"
                    + " a bid and an ask (--columns)");
        }
        return numeric.stream().mapToInt(column -> column).toArray();
    }
}

package io.reprise.data.internal.reader;

import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SymbolNames;
import io.reprise.data.internal.reader.TimeParser.TimeColumns;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that must be known to parse a file's lines. A column that is not there is -1. */
final class Layout {
    // Indexes among the values of a bar.
    static final int OPEN = 0;
    static final int HIGH = 1;
    static final int LOW = 2;
    static final int CLOSE = 3;
    static final int VOLUME = 4;
    static final int ADJUSTED = 5;

    // Indexes among the values of a tick. Each level is a bid, an ask and their two sizes.
    static final int PRICE = 0;
    static final int SIZE = 1;
    static final int LEVELS = 2;

    /** Each of the tickers that stand side by side costs one reading of the whole file. */
    private static final int MAX_TICKERS = 200;

    private static final Pattern BRACKETED_UTC = Pattern.compile("(?i).*(utc|gmt)(?! ?[-+]).*");
    private static final Pattern NAMED_OFFSET =
            Pattern.compile("(?i)(?:utc|gmt) ?([-+])(0?\\d|1[0-4])(?::?([0-5]\\d))?\\b");
    private static final Pattern START = Pattern.compile(
            "(bar|candle|period|timeperiod|window|interval|time)?(open|start|begin)(time|timestamp|datetime|ts)?(utc)?");

    final InputFile input;
    final char separator;
    final long firstLine;
    final List<String> header;
    final Vendor vendor;
    final RowKind kind;
    final TimeColumns stamps;
    final int[] values;

    /** The name of each value's column. */
    final List<String> valueNames;

    final int symbol;
    final int side;
    final int buyerIsMaker;
    final int snapshot;
    final int action;
    final char decimalMark;

    /** The power of ten by which prices are to be multiplied. */
    final int priceExponent;

    /** A row has at least {@code minCells} cells, and nothing in any past {@code maxCells}. */
    final int minCells;

    final int maxCells;
    final boolean newestFirst;
    final boolean stampsStart;

    /** The zone of times that have no offset. */
    final ZoneId zone;

    final boolean zoneIsKnown;

    /** The ticker that this layout reads, if the file has several side by side. */
    final @Nullable String ticker;

    private Layout(NamedColumns columns, @Nullable String ticker, Overrides options, ReadNotes notes) {
        final FileSample sample = columns.sample;
        this.ticker = ticker;
        input = sample.input;
        separator = sample.separator;
        firstLine = sample.firstLine;
        header = sample.header;
        vendor = columns.vendor;
        stamps = new TimeColumnFinder(columns).find(options.dateFormat(), notes);
        final long[] times = timesOf(sample, stamps);
        final boolean datesOnly = Arrays.stream(times).allMatch(DateParser::isDate);
        final IntStream steps = IntStream.range(1, times.length).map(i -> Long.compare(times[i], times[i - 1]));
        newestFirst = steps.sum() < 0;

        final ValueColumns found = ValueColumns.find(columns, stamps, datesOnly, notes);
        kind = found.kind;
        values = found.values;
        valueNames = Arrays.stream(values)
                .mapToObj(i -> i < 0 ? "" : columns.label(i))
                .toList();
        symbol = columns.symbol(kind, values);
        final boolean ticks = kind == RowKind.TICKS || kind == RowKind.BOOK_CHANGES;
        side = ticks ? columns.of(ColumnRole.SIDE) : -1;
        buyerIsMaker = ticks ? columns.of(ColumnRole.BUYER_IS_MAKER) : -1;
        snapshot = ticks ? columns.snapshot() : -1;
        action = kind == RowKind.TICKS && vendor == Vendor.DATABENTO ? columns.of(ColumnRole.ACTION) : -1;
        decimalMark = options.decimalMark() == 0 ? DecimalMark.of(sample, values, notes) : options.decimalMark();
        noteApostrophes(sample, notes);
        priceExponent = vendor == Vendor.DATABENTO && hasRawPrices(sample) ? -9 : 0;
        if (priceExponent != 0) {
            notes.assume("whole-number prices are read in Databento's units of 1e-9");
        }

        final int filled = sample.usualOfRows(FileSample::width);
        final int named = Math.max(FileSample.width(columns.names), FileSample.width(header));
        final int used = IntStream.concat(Arrays.stream(values), IntStream.of(stamps.column(), stamps.clock(), symbol))
                .max()
                .orElseThrow();
        final int width = columns.names.size();
        maxCells = Math.max(used + 1, header.isEmpty() ? width : filled <= width ? Math.max(named, filled) : named);
        minCells = Math.max(used + 1, Math.min(maxCells, sample.usualOfRows(List::size)));

        final String timeName = columns.names.get(stamps.column());
        final String clockName = stamps.clock() >= 0 && stamps.clock() < width ? columns.names.get(stamps.clock()) : "";
        final String timeKey = ColumnRole.key(timeName);
        final Boolean given = options.startStamps();
        stampsStart = given != null
                ? given
                : START.matcher(timeKey).matches() || (vendor.stampsStart && !timeKey.equals("closetime"));
        final ZoneId stated = options.zone() != null ? options.zone() : zoneIn(timeName + " " + clockName, vendor);
        zone = stated == null ? ZoneOffset.UTC : stated;
        zoneIsKnown = options.zone() != null || (stated != null && stated.equals(ZoneOffset.UTC));
    }

    /** One layout; or, where yfinance has put several tickers side by side, one for each. */
    static List<Layout> of(InputFile input, Overrides options, ReadNotes notes) {
        final FileSample sample = new FileSample(input);
        final NamedColumns columns = ColumnNamer.of(sample, options.columns(), notes);
        final List<String> row = sample.above.stream()
                .filter(sample::namesTickers)
                .filter(line -> FileSample.width(line) == FileSample.width(columns.names))
                .findFirst()
                .orElse(List.of());
        final int titles = sample.above.size() - (sample.header.isEmpty() ? 0 : 1);
        if (titles > 0 && (row.isEmpty() || titles > 2)) {
            final String lines = titles + (titles == 1 ? " line" : " lines");
            notes.add(input.where(), 0, "skipped " + lines + " of text above the data");
        }
        final List<String> tickers =
                row.stream().skip(1).filter(SymbolNames::isValid).distinct().toList();
        if (tickers.size() < 2) {
            return List.of(new Layout(columns, null, options, notes));
        }
        if (tickers.size() > MAX_TICKERS) {
            throw input.refuse("it has more than the limit of " + MAX_TICKERS
                    + " tickers side by side; save it with a row for each date and ticker");
        }
        final List<Layout> layouts = new ArrayList<>();
        for (String ticker : tickers) {
            final List<String> own = IntStream.range(0, FileSample.width(row))
                    .mapToObj(i -> i == 0 || row.get(i).equals(ticker) ? columns.names.get(i) : "")
                    .toList();
            layouts.add(new Layout(new NamedColumns(sample, own, columns.vendor), ticker, options, notes));
        }
        return layouts;
    }

    /** Whether a value is a price, and not a size, a volume or a series' cell. */
    boolean isPrice(int value) {
        return switch (kind) {
            case BARS -> value != VOLUME;
            case TICKS, BOOK_CHANGES -> value < LEVELS ? value == PRICE : (value - LEVELS) % 4 < 2;
            case SERIES -> false;
        };
    }

    /** For {@link RowKind#TICKS}, the book's levels: 0 for trades alone, 1 for quotes, and more for a book. */
    int levels() {
        return (values.length - LEVELS) / 4;
    }

    /** Equal for files whose rows can be pieces of one series. */
    List<Object> shape() {
        return List.of(kind, kind == RowKind.SERIES ? valueNames : values.length, stampsStart, zone);
    }

    /** The zone that a heading names, as in {@code Time (UTC+8)}; or else the vendor's. */
    private static @Nullable ZoneId zoneIn(String heading, Vendor vendor) {
        final Matcher offset = NAMED_OFFSET.matcher(heading);
        if (offset.find()) {
            final int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
            final int seconds = 3_600 * Integer.parseInt(offset.group(2)) + 60 * minutes;
            // The zone Etc/GMT+5 is five hours behind.
            final boolean behind =
                    offset.group(1).equals("-") != heading.regionMatches(true, offset.start() - 4, "Etc/", 0, 4);
            return ZoneOffset.ofTotalSeconds(behind ? -seconds : seconds);
        }
        return BRACKETED_UTC.matcher(heading).matches() ? ZoneOffset.UTC : vendor.zone;
    }

    /** Bond and grain futures are quoted as in {@code 110'165}, in fractions whose denominator is not given. */
    private void noteApostrophes(FileSample sample, ReadNotes notes) {
        final int price = values[kind == RowKind.TICKS && levels() > 0 ? LEVELS : 0];
        if (kind != RowKind.SERIES && sample.mostly(price, "\\d+'\\d{3}")) {
            notes.assume("the apostrophe in " + sample.example(price)
                    + " is read as a thousands mark; write prices in 32nds as decimals");
        }
    }

    private boolean hasRawPrices(FileSample sample) {
        final List<String> prices = IntStream.range(0, values.length)
                .filter(this::isPrice)
                .mapToObj(value -> sample.column(values[value]))
                .flatMap(List::stream)
                .toList();
        return prices.stream().allMatch(price -> price.matches("-?\\d+"))
                && prices.stream().anyMatch(price -> price.length() > 6);
    }

    private static long[] timesOf(FileSample sample, TimeColumns stamps) {
        final TimeParser parser = new TimeParser(stamps);
        return sample.rows.stream()
                .mapToLong(row -> parser.parse(row) ? parser.local : DateParser.NONE)
                .filter(time -> time != DateParser.NONE)
                .toArray();
    }
}

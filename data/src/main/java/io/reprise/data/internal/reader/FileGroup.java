package io.reprise.data.internal.reader;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.FilterCursor;
import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SourceView;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One file, or several that are pieces of one whole, as a source for each symbol in it.
 *
 * <p>Rows are parsed once, into a {@link RowSorter}, and checked, so that every error shows before a run starts. The
 * exception is a long file whose first rows are in order and can have only one symbol: it is parsed as it is read.
 */
final class FileGroup {
    private final List<Layout> pieces;
    private final Layout layout;
    private final Overrides options;
    private final ReadNotes notes;
    private final SymbolIds symbols = new SymbolIds();
    private final RowSorter sorter;
    private final boolean streamed;
    private final BarTimes times;
    private final RowIssues issues;
    private final AtomicBoolean reportedWhole = new AtomicBoolean();
    private final AtomicBoolean reportedPart = new AtomicBoolean();

    FileGroup(List<Layout> pieces, Overrides options, boolean sortFirst, ReadNotes notes) {
        this.pieces = pieces;
        this.options = options;
        this.notes = notes;
        layout = pieces.get(0);
        issues = newIssues();
        sorter = new RowSorter(layout.values.length);
        streamed = !load(!sortFirst && pieces.size() == 1 && layout.symbol < 0 && !layout.newestFirst);
        sorter.finish();
        times = new BarTimes(RowSpacing.of(sorter, layout.values.length), layout, options);
    }

    boolean isEmpty() {
        return sorter.symbols() == 0;
    }

    /**
     * A source for each symbol, in the order of their first rows. Call it once.
     *
     * @param naming gives a source its symbol, from the names in the symbol column (if any) and its index among them
     * @param lengths of each symbol's bars, for a file too short to show it; 0 if not known
     */
    List<Source> sources(
            BiFunction<List<String>, Integer, String> naming, ToLongFunction<String> lengths, String origin) {
        final List<String> names = symbols.names();
        final TreeMap<long[], Source> sources = new TreeMap<>(Arrays::compare);
        RowSpacing reported = times.spacing;
        for (int id = 0; id < sorter.symbols(); id++) {
            final int symbol = id;
            final ParsedRow first = new ParsedRow(layout.values.length);
            try (RowReader rows = sorter.rows(symbol)) {
                rows.next(first);
            }
            final String name = naming.apply(names, symbol);
            final BarTimes own = timesOf(symbol, lengths.applyAsLong(name));
            if (own.spacing.interval() != times.spacing.interval()) {
                reported = own.spacing;
            }
            final StreamInfo stream = streamInfo(name, check(symbol, own), own.spacing, origin);
            final LongFunction<Cursor> opener = from ->
                    FilterCursor.seek(streamed ? parseAsRead() : cursor(sorter.rows(symbol), own, newIssues()), from);
            final boolean adjusted = options.adjusted() && layout.kind == RowKind.BARS;
            sources.put(new long[] {first.time, first.place}, new SourceView(List.of(stream), opener, adjusted));
        }
        noteAssumptions(reported);
        noteSimilarSymbols(names);
        if (streamed) {
            sorter.discard();
        } else {
            issues.report(notes);
        }
        return List.copyOf(sources.values());
    }

    /** Whether all rows were loaded, and not only a sample. */
    private boolean load(boolean mayStream) {
        final ParsedRow row = new ParsedRow(layout.values.length);
        boolean ordered = mayStream;
        long count = 0;
        for (int piece = 0; piece < pieces.size(); piece++) {
            final int direction = pieces.get(piece).newestFirst ? -1 : 1;
            final Long2LongHashMap latest = new Long2LongHashMap(Times.EARLIEST);
            try (RowReader rows = new RowParser(pieces.get(piece), piece, symbols, issues)) {
                while (rows.next(row)) {
                    if (ordered && count++ == RowSpacing.SAMPLE_ROWS) {
                        return false;
                    }
                    final long previous = latest.put(row.symbol, row.time);
                    if (previous != Times.EARLIEST && Long.compare(previous, row.time) == direction) {
                        issues.add(RowIssues.Issue.DISORDER, row.place);
                        ordered = false;
                    }
                    sorter.add(row);
                }
            }
        }
        return true;
    }

    /** One or two bars within a day, or across a night, do not show their length, so a known one stands in. */
    private BarTimes timesOf(int symbol, long length) {
        if (layout.kind != RowKind.BARS || length == 0 || length >= Times.DAY || times.spacing.datesOnly()) {
            return times;
        }
        final ParsedRow row = new ParsedRow(layout.values.length);
        try (RowReader rows = sorter.rows(symbol)) {
            rows.next(row);
            final long first = row.time;
            final long gap = rows.next(row) ? row.time - first : length;
            final boolean fits = gap >= length && gap % Times.DAY != 0 && !rows.next(row);
            return fits ? new BarTimes(times.spacing.withInterval(length), layout, options) : times;
        }
    }

    /** Reads a symbol's records once, to find any errors and to learn their kinds. */
    private Set<Content> check(int symbol, BarTimes own) {
        final Set<Content> contents = EnumSet.noneOf(Content.class);
        try (Cursor records = cursor(sorter.rows(symbol), own, issues)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                contents.add(contentOf(event));
            }
        }
        if (streamed
                && layout.kind == RowKind.TICKS
                && layout.values[Layout.PRICE] >= 0
                && layout.vendor != Vendor.METATRADER_5) {
            contents.add(Content.TRADES);
        }
        return contents;
    }

    private static Content contentOf(Event event) {
        return switch (event.type()) {
            case BarDecoder.TEMPLATE_ID -> Content.BARS;
            case QuoteDecoder.TEMPLATE_ID -> Content.QUOTES;
            case TradeDecoder.TEMPLATE_ID -> Content.TRADES;
            case DepthDecoder.TEMPLATE_ID -> Content.DEPTH;
            default -> Content.ROWS;
        };
    }

    private Cursor parseAsRead() {
        final RowIssues issues = newIssues();
        return new FilterCursor(cursor(new RowParser(layout, 0, symbols, issues), times, issues)) {
            @Override
            public @Nullable Event next() {
                final Event event = in.next();
                if (event == null && !reportedWhole.getAndSet(true)) {
                    issues.report(notes);
                }
                return event;
            }

            /** A run may end before the file does. */
            @Override
            public void close() {
                super.close();
                if (!reportedWhole.get() && !issues.isEmpty() && !reportedPart.getAndSet(true)) {
                    issues.report(notes);
                }
            }
        };
    }

    private Cursor cursor(RowReader rows, BarTimes own, RowIssues issues) {
        return switch (layout.kind) {
            case BARS -> new BarCursor(rows, layout, own, options.adjusted(), issues);
            case TICKS -> new TickCursor(rows, layout, own, issues);
            case BOOK_CHANGES -> new BookCursor(rows, issues);
            case SERIES -> new SeriesCursor(rows, layout, own, issues);
        };
    }

    private StreamInfo streamInfo(String symbol, Set<Content> contents, RowSpacing spacing, String origin) {
        final boolean series = layout.kind == RowKind.SERIES;
        return new StreamInfo(
                symbol,
                !series,
                contents,
                series || layout.kind == RowKind.BARS ? spacing.interval() : 0,
                zone(),
                series ? layout.valueNames : List.of(),
                origin);
    }

    private ZoneId zone() {
        return times.spacing.absolute() && options.zone() == null
                ? ZoneOffset.ofTotalSeconds((int) (times.spacing.offset() / Times.SECOND))
                : layout.zone;
    }

    private RowIssues newIssues() {
        return new RowIssues(pieces.stream().map(piece -> piece.input).toList());
    }

    private void noteSimilarSymbols(List<String> names) {
        final Map<String, String> seen = new HashMap<>();
        for (String name : names) {
            final String other = seen.putIfAbsent(ColumnRole.key(name), name);
            if (other != null) {
                notes.assume(CellText.quote(other) + " and " + CellText.quote(name)
                        + " are read as two symbols; if they are one, spell them alike");
                return;
            }
        }
    }

    private void noteAssumptions(RowSpacing spacing) {
        final boolean bars = layout.kind == RowKind.BARS;
        final String zone = zone().equals(ZoneOffset.UTC) ? "UTC" : "UTC" + zone();
        final List<String> assumed = new ArrayList<>();
        if (spacing.isDaily() && (bars || spacing.datesOnly()) && options.zone() == null) {
            assumed.add((bars ? spacing.describe() + " bars end" : "each date's values are known") + " at 23:59:59 "
                    + (spacing.absolute() && spacing.offset() != 0 ? "at their own offset" : zone) + " (--zone)");
        } else if (!spacing.absolute() && !layout.zoneIsKnown) {
            assumed.add("times are taken as " + zone + " (--zone)");
        }
        final boolean spans = bars || (layout.kind == RowKind.SERIES && (spacing.isDaily() || times.stampsStart));
        if (spans && options.startStamps() == null && spacing.interval() != Times.DAY) {
            assumed.add("each " + (spacing.isDaily() ? "date" : "time") + " is taken as the "
                    + (times.stampsStart ? "start" : "end") + " of its "
                    + (spacing.interval() == 0 ? "" : spacing.describe() + " ") + (bars ? "bar" : "period")
                    + " (--stamp)");
        }
        if (!assumed.isEmpty()) {
            notes.assume(String.join("; ", assumed));
        }
        if (spacing.interval() != times.spacing.interval()) {
            notes.assume("so few bars do not show their length, which is taken from the table: " + spacing.describe());
        }
        if (bars && spacing.interval() == 0) {
            notes.assume("one bar does not show its length, so it starts and ends at its own time");
        }
        if (bars && options.adjusted() && layout.values[Layout.ADJUSTED] < 0) {
            notes.add(layout.input.where(), 0, "there is no Adj Close for --adjusted, so prices are used as written");
        }
    }
}

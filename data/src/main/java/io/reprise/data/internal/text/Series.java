package io.reprise.data.internal.text;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.View;
import io.reprise.data.spi.FilterCursor;
import io.reprise.data.spi.SeekingCursor;
import io.reprise.data.spi.Sources;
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
import java.util.function.ToLongFunction;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One file, or several that are pieces of one whole, as a source for each symbol in it.
 *
 * <p>Rows are parsed once, into a {@link Spool}, and checked, so that every fault shows before a run starts. The exception
 * is a long file whose first rows are in order and can have only one symbol: it is parsed as it is read.
 */
final class Series {
    private final List<Layout> pieces;
    private final Layout layout;
    private final Overrides set;
    private final Notes notes;
    private final SymbolTable symbols = new SymbolTable();
    private final Spool spool;
    private final boolean streamed;
    private final Periods periods;
    private final Tally parsed;
    private final AtomicBoolean reportedWhole = new AtomicBoolean();
    private final AtomicBoolean reportedPart = new AtomicBoolean();

    /** @param thorough whether even a long file is to be checked and sorted first */
    Series(List<Layout> pieces, Overrides set, boolean thorough, Notes notes) {
        this.pieces = pieces;
        this.set = set;
        this.notes = notes;
        layout = pieces.get(0);
        parsed = newTally();
        spool = new Spool(layout.values.length);
        streamed = !load(!thorough && pieces.size() == 1 && layout.symbol < 0 && !layout.newestFirst);
        spool.finish();
        periods = new Periods(Cadence.of(spool, layout.values.length), layout, set);
    }

    boolean isEmpty() {
        return spool.symbols() == 0;
    }

    /**
     * In the order of their first rows. Call it once.
     *
     * @param naming gives each its symbol, from the names in the symbol column if there is one, and its number
     * @param lengths of each symbol's bars, for a file too short to show it; 0 if not known
     */
    List<Source> sources(
            BiFunction<List<String>, Integer, String> naming, ToLongFunction<String> lengths, String origin) {
        final List<String> names = symbols.names();
        final TreeMap<long[], Source> sources = new TreeMap<>(Arrays::compare);
        Cadence said = periods.cadence;
        for (int id = 0; id < spool.symbols(); id++) {
            final int symbol = id;
            final Row first = new Row(layout.values.length);
            try (Rows rows = spool.rows(symbol)) {
                rows.next(first);
            }
            final String name = naming.apply(names, symbol);
            final Periods own = periodsOf(symbol, lengths.applyAsLong(name));
            if (own.cadence.interval() != periods.cadence.interval()) {
                said = own.cadence;
            }
            final StreamInfo stream = stream(name, check(symbol, own), own.cadence, origin);
            sources.put(
                    new long[] {first.time, first.place},
                    new View(
                            List.of(stream),
                            from -> SeekingCursor.of(
                                    streamed ? stream() : cursor(spool.rows(symbol), own, newTally()), from)));
        }
        sayAssumptions(said);
        sayLookAlikes(names);
        if (streamed) {
            spool.discard();
        } else {
            parsed.report(notes);
        }
        return List.copyOf(sources.values());
    }

    /** Whether all rows were loaded, and not only a sample. */
    private boolean load(boolean mayStream) {
        final Row row = new Row(layout.values.length);
        boolean ordered = mayStream;
        long count = 0;
        for (int piece = 0; piece < pieces.size(); piece++) {
            final int direction = pieces.get(piece).newestFirst ? -1 : 1;
            final Long2LongHashMap latest = new Long2LongHashMap(Times.DAWN);
            try (Rows rows = new RowParser(pieces.get(piece), piece, symbols, parsed)) {
                while (rows.next(row)) {
                    if (ordered && count++ == Cadence.SAMPLE_ROWS) {
                        return false;
                    }
                    final long previous = latest.put(row.symbol, row.time);
                    if (previous != Times.DAWN && Long.compare(previous, row.time) == direction) {
                        parsed.add(Tally.Oddity.DISORDER, row.place);
                        ordered = false;
                    }
                    spool.add(row);
                }
            }
        }
        return true;
    }

    /** One or two bars within a day, or across a night, do not show their length, so a known one stands in. */
    private Periods periodsOf(int symbol, long length) {
        if (layout.kind != Kind.BARS || length == 0 || length >= Times.DAY || periods.cadence.datesOnly()) {
            return periods;
        }
        final Row row = new Row(layout.values.length);
        try (Rows rows = spool.rows(symbol)) {
            rows.next(row);
            final long first = row.time;
            final long gap = rows.next(row) ? row.time - first : length;
            final boolean fits = gap >= length && gap % Times.DAY != 0 && !rows.next(row);
            return fits ? new Periods(periods.cadence.withInterval(length), layout, set) : periods;
        }
    }

    /** Makes a symbol's records once, for their faults and their kinds. */
    private Set<Content> check(int symbol, Periods own) {
        final Set<Content> contents = EnumSet.noneOf(Content.class);
        try (Cursor records = cursor(spool.rows(symbol), own, parsed)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                contents.add(Sources.contentOf(event));
            }
        }
        if (streamed
                && layout.kind == Kind.TICKS
                && layout.values[Row.PRICE] >= 0
                && layout.vendor != Vendor.METATRADER_5) {
            contents.add(Content.TRADES);
        }
        return contents;
    }

    private Cursor stream() {
        final Tally tally = newTally();
        return new FilterCursor(cursor(new RowParser(layout, 0, symbols, tally), periods, tally)) {
            @Override
            public @Nullable Event next() {
                final Event event = in.next();
                if (event == null && !reportedWhole.getAndSet(true)) {
                    tally.report(notes);
                }
                return event;
            }

            /** A run may end before the file does. */
            @Override
            public void close() {
                super.close();
                if (!reportedWhole.get() && !tally.isEmpty() && !reportedPart.getAndSet(true)) {
                    tally.report(notes);
                }
            }
        };
    }

    private Cursor cursor(Rows rows, Periods own, Tally tally) {
        return switch (layout.kind) {
            case BARS -> new BarCursor(rows, layout, own, set.adjusted(), tally);
            case TICKS -> new TickCursor(rows, layout, own, tally);
            case BOOK_CHANGES -> new BookCursor(rows, tally);
            case SERIES -> new SeriesCursor(rows, layout, own, tally);
        };
    }

    private StreamInfo stream(String symbol, Set<Content> contents, Cadence cadence, String origin) {
        final boolean series = layout.kind == Kind.SERIES;
        return new StreamInfo(
                symbol,
                !series,
                contents,
                series || layout.kind == Kind.BARS ? cadence.interval() : 0,
                zone(),
                series ? layout.valueNames : List.of(),
                origin);
    }

    private ZoneId zone() {
        return periods.cadence.absolute() && set.zone() == null
                ? ZoneOffset.ofTotalSeconds((int) (periods.cadence.offset() / Times.SECOND))
                : layout.zone;
    }

    private Tally newTally() {
        return new Tally(pieces.stream().map(piece -> piece.input).toList());
    }

    private void sayLookAlikes(List<String> names) {
        final Map<String, String> seen = new HashMap<>();
        for (String name : names) {
            final String other = seen.putIfAbsent(Role.key(name), name);
            if (other != null) {
                notes.assume(Cell.of(other).quoted() + " and " + Cell.of(name).quoted()
                        + " are read as two symbols; if they are one, spell them alike");
                return;
            }
        }
    }

    private void sayAssumptions(Cadence cadence) {
        final boolean bars = layout.kind == Kind.BARS;
        final String zone = zone().equals(ZoneOffset.UTC) ? "UTC" : "UTC" + zone();
        final List<String> said = new ArrayList<>();
        if (cadence.isDaily() && (bars || cadence.datesOnly()) && set.zone() == null) {
            said.add((bars ? cadence.describe() + " bars end" : "each date's values are known") + " at 23:59:59 "
                    + (cadence.absolute() && cadence.offset() != 0 ? "at their own offset" : zone) + " (--zone)");
        } else if (!cadence.absolute() && !layout.zoneIsKnown) {
            said.add("times are taken as " + zone + " (--zone)");
        }
        final boolean spans = bars || (layout.kind == Kind.SERIES && (cadence.isDaily() || periods.stampsStart));
        if (spans && set.startStamps() == null && cadence.interval() != Times.DAY) {
            said.add("each " + (cadence.isDaily() ? "date" : "time") + " is taken as the "
                    + (periods.stampsStart ? "start" : "end") + " of its "
                    + (cadence.interval() == 0 ? "" : cadence.describe() + " ") + (bars ? "bar" : "period")
                    + " (--stamp)");
        }
        if (!said.isEmpty()) {
            notes.assume(String.join("; ", said));
        }
        if (cadence.interval() != periods.cadence.interval()) {
            notes.assume("so few bars do not show their length, which is taken from the table: " + cadence.describe());
        }
        if (bars && cadence.interval() == 0) {
            notes.assume("one bar does not show its length, so it starts and ends at its own time");
        }
        if (bars && set.adjusted() && layout.values[Row.ADJUSTED] < 0) {
            notes.say(layout.input.where() + ": there is no Adj Close for --adjusted, so prices are used as written");
        }
    }
}

package io.reprise.data.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.CorporateActions;
import io.reprise.data.internal.FilterCursor;
import io.reprise.data.internal.InstantOrder;
import io.reprise.data.internal.MergedSource;
import io.reprise.data.internal.SessionBars;
import io.reprise.data.internal.SourceView;
import io.reprise.data.internal.StatusCursor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Ways to combine sources. */
public final class Sources {
    private Sources() {}

    /**
     * A run's data as one source. Streams are numbered as they first appear, and those with one symbol become one.
     * Records come by time. At one instant, bars and rows come first, then splits and dividends, then ticks, each in the
     * order of the list. Daily bars move to their instrument's session, and its splits and dividends join its records.
     *
     * @throws BadInputException if two sources of one symbol cannot be one stream, or adjusted prices would be adjusted
     *     again
     */
    public static Source merge(List<Source> sources, Config config) {
        final Source plain = merge(sources);
        parts(plain).forEach(part -> refuseAdjustingTwice(part, config));
        final List<Source> parts =
                parts(plain).stream().map(InstantOrder::barsFirst).toList();
        final Set<String> toAdjust = new HashSet<>();
        for (StreamInfo stream : plain.streams()) {
            final ContractSpec contract = config.contract(stream.symbol());
            if (SessionBars.applies(stream, contract) || CorporateActions.applies(stream, contract)) {
                toAdjust.add(stream.symbol());
            }
        }
        if (toAdjust.isEmpty()) {
            return mergeRanked(parts, SourceView.symbols(plain));
        }
        // The sources of a symbol to adjust go together, in the place of the first of them.
        final Map<Object, List<Source>> groups = new LinkedHashMap<>();
        for (Source part : parts) {
            final boolean split = SourceView.symbols(part).stream().anyMatch(toAdjust::contains);
            for (Source piece : split ? SourceView.streamsOf(part) : List.of(part)) {
                final Object key = split ? piece.streams().get(0).symbol() : new Object();
                groups.computeIfAbsent(key, first -> new ArrayList<>()).add(piece);
            }
        }
        final List<Source> adjusted =
                groups.values().stream().map(group -> adjust(group, config)).toList();
        return mergeRanked(adjusted, SourceView.symbols(plain));
    }

    /** As {@link #merge(List, Config)}, with the records left as they are, and at one instant in the order of the list. */
    public static Source merge(List<Source> sources) {
        final List<Source> parts = new ArrayList<>();
        final List<String> order = new ArrayList<>();
        for (Source source : sources) {
            parts.addAll(parts(source));
            order.addAll(SourceView.symbols(source));
        }
        return sources.size() == 1 ? sources.get(0) : new MergedSource(parts, order, false);
    }

    /**
     * Opens a run's data, with a {@code StreamStatusChanged} between two instants wherever a stream's dates begin after the
     * run's, or end before them. None precedes the first record or follows the last.
     *
     * @param merged from {@link #merge(List, Config)}
     * @param to the run's last time; later records are given too, but count as absent
     * @param notBegun takes, before this returns, the status of each stream that has not begun on the run's first date
     */
    public static Cursor openWithStatuses(Source merged, Config config, long from, long to, Consumer<Event> notBegun) {
        return merged.streams().size() > 1
                ? new StatusCursor((MergedSource) merged, config, from, to, notBegun)
                : merged.open(from);
    }

    /** The same records, as streams that a strategy can read but not trade. */
    public static Source untradable(Source source) {
        return merge(parts(source).stream().map(SourceView::untradable).toList());
    }

    /** Reads a source into memory. Threads may share the result. */
    public static Source loaded(Source source) {
        if (source instanceof InMemorySource) {
            return source;
        }
        try (Cursor records = source.open(Times.EARLIEST)) {
            return new InMemorySource(source.streams(), records);
        }
    }

    public static Cursor seek(Cursor records, long from) {
        return FilterCursor.seek(records, from);
    }

    private static Source mergeRanked(List<Source> parts, List<String> symbols) {
        return parts.size() == 1 && symbols.size() <= 1 ? parts.get(0) : new MergedSource(parts, symbols, true);
    }

    private static void refuseAdjustingTwice(Source part, Config config) {
        for (StreamInfo stream : part.streams()) {
            if (CorporateActions.applies(stream, config.contract(stream.symbol())) && SourceView.isAdjusted(part)) {
                throw new BadInputException(
                        stream.symbol() + " is read with --adjusted and has splits or dividends in the"
                                + " configuration, which would count them twice; leave out --adjusted, or remove them");
            }
        }
    }

    private static Source adjust(List<Source> group, Config config) {
        if (group.get(0).streams().size() != 1) {
            return group.get(0);
        }
        final String symbol = group.get(0).streams().get(0).symbol();
        final ContractSpec contract = config.contract(symbol);
        // A source with bars goes first: its splits, dividends and ticks precede the others' at one instant.
        final List<Source> pieces = group.stream()
                .sorted(Comparator.comparing(piece -> !piece.streams().get(0).has(StreamInfo.Content.BARS)))
                .map(piece -> SessionBars.of(piece, contract))
                .toList();
        return CorporateActions.of(mergeRanked(pieces, List.of(symbol)), contract);
    }

    /** The sources that one is merged from, or else itself. */
    public static List<Source> parts(Source source) {
        return source instanceof MergedSource merged ? merged.parts() : List.of(source);
    }
}

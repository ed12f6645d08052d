package io.reprise.data.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.CorporateActions;
import io.reprise.data.internal.FilterCursor;
import io.reprise.data.internal.MergedSource;
import io.reprise.data.internal.SessionBars;
import io.reprise.data.internal.SourceView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Ways to combine sources. */
public final class Sources {
    private Sources() {}

    /**
     * A run's data as one source. Streams are numbered as they first appear, and those with one symbol become one.
     * Records come by time, and at one instant in the order of the list. Daily bars move to their instrument's session,
     * and its splits and dividends join its records.
     *
     * @throws BadInputException if two sources of one symbol cannot be one stream
     */
    public static Source merge(List<Source> sources, Config config) {
        final Source plain = merge(sources);
        final Set<String> toAdjust = new HashSet<>();
        for (StreamInfo stream : plain.streams()) {
            final ContractSpec contract = config.contract(stream.symbol());
            if (SessionBars.applies(stream, contract) || CorporateActions.applies(stream, contract)) {
                toAdjust.add(stream.symbol());
            }
        }
        if (toAdjust.isEmpty()) {
            return plain;
        }
        // The sources of a symbol to adjust go together, in the place of the first of them.
        final Map<Object, List<Source>> groups = new LinkedHashMap<>();
        for (Source part : parts(plain)) {
            final boolean split = SourceView.symbols(part).stream().anyMatch(toAdjust::contains);
            for (Source piece : split ? SourceView.streamsOf(part) : List.of(part)) {
                final Object key = split ? piece.streams().get(0).symbol() : new Object();
                groups.computeIfAbsent(key, first -> new ArrayList<>()).add(piece);
            }
        }
        final List<Source> adjusted =
                groups.values().stream().map(group -> adjust(group, config)).toList();
        return adjusted.size() == 1 ? adjusted.get(0) : new MergedSource(adjusted, SourceView.symbols(plain));
    }

    /** As {@link #merge(List, Config)}, with the records left as they are. */
    public static Source merge(List<Source> sources) {
        final List<Source> parts = new ArrayList<>();
        final List<String> order = new ArrayList<>();
        for (Source source : sources) {
            parts.addAll(parts(source));
            order.addAll(SourceView.symbols(source));
        }
        return sources.size() == 1 ? sources.get(0) : new MergedSource(parts, order);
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

    private static Source adjust(List<Source> group, Config config) {
        if (group.get(0).streams().size() != 1) {
            return group.get(0);
        }
        final ContractSpec contract =
                config.contract(group.get(0).streams().get(0).symbol());
        // Bars go first, so that one which ends as an ex-date begins comes before the action, and the ticks after it.
        final Source whole = merge(group.stream()
                .sorted(Comparator.comparing(piece -> !piece.streams().get(0).has(StreamInfo.Content.BARS)))
                .map(piece -> SessionBars.of(piece, contract))
                .toList());
        return CorporateActions.of(whole, contract);
    }

    /** The sources that one is merged from, or else itself. */
    public static List<Source> parts(Source source) {
        return source instanceof MergedSource merged ? merged.parts() : List.of(source);
    }
}

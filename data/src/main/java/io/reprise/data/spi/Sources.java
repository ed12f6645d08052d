package io.reprise.data.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.CorporateActions;
import io.reprise.data.internal.Merge;
import io.reprise.data.internal.Merged;
import io.reprise.data.internal.SessionBars;
import io.reprise.data.internal.Symbols;
import io.reprise.data.internal.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Ways to combine sources. */
public final class Sources {
    private Sources() {}

    /**
     * A run's data as one source. Streams count in order of first appearance, and those with one symbol become one.
     * Records come by time, and at one instant in the order of the list. Daily bars move to their instrument's session,
     * and its splits and dividends join its records.
     *
     * @throws BadInputException if two sources of one symbol cannot be one stream
     */
    public static Source merge(List<Source> sources, Config config) {
        final Source plain = merge(sources);
        final Set<String> special = new HashSet<>();
        for (StreamInfo stream : plain.streams()) {
            final ContractSpec contract = config.contract(stream.symbol());
            if (SessionBars.applies(stream, contract) || CorporateActions.apply(stream, contract)) {
                special.add(stream.symbol());
            }
        }
        if (special.isEmpty()) {
            return plain;
        }
        // A special symbol's sources go together, in the place of the first of them.
        final Map<Object, List<Source>> groups = new LinkedHashMap<>();
        for (Source part : parts(plain)) {
            final boolean split = symbols(part).stream().anyMatch(special::contains);
            for (Source piece : split ? streamsOf(part) : List.of(part)) {
                groups.computeIfAbsent(split ? symbols(piece).get(0) : new Object(), key -> new ArrayList<>())
                        .add(piece);
            }
        }
        final List<Source> adjusted =
                groups.values().stream().map(group -> adjust(group, config)).toList();
        return adjusted.size() == 1 ? adjusted.get(0) : new Merged(adjusted, symbols(plain));
    }

    /** As {@link #merge(List, Config)}, with the records left as they are. */
    public static Source merge(List<Source> sources) {
        return sources.size() == 1
                ? sources.get(0)
                : new Merged(
                        sources.stream()
                                .flatMap(source -> parts(source).stream())
                                .toList(),
                        sources.stream()
                                .flatMap(source -> symbols(source).stream())
                                .toList());
    }

    /** The same records, as streams that a strategy can read but not trade. */
    public static Source untradable(Source source) {
        return merge(parts(source).stream()
                .<Source>map(part -> new View(
                        part.streams().stream()
                                .map(s -> with(s, s.symbol(), false))
                                .toList(),
                        part::open))
                .toList());
    }

    /** Reads a source into memory. Threads may share the result. */
    public static Source loaded(Source source) {
        if (source instanceof InMemorySource) {
            return source;
        }
        try (Cursor records = source.open(Times.DAWN)) {
            return new InMemorySource(source.streams(), records);
        }
    }

    /** The source's one stream under that symbol or, if it has several, the one that has that symbol. */
    public static Source named(Source source, String symbol) {
        if (source.streams().size() == 1) {
            final StreamInfo stream = source.streams().get(0);
            return new View(List.of(with(stream, symbol, stream.tradable())), source::open);
        }
        for (Source stream : streamsOf(source)) {
            if (symbols(stream).contains(symbol)) {
                return stream;
            }
        }
        throw new BadInputException("the data has several symbols, and " + symbol + " is not one of them: "
                + Symbols.list(symbols(source)) + "; name one of those, or none to read them all");
    }

    /** A source for each stream, in order. */
    public static List<Source> streamsOf(Source source) {
        final Map<String, List<Source>> pieces = new LinkedHashMap<>();
        symbols(source).forEach(symbol -> pieces.put(symbol, new ArrayList<>()));
        for (Source part : parts(source)) {
            final List<StreamInfo> streams = part.streams();
            for (int id = 0; id < streams.size(); id++) {
                requireNonNull(pieces.get(streams.get(id).symbol())).add(streams.size() == 1 ? part : only(part, id));
            }
        }
        return pieces.values().stream().map(Sources::merge).toList();
    }

    /** The kind of a record, which must be a bar, a quote, a trade, depth or a row. */
    public static StreamInfo.Content contentOf(Event event) {
        return switch (event.type()) {
            case BarDecoder.TEMPLATE_ID -> StreamInfo.Content.BARS;
            case QuoteDecoder.TEMPLATE_ID -> StreamInfo.Content.QUOTES;
            case TradeDecoder.TEMPLATE_ID -> StreamInfo.Content.TRADES;
            case DepthDecoder.TEMPLATE_ID -> StreamInfo.Content.DEPTH;
            default -> StreamInfo.Content.ROWS;
        };
    }

    private static Source adjust(List<Source> group, Config config) {
        if (group.get(0).streams().size() != 1) {
            return group.get(0);
        }
        final ContractSpec contract = config.contract(symbols(group.get(0)).get(0));
        // Bars go first, so that one which ends as an ex-date begins comes before the action, and the ticks after it.
        final Source whole = merge(group.stream()
                .sorted(Comparator.comparing(piece -> !piece.streams().get(0).has(StreamInfo.Content.BARS)))
                .map(piece ->
                        SessionBars.applies(piece.streams().get(0), contract) ? onSession(piece, contract) : piece)
                .toList());
        return CorporateActions.apply(whole.streams().get(0), contract) ? CorporateActions.of(whole, contract) : whole;
    }

    /** Moving the bars may take them past the stream's other records, so the two are read apart and merged again. */
    private static Source onSession(Source source, ContractSpec contract) {
        final StreamInfo stream = source.streams().get(0);
        final List<Source> apart = List.of(
                SessionBars.of(filter(source, stream, event -> event.type() == BarDecoder.TEMPLATE_ID), contract),
                filter(source, stream, event -> event.type() != BarDecoder.TEMPLATE_ID));
        return stream.contents().size() == 1
                ? SessionBars.of(source, contract)
                : new View(source.streams(), from -> new Merge(apart, new int[2][1], from));
    }

    private static Source only(Source source, int id) {
        return filter(source, source.streams().get(id), event -> event.stream() == id);
    }

    private static Source filter(Source source, StreamInfo stream, Predicate<Event> wanted) {
        return new View(List.of(stream), from -> new FilterCursor(source.open(from)) {
            @Override
            public @Nullable Event next() {
                Event event;
                do {
                    event = in.next();
                } while (event != null && !wanted.test(event));
                return event == null ? null : event.stream(0);
            }
        });
    }

    /** The sources that one is merged from, or else itself. */
    public static List<Source> parts(Source source) {
        return source instanceof Merged merged ? merged.parts() : List.of(source);
    }

    private static List<String> symbols(Source source) {
        return source.streams().stream().map(StreamInfo::symbol).toList();
    }

    private static StreamInfo with(StreamInfo s, String symbol, boolean tradable) {
        return new StreamInfo(symbol, tradable, s.contents(), s.interval(), s.zone(), s.columns(), s.origin());
    }
}

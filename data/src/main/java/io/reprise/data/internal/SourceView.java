package io.reprise.data.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.spi.Sources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A source given by its streams and a function that opens it; and the ways to select and rename streams.
 *
 * @param adjusted whether it has bars that were read with {@code --adjusted}
 */
public record SourceView(List<StreamInfo> streams, LongFunction<Cursor> opener, boolean adjusted) implements Source {
    public SourceView(List<StreamInfo> streams, LongFunction<Cursor> opener) {
        this(streams, opener, false);
    }

    @Override
    public Cursor open(long from) {
        return opener.apply(from);
    }

    /** The source's one stream under that symbol or, if it has several, the one that has that symbol. */
    public static Source named(Source source, String symbol) {
        if (source.streams().size() == 1) {
            final StreamInfo stream = source.streams().get(0);
            return new SourceView(List.of(with(stream, symbol, stream.tradable())), source::open, isAdjusted(source));
        }
        for (Source stream : streamsOf(source)) {
            if (symbols(stream).contains(symbol)) {
                return stream;
            }
        }
        throw new BadInputException("the data has several symbols, and " + symbol + " is not one of them: "
                + SymbolNames.list(symbols(source)) + "; name one of those, or none to read them all");
    }

    public static boolean isAdjusted(Source source) {
        return Sources.parts(source).stream().anyMatch(part -> part instanceof SourceView view && view.adjusted);
    }

    /** A source for each stream, in order. */
    public static List<Source> streamsOf(Source source) {
        final Map<String, List<Source>> pieces = new LinkedHashMap<>();
        symbols(source).forEach(symbol -> pieces.put(symbol, new ArrayList<>()));
        for (Source part : Sources.parts(source)) {
            final List<StreamInfo> streams = part.streams();
            for (int id = 0; id < streams.size(); id++) {
                final int own = id;
                final Source piece = streams.size() == 1 ? part : filter(part, streams.get(id), e -> e.stream() == own);
                requireNonNull(pieces.get(streams.get(id).symbol())).add(piece);
            }
        }
        return pieces.values().stream().map(Sources::merge).toList();
    }

    static Source filter(Source source, StreamInfo stream, Predicate<Event> wanted) {
        return new SourceView(List.of(stream), from -> new FilterCursor(source.open(from)) {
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

    public static List<String> symbols(Source source) {
        return source.streams().stream().map(StreamInfo::symbol).toList();
    }

    public static Source untradable(Source source) {
        final Stream<StreamInfo> streams = source.streams().stream().map(s -> with(s, s.symbol(), false));
        return new SourceView(streams.toList(), source::open);
    }

    private static StreamInfo with(StreamInfo s, String symbol, boolean tradable) {
        return new StreamInfo(symbol, tradable, s.contents(), s.interval(), s.zone(), s.columns(), s.origin());
    }
}

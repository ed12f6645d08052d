package io.reprise.live;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;

/**
 * An instrument or stream that a platform offers. Its tick and lot come from {@link Feed#terms} and the run's
 * configuration, and its multiplier from the configuration.
 *
 * @param interval the length of a bar, or zero if it has none
 * @param zone where its days begin and end
 * @param columns the names of a row's values
 */
public record Listing(
        String symbol, boolean tradable, Set<Content> contents, Duration interval, ZoneId zone, List<String> columns) {
    /** A kind of record. Each has its method in {@link Feed}. */
    public enum Content {
        BARS,
        QUOTES,
        TRADES,
        DEPTH,
        ROWS
    }

    public Listing {
        contents = Set.copyOf(contents);
        columns = List.copyOf(columns);
        if (symbol.isBlank() || contents.isEmpty() || interval.isNegative()) {
            throw new IllegalArgumentException("a listing needs a symbol, contents, and an interval of zero or more");
        }
    }

    /** An instrument with bars, whose days are those of UTC. */
    public static Listing bars(String symbol, Duration interval) {
        return new Listing(symbol, true, Set.of(Content.BARS), interval, ZoneOffset.UTC, List.of());
    }

    /** An instrument with quotes, trades or depth, whose days are those of UTC. */
    public static Listing ticks(String symbol, Content... contents) {
        return new Listing(symbol, true, Set.of(contents), Duration.ZERO, ZoneOffset.UTC, List.of());
    }
}

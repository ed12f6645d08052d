package io.reprise.fix.internal.client;

import io.reprise.api.Side;
import io.reprise.live.Feed;
import io.reprise.live.Listing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** One instrument's price levels at the venue, and the changes that the current message has made to them. */
final class MarketDataBook {
    private static final int MAX_LEVELS = 10_000;

    final int stream;
    boolean hasSnapshot;

    private final TreeMap<Double, Double> bids = new TreeMap<>(Comparator.reverseOrder());
    private final TreeMap<Double, Double> asks = new TreeMap<>();
    private final List<Level> changes = new ArrayList<>();
    private boolean cleared;

    private record Level(Side side, double price, double size) {}

    MarketDataBook(int stream) {
        this.stream = stream;
    }

    void clear() {
        bids.clear();
        asks.clear();
        changes.clear();
        cleared = true;
    }

    void clear(Side side) {
        List.copyOf(levels(side).keySet()).forEach(price -> set(side, price, 0));
    }

    /** A snapshot may list several entries at one price. */
    void add(Side side, double price, double size) {
        set(side, price, size + levels(side).getOrDefault(price, 0.0));
    }

    /** A size of 0 removes the level, and NaN is a size that is not known. */
    void set(Side side, double price, double size) {
        if (size == 0) {
            levels(side).remove(price);
        } else {
            levels(side).put(price, size);
        }
        if (changes.size() == MAX_LEVELS || levels(side).size() > MAX_LEVELS) {
            throw new IllegalArgumentException("a book has more than " + MAX_LEVELS + " levels; set MarketDepth");
        }
        changes.add(new Level(side, price, size));
    }

    /** Delivers the pending changes to the feed as one update. */
    void flush(Feed feed, long time, Set<Listing.Content> contents) {
        if (changes.isEmpty() && !cleared) {
            return;
        }
        if (contents.contains(Listing.Content.DEPTH)) {
            feed.depth(
                    stream,
                    time,
                    cleared,
                    changes.size(),
                    changes.stream().map(Level::side).toArray(Side[]::new),
                    changes.stream().mapToDouble(Level::price).toArray(),
                    changes.stream().mapToDouble(Level::size).toArray());
        }
        if (contents.contains(Listing.Content.QUOTES)) {
            final Map.Entry<Double, Double> none = Map.entry(Double.NaN, Double.NaN);
            final Map.Entry<Double, Double> bid = bids.isEmpty() ? none : bids.firstEntry();
            final Map.Entry<Double, Double> ask = asks.isEmpty() ? none : asks.firstEntry();
            feed.quote(stream, time, bid.getKey(), ask.getKey(), bid.getValue(), ask.getValue());
        }
        changes.clear();
        cleared = false;
    }

    private Map<Double, Double> levels(Side side) {
        return side == Side.BUY ? bids : asks;
    }
}

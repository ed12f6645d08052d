package io.reprise.fix.internal.marketdata;

import io.reprise.api.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The bids or the offers of a book, as entries that can be found by their id, their price or their position. */
final class BookSide {
    static final int MAX_LEVELS = 10_000;
    private static final int MAX_ENTRY_IDS = 1_000_000;

    final Side side;

    /** The prices whose size has changed since the book was last delivered. */
    final Set<Double> changed = new LinkedHashSet<>();

    private final NavigableMap<Double, List<Entry>> levels;
    private final Map<String, Entry> byId = new HashMap<>();

    /**
     * The entries in the venue's order, which between two updates need not be that of their prices. It is null until an
     * update goes by position.
     */
    private @Nullable List<Entry> byPosition;

    /**
     * @param id empty if it has none
     * @param size NaN if it is not known
     */
    record Entry(String id, double price, double size) {}

    BookSide(Side side) {
        this.side = side;
        levels =
                new TreeMap<>(side == Side.BUY ? Comparator.<Double>reverseOrder() : Comparator.<Double>naturalOrder());
    }

    int levelCount() {
        return levels.size();
    }

    /** NaN if the side is empty. */
    double bestPrice() {
        return levels.isEmpty() ? Double.NaN : levels.firstKey();
    }

    double sizeAt(double price) {
        double size = 0;
        for (Entry entry : entriesAt(price)) {
            size += entry.size();
        }
        return size;
    }

    List<Entry> entriesAt(double price) {
        return levels.getOrDefault(price, List.of());
    }

    @Nullable
    Entry withId(String id) {
        return byId.get(id);
    }

    /** @param position from 1, the best */
    @Nullable
    Entry atPosition(int position) {
        return position <= byPosition().size() ? byPosition().get(position - 1) : null;
    }

    void clear() {
        levels.clear();
        byId.clear();
        changed.clear();
        byPosition = null;
    }

    void add(Entry entry) {
        byPosition = null;
        addToLevel(entry);
    }

    /** Moves the entries from that position on down by one. */
    void insert(int position, Entry entry) {
        byPosition().add(Math.min(position - 1, byPosition().size()), entry);
        addToLevel(entry);
    }

    void remove(Entry entry) {
        if (byPosition != null) {
            byPosition.remove(entry);
        }
        removeFromLevel(entry);
    }

    /** Removes the entries from one position to another, inclusive, as far as there are any. */
    void removePositions(int first, int last) {
        for (int position = Math.min(last, byPosition().size()); position >= first; position--) {
            removeFromLevel(byPosition().remove(position - 1));
        }
    }

    /** Drops the levels that have been pushed out of the depth, about which the venue will say no more. */
    void trim(int depth) {
        while (levels.size() > depth) {
            List.copyOf(levels.lastEntry().getValue()).forEach(this::remove);
        }
    }

    private List<Entry> byPosition() {
        if (byPosition == null) {
            byPosition = new ArrayList<>();
            levels.values().forEach(byPosition::addAll);
        }
        return byPosition;
    }

    private void addToLevel(Entry entry) {
        levels.computeIfAbsent(entry.price(), price -> new ArrayList<>(1)).add(entry);
        changed.add(entry.price());
        if (!entry.id().isEmpty()) {
            byId.put(entry.id(), entry);
        }
        if (levels.size() > MAX_LEVELS || byId.size() > MAX_ENTRY_IDS) {
            throw new IllegalArgumentException("a book has more than " + MAX_LEVELS + " levels or " + MAX_ENTRY_IDS
                    + " entries on a side; set MarketDepth");
        }
    }

    private void removeFromLevel(Entry entry) {
        final List<Entry> level = levels.get(entry.price());
        if (level != null && level.remove(entry) && level.isEmpty()) {
            levels.remove(entry.price());
        }
        byId.remove(entry.id());
        changed.add(entry.price());
    }
}

package io.reprise.backtest.internal.sweep;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps the best rows by the ranked metric. Of equals the earlier wins, and one with no value is left out. */
final class Ranking {
    private final List<Entry> entries = new ArrayList<>();
    private final SweepSettings settings;
    private final int capacity;

    private record Entry(ResultRow row, BigDecimal score) {}

    Ranking(SweepSettings settings, int capacity) {
        this.settings = settings;
        this.capacity = capacity;
    }

    /** Says whether it is the best so far. */
    boolean add(ResultRow row) {
        final BigDecimal value = row.exact(settings.rank());
        if (value == null) {
            return false;
        }
        final BigDecimal score = settings.lessIsBetter() ? value.negate() : value;
        int place = entries.size();
        while (place > 0 && score.compareTo(entries.get(place - 1).score) > 0) {
            place--;
        }
        entries.add(place, new Entry(row, score));
        if (entries.size() > capacity) {
            entries.remove(capacity);
        }
        return place == 0;
    }

    Optional<ResultRow> first() {
        return entries.stream().map(Entry::row).findFirst();
    }

    List<ResultRow> best() {
        return entries.stream().map(Entry::row).toList();
    }
}

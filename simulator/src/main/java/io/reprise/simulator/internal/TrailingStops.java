package io.reprise.simulator.internal;

import java.util.ArrayDeque;

/**
 * One side's trailing stops. Those that have seen the same best price move as one cohort, and cohorts merge as the price
 * passes them, so that a new best price costs the same however many stops follow it.
 */
final class TrailingStops {
    static final class Cohort {
        /** By their distance. */
        private final Heap<VenueOrder> orders = new Heap<>();

        private final Heap.Node<Cohort> bestPlace = new Heap.Node<>(this);
        private final Heap.Node<Cohort> stopPlace = new Heap.Node<>(this);
        private long bestLevel;
    }

    /** The first is the one that a better price passes first. */
    private final Heap<Cohort> byBest = new Heap<>();

    private final Heap<Cohort> byStop = new Heap<>();
    private final ArrayDeque<Cohort> spare = new ArrayDeque<>();

    void add(VenueOrder order) {
        final long level = order.sign * order.best;
        final Cohort cohort = byBest.firstKey() == -level ? byBest.first() : spareCohort();
        cohort.bestLevel = level;
        enrol(order, cohort);
        index(cohort);
    }

    void remove(VenueOrder order) {
        final Cohort cohort = order.cohort;
        if (cohort != null) {
            order.best = order.sign * cohort.bestLevel;
            order.cohort = null;
            order.place.leave();
            index(cohort);
        }
    }

    /** The level of the nearest stop, or the greatest {@code long} if there is none. */
    long firstLevel() {
        return byStop.firstKey();
    }

    /** Takes out the nearest stop, of which there must be one. */
    VenueOrder removeFirst() {
        final VenueOrder order = byStop.first().orders.first();
        remove(order);
        return order;
    }

    /** Moves every stop for which this level is the best so far. */
    void follow(long level) {
        if (byBest.firstKey() >= -level) {
            return;
        }
        Cohort merged = byBest.removeFirst();
        while (byBest.firstKey() <= -level) {
            final Cohort next = byBest.removeFirst();
            merged = next.orders.size() > merged.orders.size() ? merge(merged, next) : merge(next, merged);
        }
        merged.bestLevel = level;
        index(merged);
    }

    private Cohort merge(Cohort smaller, Cohort larger) {
        while (!smaller.orders.isEmpty()) {
            enrol(smaller.orders.first(), larger);
        }
        index(smaller);
        return larger;
    }

    private static void enrol(VenueOrder order, Cohort cohort) {
        cohort.orders.add(order.place, order.trail, order.rank);
        order.cohort = cohort;
    }

    private void index(Cohort cohort) {
        if (cohort.orders.isEmpty()) {
            cohort.bestPlace.leave();
            cohort.stopPlace.leave();
            spare.push(cohort);
        } else {
            byBest.add(cohort.bestPlace, -cohort.bestLevel, 0);
            byStop.add(cohort.stopPlace, Math.addExact(cohort.bestLevel, cohort.orders.firstKey()), 0);
        }
    }

    private Cohort spareCohort() {
        return spare.isEmpty() ? new Cohort() : spare.pop();
    }
}

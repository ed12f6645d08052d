package io.reprise.simulator.internal;

import java.util.ArrayDeque;

/**
 * One side's trailing stops. Those with the same best price form a group, and groups merge as the price passes them, so
 * a new best price costs the same however many stops follow it. Prices are signed, so the best is the lowest.
 */
final class TrailingStops {
    static final class Group {
        private final IndexedHeap<VenueOrder> orders = new IndexedHeap<>();

        private final IndexedHeap.Node<Group> bestNode = new IndexedHeap.Node<>(this);
        private final IndexedHeap.Node<Group> stopNode = new IndexedHeap.Node<>(this);
        private long signedBest;
    }

    /** Highest best price first, since a falling price passes that group first. */
    private final IndexedHeap<Group> byBest = new IndexedHeap<>();

    private final IndexedHeap<Group> byStop = new IndexedHeap<>();
    private final ArrayDeque<Group> pool = new ArrayDeque<>();

    void add(VenueOrder order) {
        final long signedPrice = order.sign * order.bestPrice;
        final Group group = byBest.firstKey() == -signedPrice ? byBest.first() : emptyGroup();
        group.signedBest = signedPrice;
        addToGroup(order, group);
        reindex(group);
    }

    void remove(VenueOrder order) {
        final Group group = order.trailingGroup;
        if (group != null) {
            order.bestPrice = order.sign * group.signedBest;
            order.trailingGroup = null;
            order.queueNode.unlink();
            reindex(group);
        }
    }

    /** The nearest stop price, or the greatest {@code long} if there is none. */
    long nearestStop() {
        return byStop.firstKey();
    }

    /** Takes out the nearest stop, of which there must be one. */
    VenueOrder removeFirst() {
        final VenueOrder order = byStop.first().orders.first();
        remove(order);
        return order;
    }

    void follow(long signedPrice) {
        if (byBest.firstKey() >= -signedPrice) {
            return;
        }
        Group merged = byBest.removeFirst();
        while (byBest.firstKey() <= -signedPrice) {
            final Group next = byBest.removeFirst();
            merged = next.orders.size() > merged.orders.size() ? merge(merged, next) : merge(next, merged);
        }
        merged.signedBest = signedPrice;
        reindex(merged);
    }

    private Group merge(Group smaller, Group larger) {
        while (!smaller.orders.isEmpty()) {
            addToGroup(smaller.orders.first(), larger);
        }
        reindex(smaller);
        return larger;
    }

    private static void addToGroup(VenueOrder order, Group group) {
        group.orders.add(order.queueNode, order.trail, order.priority);
        order.trailingGroup = group;
    }

    private void reindex(Group group) {
        if (group.orders.isEmpty()) {
            group.bestNode.unlink();
            group.stopNode.unlink();
            pool.push(group);
        } else {
            byBest.add(group.bestNode, -group.signedBest, 0);
            byStop.add(group.stopNode, Math.addExact(group.signedBest, group.orders.firstKey()), 0);
        }
    }

    private Group emptyGroup() {
        return pool.isEmpty() ? new Group() : pool.pop();
    }
}

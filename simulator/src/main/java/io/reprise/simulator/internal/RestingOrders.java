package io.reprise.simulator.internal;

/** One side's orders that wait for a price, nearest first, so that data costs nothing for those it does not reach. */
final class RestingOrders {
    final int sign;
    final TrailingStops trailing = new TrailingStops();

    /** In price-time priority. The key is the signed limit, negated so that the best comes first. */
    final IndexedHeap<VenueOrder> limits = new IndexedHeap<>();

    /** The limits beyond the book's visible depth, where the size ahead is not known yet. Keyed as {@link #limits}. */
    final IndexedHeap<VenueOrder> unknownQueue = new IndexedHeap<>();

    private final IndexedHeap<VenueOrder> stops = new IndexedHeap<>();

    RestingOrders(int sign) {
        this.sign = sign;
    }

    /** The order must have a limit, or a stop that is yet to trigger. */
    void add(VenueOrder order) {
        if (!order.awaitsTrigger()) {
            limits.add(order.queueNode, -order.signedLimit(), order.priority);
        } else if (order.isTrailing()) {
            trailing.add(order);
        } else {
            stops.add(order.queueNode, order.signedStop(), order.priority);
        }
    }

    void remove(VenueOrder order) {
        trailing.remove(order);
        order.queueNode.unlink();
        order.unknownQueueNode.unlink();
    }

    boolean hasLimitAt(long signedPrice) {
        return limits.firstKey() <= -signedPrice;
    }

    /** Moves to a queue the limits that a fall to this signed price reaches. */
    void moveLimits(long signedPrice, IndexedHeap<VenueOrder> queue) {
        while (hasLimitAt(signedPrice)) {
            limits.first().moveTo(queue);
        }
    }

    /** Moves to a queue the stops that a rise to this signed price reaches. */
    void moveStops(long signedPrice, IndexedHeap<VenueOrder> queue) {
        while (stops.firstKey() <= signedPrice) {
            stops.first().moveTo(queue);
        }
        while (trailing.nearestStop() <= signedPrice) {
            trailing.removeFirst().moveTo(queue);
        }
    }
}

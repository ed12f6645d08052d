package io.reprise.simulator.internal;

/** One side's orders that wait for a price, nearest first, so that those which it does not reach cost nothing. */
final class RestingOrders {
    final int sign;
    final TrailingStops trailing = new TrailingStops();

    /** By price and then by age. The key is the level, negated. */
    final Heap<VenueOrder> limits = new Heap<>();

    /** The limits whose queue the data has not yet shown, keyed alike. */
    final Heap<VenueOrder> unseen = new Heap<>();

    private final Heap<VenueOrder> stops = new Heap<>();

    RestingOrders(int sign) {
        this.sign = sign;
    }

    /** The order must have a limit, or a stop that is yet to trigger. */
    void add(VenueOrder order) {
        if (!order.awaitsTrigger()) {
            limits.add(order.place, -order.limitLevel(), order.rank);
        } else if (order.isTrailing()) {
            trailing.add(order);
        } else {
            stops.add(order.place, order.stopLevel(), order.rank);
        }
    }

    /** Takes an order from here, or from any line that it has joined. */
    void remove(VenueOrder order) {
        trailing.remove(order);
        order.place.leave();
        order.unseen.leave();
    }

    boolean hasLimitAt(long level) {
        return limits.firstKey() <= -level;
    }

    /** Moves to a line the limits that a fall to this level reaches. */
    void moveLimits(long level, Heap<VenueOrder> line) {
        while (hasLimitAt(level)) {
            limits.first().join(line);
        }
    }

    /** Moves to a line the stops that a rise to this level reaches. */
    void moveStops(long level, Heap<VenueOrder> line) {
        while (stops.firstKey() <= level) {
            stops.first().join(line);
        }
        while (trailing.firstLevel() <= level) {
            trailing.removeFirst().join(line);
        }
    }
}

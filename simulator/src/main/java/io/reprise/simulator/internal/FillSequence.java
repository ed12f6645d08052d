package io.reprise.simulator.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Settles the order in which a bar's candidates are matched. It is oldest first, unless they compete for the position.
 * Then it matters which came first in the bar, since a sale at the open leaves nothing for an older stop.
 */
final class FillSequence {
    private final List<VenueOrder> fills = new ArrayList<>();
    private final Comparator<VenueOrder> byTimeInBar = Comparator.comparing(
                    (VenueOrder order) -> order.candidateFill.phase)
            .thenComparingInt(this::leg)
            .thenComparingLong(order -> order.candidateFill.direction * order.candidateFill.price)
            .thenComparingLong(order -> order.priority);
    private final VenueMarket market;

    FillSequence(VenueMarket market) {
        this.market = market;
    }

    void arrange(BarSegment bar) {
        final IndexedHeap<VenueOrder> candidates = market.candidates;
        while (!candidates.isEmpty()) {
            final VenueOrder order = candidates.removeFirst();
            order.candidateFill.evaluate(order, bar);
            fills.add(order);
        }
        boolean compete = wouldCut();
        fills.sort(byTimeInBar);
        compete = compete || wouldCut();
        for (int i = 0; i < fills.size(); i++) {
            final VenueOrder order = fills.get(i);
            order.candidateFill.trialQuantity = 0;
            candidates.add(order.queueNode, compete ? i : order.priority, 0);
        }
        fills.clear();
    }

    /** The price is taken to move against the position first, which is the worse reading. */
    private int leg(VenueOrder order) {
        final int direction = order.candidateFill.direction;
        return direction == 0 ? 2 : (direction > 0) == (market.guard.position() < 0) ? 0 : 1;
    }

    /** Whether the fills, in their present order, would leave a guarded one too little of the position. */
    private boolean wouldCut() {
        long position = market.guard.position();
        long volume = market.volumeCap.remaining();
        // The extremes that sales, and purchases, have brought the position to.
        long lowest = Long.MAX_VALUE;
        long highest = -Long.MAX_VALUE;
        for (int i = 0; i < fills.size(); i++) {
            fills.get(i).candidateFill.trialQuantity = 0;
        }
        for (int i = 0; i < fills.size(); i++) {
            final VenueOrder order = fills.get(i);
            final long wanted = wanted(order);
            if (wanted <= 0 || volume == 0) {
                continue;
            }
            if (order.guarded
                    && wanted > (order.sign < 0 ? Math.min(position, lowest) : -Math.max(position, highest))) {
                return true;
            }
            final long quantity = Math.min(wanted, volume);
            order.candidateFill.trialQuantity = quantity;
            volume -= quantity;
            position += order.sign * quantity;
            lowest = order.sign < 0 ? Math.min(lowest, position) : lowest;
            highest = order.sign > 0 ? Math.max(highest, position) : highest;
        }
        return false;
    }

    /** What an order would fill, once its partner has had its turn. */
    private static long wanted(VenueOrder order) {
        final VenueOrder partner = order.partner;
        final long taken = partner == null ? 0 : partner.candidateFill.trialQuantity;
        if (!order.candidateFill.fills()
                || (partner != null && taken > 0 && (partner.sign != order.sign || taken == partner.remaining()))) {
            return 0;
        }
        return order.available() - taken;
    }
}

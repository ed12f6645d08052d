package io.reprise.simulator.internal;

import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Terms;
import java.util.ArrayList;
import java.util.List;

/**
 * One instrument's position, and the <em>guarded</em> orders that must not fill beyond it: reduce-only orders, and every
 * sell of an account that may not go short.
 *
 * <p>The engine cuts such orders down when it hears of a fill, and a strategy may cancel them itself. So the venue only
 * notes how far a fill has left an order too large, and reports a cut if the order is to fill before theirs has come.
 */
final class PositionGuard {
    static final long NO_LIMIT = Long.MAX_VALUE;

    private final List<VenueOrder> guarded = new ArrayList<>();
    private final VenueOrders orders;
    private long position;

    PositionGuard(VenueOrders orders) {
        this.orders = orders;
    }

    long position() {
        return position;
    }

    void adopt(long quantity) {
        position = Math.addExact(position, quantity);
    }

    void split(Terms terms, SplitDecoder split) {
        position = terms.splitQuantity(position, split);
    }

    boolean hasOrders() {
        return !guarded.isEmpty();
    }

    void add(VenueOrder order) {
        order.guardIndex = guarded.size();
        guarded.add(order);
    }

    void remove(VenueOrder order) {
        final VenueOrder last = guarded.remove(guarded.size() - 1);
        if (order.guardIndex < guarded.size()) {
            last.guardIndex = order.guardIndex;
            guarded.set(last.guardIndex, last);
        }
    }

    /** Whether the position lets the order fill at all. */
    boolean allows(VenueOrder order) {
        return !order.guarded || Math.min(order.allowance, reducible(order)) > 0;
    }

    /** The largest whole quantity that a replace may give an order. It may keep the size that it has. */
    long maxQuantity(VenueOrder order) {
        return order.guarded ? Math.max(order.quantity, order.filled + maxRemaining(order)) : NO_LIMIT;
    }

    /** Cuts down or cancels a live order that is about to fill, if it is too large. Says whether it may still fill. */
    boolean fit(VenueOrder order) {
        if (!order.guarded) {
            return true;
        }
        final long most = Math.min(order.allowance, maxRemaining(order));
        order.allowance = NO_LIMIT;
        if (most < order.remaining()) {
            if (most == 0 || order.timeInForce == TimeInForceCode.FOK) {
                orders.close(order, OutcomeCode.CANCELLED, VenueReason.BEYOND_POSITION);
                return false;
            }
            order.quantity = order.filled + most;
            orders.reports.replaced(order, 0);
            orders.resizeExits(order, 0);
        }
        limitReleased(order);
        return order.isLive();
    }

    void onFill(int sign, long quantity) {
        position = Math.addExact(position, sign * quantity);
        for (int i = 0; i < guarded.size(); i++) {
            final VenueOrder order = guarded.get(i);
            if (order.sign == sign) {
                if (maxRemaining(order) < order.remaining()) {
                    order.allowance = Math.min(order.allowance, maxRemaining(order));
                }
                limitReleased(order);
            }
        }
    }

    /** An exit whose shares another order has taken waits for its entry's next fill. */
    private void limitReleased(VenueOrder order) {
        if (order.entry != null && order.released > reducible(order)) {
            order.useReleased(order.released - reducible(order));
        }
    }

    /** A bracket's exit also covers what its entry has yet to fill. */
    private long maxRemaining(VenueOrder order) {
        return reducible(order) + (order.entry == null ? 0 : order.entry.remaining());
    }

    private long reducible(VenueOrder order) {
        return Math.max(0, -order.sign * position);
    }
}

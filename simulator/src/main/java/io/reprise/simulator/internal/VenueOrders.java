package io.reprise.simulator.internal;

import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.ledger.OrderTable;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open orders of all instruments, and what the fill or end of one does to those that are linked to it. */
final class VenueOrders {
    private final OrderTable<VenueOrder> byId = new OrderTable<>();
    private final ArrayDeque<VenueOrder> pool = new ArrayDeque<>();
    final ReportQueue reports;
    private long lastPriority;

    /** The orders by when they expire, or for market-on-close orders on ticks, fill. */
    final IndexedHeap<VenueOrder> deadlines = new IndexedHeap<>();

    VenueOrders(ReportQueue reports) {
        this.reports = reports;
    }

    VenueOrder create(NewOrderDecoder in, VenueMarket market, long time, boolean reduceOnly) {
        final VenueOrder order = pool.isEmpty() ? new VenueOrder(market) : pool.pop();
        order.reset(in, market, time, reduceOnly);
        if (order.guarded) {
            market.guard.add(order);
        }
        resetPriority(order);
        byId.put(order.id, order);
        market.openOrders++;
        return order;
    }

    @Nullable
    VenueOrder find(long id) {
        return byId.get(id);
    }

    boolean isEmpty() {
        return byId.size() == 0;
    }

    /** A copy, oldest first. */
    List<VenueOrder> of(VenueMarket market) {
        return byId.values().stream()
                .filter(order -> order.market == market)
                .sorted(Comparator.comparingLong(order -> order.priority))
                .toList();
    }

    void resetPriority(VenueOrder order) {
        order.priority = ++lastPriority;
    }

    void setDeadline(VenueOrder order, long time) {
        deadlines.add(order.deadlineNode, time, order.id);
    }

    /** Reports a fill and adjusts the linked order. The caller then calls {@link #releaseExits}. */
    void fill(VenueOrder order, long quantity, long price, boolean maker) {
        final VenueOrder partner = order.partner;
        reports.executed(order, quantity, price, order.market.costs.charge(order, quantity, price, maker));
        order.filled += quantity;
        order.useReleased(quantity);
        if (order.remaining() == 0) {
            retire(order);
        }
        if (partner != null) {
            if (partner.entryId == order.entryId) {
                partner.useReleased(quantity);
            }
            reduceOrCancel(partner, order, quantity);
        }
        order.market.guard.onFill(order.sign, quantity);
    }

    void releaseExits(VenueOrder entry, long quantity) {
        if (entry.firstExit != null) {
            entry.firstExit.released += quantity;
        }
        if (entry.secondExit != null) {
            entry.secondExit.released += quantity;
        }
    }

    /** Reduces or cancels one leg because the other has filled a quantity. */
    void reduceOrCancel(VenueOrder leg, VenueOrder filler, long quantity) {
        if (filler.open && filler.sign == leg.sign && quantity < leg.remaining()) {
            leg.quantity -= quantity;
            reports.replaced(leg, 0);
        } else {
            close(leg, OutcomeCode.CANCELLED, VenueReason.PARTNER_DONE);
        }
    }

    void close(VenueOrder order, OutcomeCode outcome, VenueReason reason) {
        reports.closed(order, outcome, reason);
        retire(order);
        resizeExits(order, 0);
    }

    /** Resizes the exits of an entry that has ended, or whose quantity has changed by {@code growth}. */
    void resizeExits(VenueOrder entry, long growth) {
        resizeExit(entry.firstExit, growth);
        resizeExit(entry.secondExit, growth);
    }

    void resizeExit(@Nullable VenueOrder exit, long growth) {
        if (exit == null || !exit.open) {
            return;
        }
        final long quantity = Math.min(exit.quantity + Math.max(growth, 0), exit.maxQuantity());
        if (quantity <= exit.filled) {
            close(exit, OutcomeCode.CANCELLED, VenueReason.NOTHING_TO_EXIT);
        } else if (quantity != exit.quantity) {
            exit.allowance = quantity > exit.quantity ? PositionGuard.NO_LIMIT : exit.allowance;
            exit.quantity = quantity;
            reports.replaced(exit, 0);
        }
    }

    /** Unlinks an ended order and pools it. An entry keeps its own links to its exits, as the caller may need them. */
    private void retire(VenueOrder order) {
        order.open = false;
        order.market.withdraw(order);
        order.market.openOrders--;
        order.deadlineNode.unlink();
        if (order.guarded) {
            order.market.guard.remove(order);
        }
        if (order.partner != null) {
            order.partner.partner = null;
        }
        if (order.entry != null && order.entry.firstExit == order) {
            order.entry.firstExit = null;
        } else if (order.entry != null) {
            order.entry.secondExit = null;
        }
        if (order.firstExit != null) {
            order.firstExit.entry = null;
        }
        if (order.secondExit != null) {
            order.secondExit.entry = null;
        }
        byId.remove(order.id);
        pool.push(order);
    }
}

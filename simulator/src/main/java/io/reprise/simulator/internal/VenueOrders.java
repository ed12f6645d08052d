package io.reprise.simulator.internal;

import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.ledger.OrderTable;
import io.reprise.core.spi.math.Decimals;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open orders of all instruments, and what the fill or end of one does to those that are linked to it. */
final class VenueOrders {
    private final OrderTable<VenueOrder> byId = new OrderTable<>();
    private final ArrayDeque<VenueOrder> spare = new ArrayDeque<>();
    private final Heap<VenueOrder> alarms = new Heap<>();
    private final ReportQueue reports;
    private long ranks;

    VenueOrders(ReportQueue reports) {
        this.reports = reports;
    }

    VenueOrder create(NewOrderDecoder in, VenueMarket market, long time) {
        final VenueOrder order = spare.isEmpty() ? new VenueOrder(market) : spare.pop();
        order.read(in, market, time);
        sendToBack(order);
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
                .sorted(Comparator.comparingLong(order -> order.rank))
                .toList();
    }

    void sendToBack(VenueOrder order) {
        order.rank = ++ranks;
    }

    void setAlarm(VenueOrder order, long time) {
        alarms.add(order.alarm, time, order.id);
    }

    long nextAlarm() {
        return alarms.firstKey();
    }

    void ringAlarm() {
        final VenueOrder order = alarms.removeFirst();
        order.market.onAlarm(order);
    }

    /** Books a fill. The market then calls {@link #release}, at the point in its data where the exits go live. */
    void fill(VenueOrder order, long quantity, long price, boolean maker) {
        final VenueOrder partner = order.partner;
        reports.executed(order, quantity, price, order.market.costs.charge(order, quantity, price, maker));
        order.filled += quantity;
        spend(order, quantity);
        if (order.remaining() == 0) {
            retire(order);
        }
        if (partner != null) {
            if (partner.entryId == order.entryId) {
                spend(partner, quantity);
            }
            offset(partner, order, quantity);
        }
    }

    void release(VenueOrder entry, long quantity) {
        if (entry.firstExit != null) {
            entry.firstExit.released += quantity;
        }
        if (entry.secondExit != null) {
            entry.secondExit.released += quantity;
        }
    }

    /** Reduces or cancels one leg because the other has filled a quantity. */
    void offset(VenueOrder leg, VenueOrder filler, long quantity) {
        if (filler.open && filler.sign == leg.sign && quantity < leg.remaining()) {
            leg.quantity -= quantity;
            reports.replaced(leg, 0);
        } else {
            close(leg, OutcomeCode.CANCELLED, Cause.PARTNER_DONE);
        }
    }

    void close(VenueOrder order, OutcomeCode outcome, Cause cause) {
        reports.closed(order, outcome, cause);
        retire(order);
        restateExits(order, 0);
    }

    /** Fits the exits to an entry that has ended, or whose quantity has changed by {@code growth}. */
    void restateExits(VenueOrder entry, long growth) {
        restate(entry.firstExit, growth);
        restate(entry.secondExit, growth);
    }

    private void restate(@Nullable VenueOrder exit, long growth) {
        if (exit == null || !exit.open) {
            return;
        }
        final long quantity = Math.min(exit.quantity + Math.max(growth, 0), exit.ceiling());
        if (quantity <= exit.filled) {
            close(exit, OutcomeCode.CANCELLED, Cause.NOTHING_TO_EXIT);
        } else if (quantity != exit.quantity) {
            exit.quantity = quantity;
            reports.replaced(exit, 0);
        }
    }

    /** An exit that has used all that its entry released lies dormant again, with its stop set anew. */
    private static void spend(VenueOrder exit, long quantity) {
        if (exit.isExit()) {
            exit.released -= quantity;
            if (exit.released <= 0) {
                exit.market.withdraw(exit);
                exit.triggered = false;
                exit.best = Decimals.NONE;
            }
        }
    }

    /** No open order points at a retired one. An entry still points at its exits, for the match in hand. */
    private void retire(VenueOrder order) {
        order.open = false;
        order.market.withdraw(order);
        order.market.openOrders--;
        order.alarm.leave();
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
        spare.push(order);
    }
}

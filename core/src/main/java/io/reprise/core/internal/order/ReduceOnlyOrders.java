package io.reprise.core.internal.order;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the orders that may only reduce a position no larger than it: reduce-only orders, and every sell of an account
 * that may not go short. Each order is held to the position by itself, so a stop and a target may both cover all of it.
 */
final class ReduceOnlyOrders {
    private final OrderStore orders;
    private final OrderManager manager;
    private final boolean everySell;

    ReduceOnlyOrders(Config config, OrderStore orders, OrderManager manager) {
        this.orders = orders;
        this.manager = manager;
        everySell = config.forbidsShortFills();
    }

    /** Cuts a new reduce-only order down to the position, or denies it if there is nothing to reduce. */
    static @Nullable Denial fit(OrderTicket ticket) {
        final Position position = ticket.position();
        final boolean onClose = ticket.type() == OrderType.MARKET_ON_CLOSE;
        final long room = position.reducible(ticket.side)
                - (onClose || ticket.type() == OrderType.MARKET ? position.closing(onClose) : 0);
        if (room <= 0) {
            return new Denial(
                    RejectReason.BAD_QUANTITY,
                    "the order is reduce-only, and there is no position in "
                            + position.terms().symbol() + " left for it to reduce");
        }
        ticket.quantity = Math.min(ticket.quantity, room);
        return null;
    }

    static @Nullable Denial checkReplace(OrderState order, long quantity) {
        return quantity > order.requestedQuantity()
                        && quantity - order.filled() > order.position().reducible(order.side())
                ? new Denial(
                        RejectReason.BAD_QUANTITY, "the order is reduce-only, and would be larger than the position")
                : null;
    }

    /** Cuts down or cancels the orders that a fill has left too large. The filled order's partner is the venue's to cut. */
    void afterFillOf(long orderId, boolean corrected) {
        final OrderState filled = orders.find(orderId);
        if (filled == null || !mayHaveTooLarge(filled.position()) || (!corrected && hasOnlyAdded(filled))) {
            return;
        }
        for (OrderState order = filled.position().oldestOrder(); order != null; order = order.next()) {
            if (order.isGuarded(guardsEverySell(order.position()))
                    && order.id() != filled.sibling()
                    && order.status() != OrderStatus.PENDING_CANCEL) {
                cutDown(order);
            }
        }
    }

    /** Whether its fills cannot have reduced or reversed the position. */
    private static boolean hasOnlyAdded(OrderState order) {
        return order.side().sign() * order.position().quantity() >= order.filled();
    }

    private boolean guardsEverySell(Position position) {
        return everySell || position.forbidsShortSales();
    }

    private boolean mayHaveTooLarge(Position position) {
        return position.hasReduceOnlyOrders()
                || (guardsEverySell(position)
                        && (position.hasExits() || position.working(Side.SELL) > position.quantity()));
    }

    /** A bracket's exit also covers what its entry has yet to fill. */
    private void cutDown(OrderState order) {
        final OrderState entry = order.parent() == 0 ? null : orders.find(order.parent());
        final long most = order.position().reducible(order.side()) + (entry == null ? 0 : entry.remaining());
        if (order.requestedQuantity() - order.filled() > most) {
            final int before = order.requests();
            manager.shrink(order.id(), most == 0 ? 0 : order.filled() + most);
            if (order.requests() > before) {
                order.markCut();
            }
        }
    }
}

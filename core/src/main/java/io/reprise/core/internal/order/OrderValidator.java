package io.reprise.core.internal.order;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Checks that an order makes sense for its instrument, whatever the state of the account. */
final class OrderValidator {
    static final int MAX_TAG_LENGTH = 200;

    private OrderValidator() {}

    static @Nullable Denial check(OrderTicket ticket, long now, OrderStore orders) {
        Denial denial = quantity(ticket.position(), ticket.side, ticket.quantity);
        denial = denial != null ? denial : prices(ticket);
        final String conflict = denial != null ? null : conflict(ticket, now, orders);
        return conflict == null ? denial : new Denial(RejectReason.BAD_ORDER, conflict);
    }

    static @Nullable Denial checkReplace(OrderState order, long quantity, long limit, long stop) {
        final Position position = order.position();
        if ((limit == Decimals.NONE) != (order.limit() == Decimals.NONE)
                || (stop == Decimals.NONE) != (order.stop() == Decimals.NONE)) {
            return new Denial(
                    RejectReason.BAD_PRICE,
                    "a replace can change only the prices that a " + order.type() + " order has, and only to numbers");
        }
        if (quantity != order.requestedQuantity() && order.parent() != 0) {
            return new Denial(RejectReason.BAD_QUANTITY, "the quantity of a bracket's exit follows its entry");
        }
        Denial denial = quantity == order.requestedQuantity() ? null : quantity(position, order.side(), quantity);
        if (denial == null && quantity <= order.filled()) {
            denial = new Denial(
                    RejectReason.BAD_QUANTITY,
                    "the new quantity must be more than what has filled; cancel the order instead");
        }
        denial = denial != null ? denial : onTick(position, "limit", limit);
        return denial != null ? denial : onTick(position, "stop", stop);
    }

    /** A split can leave an odd lot, so an order for exactly the position is always allowed. */
    private static @Nullable Denial quantity(Position position, Side side, long quantity) {
        final Terms terms = position.terms();
        if (quantity > 0 && (quantity % position.lot() == 0 || quantity == position.reducible(side))) {
            return null;
        }
        final Scale scale = terms.precision().quantity();
        return new Denial(
                RejectReason.BAD_QUANTITY,
                quantity == Decimals.NONE
                        ? "the quantity is not a number, or is too large for precision.quantity"
                        : "the quantity " + scale.format(quantity) + " is not a positive multiple of the lot, "
                                + scale.format(position.lot()));
    }

    private static @Nullable Denial prices(OrderTicket ticket) {
        if (ticket.unreadablePrice) {
            return new Denial(RejectReason.BAD_PRICE, "a price is not a number, or is too large for precision.price");
        }
        if (ticket.trail != Decimals.NONE && ticket.trail <= 0) {
            return new Denial(RejectReason.BAD_PRICE, "a trailing stop's distance must be positive");
        }
        if (ticket.exits() == 2 && Long.compare(ticket.takeProfit, ticket.stopLoss) != ticket.side.sign()) {
            return new Denial(RejectReason.BAD_PRICE, "the stop-loss must lie on the losing side of the take-profit");
        }
        final Position position = ticket.position();
        Denial denial = onTick(position, "limit", ticket.limit);
        denial = denial != null ? denial : onTick(position, "stop", ticket.stop);
        denial = denial != null ? denial : onTick(position, "trailing distance", ticket.trail);
        denial = denial != null ? denial : onTick(position, "stop-loss", ticket.stopLoss);
        return denial != null ? denial : onTick(position, "take-profit", ticket.takeProfit);
    }

    private static @Nullable Denial onTick(Position position, String name, long price) {
        final Terms terms = position.terms();
        if (price == Decimals.NONE || price % position.tickAt(price) == 0) {
            return null;
        }
        final Scale scale = terms.precision().price();
        return new Denial(
                RejectReason.BAD_PRICE,
                "the " + name + " " + scale.format(price) + " is not on the tick, "
                        + scale.format(position.tickAt(price)) + "; use roundToTick");
    }

    private static @Nullable String conflict(OrderTicket ticket, long now, OrderStore orders) {
        final boolean priced = ticket.limit != Decimals.NONE || ticket.stop != Decimals.NONE;
        final boolean immediate = ticket.timeInForce == TimeInForce.IOC || ticket.timeInForce == TimeInForce.FOK;
        if (ticket.tag.length() > MAX_TAG_LENGTH) {
            return "a tag may have up to " + MAX_TAG_LENGTH + " characters";
        }
        if (ticket.onClose && (priced || immediate || ticket.trail != Decimals.NONE)) {
            return "a market-on-close order takes no price, and cannot be immediate";
        }
        if (ticket.trail != Decimals.NONE && priced) {
            return "a trailing stop takes its distance, and no limit or stop";
        }
        if (ticket.reduceOnly && ticket.exits() > 0) {
            return "a reduce-only order opens no position, so it takes no stop-loss or take-profit";
        }
        if (ticket.postOnly && (ticket.type() != OrderType.LIMIT || immediate)) {
            return "only a limit order that can rest can be post-only";
        }
        if ((ticket.timeInForce == TimeInForce.GTD) != (ticket.expiry != Times.NEVER) || ticket.expiry <= now) {
            return "an order is good until a date only with until(time), for a time that is still to come";
        }
        return ticket.oco == 0 || canPair(ticket, orders.find(ticket.oco))
                ? null
                : "order " + ticket.oco
                        + " cannot be paired; it must be active, for the same instrument, and in no other pair";
    }

    private static boolean canPair(OrderTicket ticket, @Nullable OrderState other) {
        return other != null
                && other.isActive()
                && other.position() == ticket.position()
                && other.sibling() == 0
                && other.parent() == 0;
    }
}

package io.reprise.live.internal.worked;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import org.agrona.collections.Long2ObjectHashMap;

/** Says when an order must wait for others in its instrument, because by its venue's terms it would be refused until then. */
final class OrderWaits {
    /** Whether the venue's terms have the engine hold a new order. */
    enum Wait {
        NONE,
        UNTIL_DUE,

        /** It is also cancelled if the orders before it leave the position open. */
        FOR_CLOSING
    }

    private OrderWaits() {}

    /** For an order that the ledger does not have yet. */
    static Wait of(NewOrderDecoder order, Position position, Long2ObjectHashMap<WorkedOrder> byId) {
        final Side side = EnumCodes.SIDE.decode(order.side());
        if (order.orderType() == OrderTypeCode.MARKET_ON_CLOSE) {
            return Wait.NONE;
        }
        if (wouldReverse(position, side)) {
            return Wait.FOR_CLOSING;
        }
        return isBlocked(order.order(), position, side, byId) || VenueTimeInForce.cannotKeepStop(order, position)
                ? Wait.UNTIL_DUE
                : Wait.NONE;
    }

    /** Whether an order that is made now would open a position that working market orders must first bring to zero. */
    private static boolean wouldReverse(Position position, Side side) {
        final VenueTerms terms = position.venueTerms();
        return terms != null
                && !terms.reversals()
                && position.reducibleAfterMarketOrders(side) == 0
                && (position.reducible(side) > 0 || position.atMarket(side.opposite()) > 0);
    }

    /** Whether the closing that a reversal waits for is over, whether or not it has left the position flat. */
    static boolean isClosingOver(OrderState order) {
        for (OrderState other = order.position().oldestOrder(); other != null; other = other.next()) {
            if (other.id() < order.id() && other.type() == OrderType.MARKET) {
                return false;
            }
        }
        return true;
    }

    /** Whether an order waits for a cancel, or for an earlier market order that is held or goes the other way. */
    static boolean isBlocked(long order, Position position, Side side, Long2ObjectHashMap<WorkedOrder> byId) {
        final VenueTerms terms = position.venueTerms();
        if (terms == null) {
            return false;
        }
        for (OrderState other = position.oldestOrder(); other != null; other = other.next()) {
            final WorkedOrder state = byId.get(other.id());
            final boolean held = state != null && state.held;
            if (other.pendingCancel() != 0 && !held && terms.awaitsCancels()) {
                return true;
            }
            if (other.id() < order
                    && other.type() == OrderType.MARKET
                    && (held || (!terms.reversals() && other.side() != side))) {
                return true;
            }
        }
        return false;
    }
}

package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Derives the next step of the worked orders from their state and the ledger, and changes neither. */
final class WorkedOrderSteps {
    /** A cancel that the venue has refused is tried again after this long. */
    private static final long CANCEL_RETRY_INTERVAL = Times.SECOND;

    private final WorkedOrderEncoder encoder = new WorkedOrderEncoder();
    private final List<WorkedOrder> worked;
    private final Long2ObjectHashMap<WorkedOrder> byId;
    private final BiPredicate<OrderState, OrderTypeCode> venueSupports;

    WorkedOrderSteps(
            List<WorkedOrder> worked,
            Long2ObjectHashMap<WorkedOrder> byId,
            BiPredicate<OrderState, OrderTypeCode> venueSupports) {
        this.worked = worked;
        this.byId = byId;
        this.venueSupports = venueSupports;
    }

    /** As {@link WorkedOrders#next}. */
    @Nullable
    Event next(long now, IntPredicate changeable, IntPredicate reachable, IntPredicate tradable) {
        for (int i = 0; i < worked.size(); i++) {
            final WorkedOrder state = worked.get(i);
            final int stream = state.order.position().stream();
            if (state.order.isActive() && changeable.test(stream)) {

                final Event step = state.held
                        ? whileHeld(state, now, tradable.test(stream))
                        : whileAtVenue(state, now, reachable.test(stream));
                if (step != null) {
                    return step;
                }
            }
        }
        return null;
    }

    private @Nullable Event whileHeld(WorkedOrder state, long now, boolean trading) {
        final OrderState order = state.order;
        final long maxQuantity = Math.min(state.maxQuantity(), allowedByPosition(state));
        final boolean plain = order.type() == OrderType.MARKET || order.type() == OrderType.LIMIT;
        final boolean immediate =
                !plain && (order.timeInForce() == TimeInForce.IOC || order.timeInForce() == TimeInForce.FOK);
        if (order.type() == OrderType.MARKET_ON_CLOSE
                && !order.position().terms().days().hasSession()
                && !order.position().hasVenueSession()) {
            return LiveMessages.closed(
                    order.id(),
                    OutcomeCode.REJECTED,
                    RejectReason.UNSUPPORTED,
                    "the venue has no market-on-close order; give the instrument a session, and the engine works one");
        }
        if (order.status() == OrderStatus.PENDING_CANCEL || maxQuantity <= 0 || (immediate && !state.isDue(now))) {
            return LiveMessages.closed(order.id(), OutcomeCode.CANCELLED, RejectReason.NONE, "");
        }
        if (state.reverses && OrderWaits.isClosingOver(order)) {
            return LiveMessages.closed(
                    order.id(),
                    OutcomeCode.CANCELLED,
                    RejectReason.NONE,
                    "the order before it did not close the position");
        }
        if (state.hasExpired(now)) {
            return LiveMessages.closed(order.id(), OutcomeCode.EXPIRED, RejectReason.NONE, "");
        }
        if (order.status() == OrderStatus.PENDING_REPLACE || maxQuantity != order.quantity()) {
            return encoder.replaced(order, maxQuantity);
        }
        if (order.status() == OrderStatus.PENDING_NEW) {
            return encoder.accepted(order);
        }
        final Event step = trading
                        && state.isArmed()
                        && !state.reverses
                        && !OrderWaits.isBlocked(order.id(), order.position(), order.side(), byId)
                ? release(state, now)
                : null;
        return step != null && awaitsMarketOrders(state) ? null : step;
    }

    /** The most that a held order may be for. A bracket's exit also covers what its entry has yet to fill. */
    private long allowedByPosition(WorkedOrder state) {
        return state.guarded ? state.reducible() + (state.entry == null ? 0 : state.entry.remaining()) : Long.MAX_VALUE;
    }

    /** Whether market orders at the venue may leave too little of the position. Their fills will cut this one down. */
    private boolean awaitsMarketOrders(WorkedOrder state) {
        if (!state.guarded || state.order.type() == OrderType.MARKET) {
            return false;
        }
        final OrderState order = state.order;
        long closing = order.position().closing(false);
        for (int i = 0; i < worked.size(); i++) {
            final OrderState other = worked.get(i).order;
            if (worked.get(i).releasedAtMarket
                    && other.position() == order.position()
                    && other.side() == order.side()) {
                closing += other.remaining();
            }
        }
        return closing > 0 && closing + order.remaining() > state.reducible();
    }

    /** A held order is sent only after each order that could change its quantity is confirmed to have ended. */
    private @Nullable Event release(WorkedOrder state, long now) {
        final OrderState order = state.order;
        final boolean due = state.isDue(now);
        if (state.entry != null && state.entry.isActive()) {
            return due ? cancel(state.entry, now) : null;
        }
        if (order.type() == OrderType.LIMIT || order.type() == OrderType.MARKET) {
            return encoder.released(order, state.typeWhenDue());
        }
        if (state.partner != null && state.partner.isActive()) {
            return due ? cancel(state.partner, now) : null;
        }
        if (due) {
            return encoder.released(order, state.typeWhenDue());
        }
        // A stop with no active entry or partner is safer at the venue.
        final OrderTypeCode type = EnumCodes.ORDER_TYPE.encode(order.type());
        return venueSupports.test(order, type)
                        && order.type() != OrderType.TRAILING_STOP
                        && !VenueTimeInForce.differs(order)
                ? encoder.released(order, type)
                : null;
    }

    /**
     * Reduces an order after its partner's fill; or cancels it, if nothing is left or the reduction was rejected. A
     * market-on-close order that is unfilled at its close is cancelled too, or it would fill at the next open. So
     * is an order whose time in force the venue lacks, when that ends.
     */
    private @Nullable Event whileAtVenue(WorkedOrder state, long now, boolean reachable) {
        final OrderState order = state.order;
        if (order.pendingReplace() != 0 && !WorkedOrder.venueReplaces(order)) {
            return LiveMessages.requestRejected(
                    order.id(),
                    order.pendingReplace(),
                    RequestCode.REPLACE,
                    RejectReason.UNSUPPORTED,
                    "the venue cannot replace an order; cancel it, and send another");
        }
        if (!reachable) {
            return null;
        }
        if (state.hasMissedClose(now) || state.hasOutlasted(now)) {
            return cancel(order, now);
        }
        final long maxQuantity = state.maxQuantity();
        if (state.partner == null
                || state.partner.filled() == 0
                || maxQuantity >= order.requestedQuantity()
                || order.status() == OrderStatus.PENDING_CANCEL) {
            return null;
        }
        final boolean canShrink =
                maxQuantity > order.filled() && state.partner.filled() > state.partnerFilled && !order.isCancelWanted();
        return canShrink ? encoder.reduced(order, maxQuantity) : cancel(order, now);
    }

    private @Nullable Event cancel(OrderState order, long now) {
        final WorkedOrder state = byId.get(order.id());
        final boolean tooSoon = state != null && state.cancelRequestedAt > now - CANCEL_RETRY_INTERVAL;
        return tooSoon || order.status() == OrderStatus.PENDING_CANCEL ? null : encoder.reduced(order, 0);
    }
}

package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Sits between a run's decisions and its venue, and emulates the order types that the venue lacks.
 *
 * <p>An order is held here until it is due, and is then sent once, under its own id, as a plain order. So it is
 * reconciled after a crash like any other. The state changes only by following the records, and {@link #next} derives
 * the next step from that state and the ledger alone. So a crash between any two records loses nothing.
 */
public final class WorkedOrders implements Venue {
    /** A cancel that the venue has refused is tried again after this long. */
    private static final long CANCEL_RETRY_INTERVAL = Times.SECOND;

    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final BarDecoder bar = new BarDecoder();
    private final WorkedOrderEncoder encoder = new WorkedOrderEncoder();

    /** Oldest first. */
    private final List<WorkedOrder> worked = new ArrayList<>();

    private final Long2ObjectHashMap<WorkedOrder> byId = new Long2ObjectHashMap<>();
    private final OrderStore ledgerOrders;
    private final Config config;
    private final MarketHours hours;
    private final long features;
    private final Consumer<Event> venue;

    /** A new order that the ledger does not have yet, since this class sees each record first. */
    private @Nullable Event pendingOrder;

    private boolean ledgerChanged;
    private long time;

    /** @param venue takes each order, cancel and replace that is for the venue */
    public WorkedOrders(Ledger ledger, Config config, long features, Consumer<Event> venue) {
        ledgerOrders = ledger.orders();
        hours = new MarketHours(ledger.account());
        this.config = config;
        this.features = features;
        this.venue = venue;
    }

    public boolean isIdle() {
        return worked.isEmpty() && pendingOrder == null;
    }

    /** Whether the venue has not been told of an order. */
    public boolean isHeld(long order) {
        catchUp();
        final WorkedOrder state = byId.get(order);
        return state != null && state.held;
    }

    /** Whether an order was held and then released, in which case it must be sent however late. */
    public boolean wasReleased(long order) {
        final WorkedOrder state = byId.get(order);
        return state != null && state.released;
    }

    /** Whether it is a market-on-close order that the engine works, and its close has passed. */
    public boolean hasMissedClose(long order, long now) {
        final WorkedOrder state = byId.get(order);
        return state != null && state.released && isForOneClose(state.order) && now >= state.close;
    }

    @Override
    public void onDecision(Event decision) {
        beforeLedgerTakes(decision);
        switch (decision.type()) {
            case NewOrderDecoder.TEMPLATE_ID -> onNew(decision);
            case CancelOrderDecoder.TEMPLATE_ID ->
                onCancel(decision, byId.get(decision.as(cancel).order()));
            case ReplaceOrderDecoder.TEMPLATE_ID ->
                onReplace(decision, byId.get(decision.as(replace).order()));
            default -> {}
        }
    }

    /** Takes every input, just before the ledger does. */
    public void onInput(Event input) {
        beforeLedgerTakes(input);
        if (input.isMarketData()) {
            hours.onData(input);
        }
        if (input.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            hours.onStreamDefined();
        } else if (input.type() == OrderReleasedDecoder.TEMPLATE_ID) {
            onReleased(input);
        } else if (input.type() == BarDecoder.TEMPLATE_ID) {
            onBar(input);
        }
    }

    private void beforeLedgerTakes(Event event) {
        if (!isIdle()) {
            catchUp();
            ledgerChanged = true;
            time = event.time();
        }
    }

    /**
     * The next input to sequence, or null if there is nothing to do.
     *
     * @param trading whether requests may leave. If not, only held orders change
     */
    public @Nullable Event next(long now, boolean trading) {
        catchUp();
        for (int i = 0; i < worked.size(); i++) {
            final WorkedOrder state = worked.get(i);
            if (state.order.isActive()) {
                final Event step =
                        state.held ? whileHeld(state, now, trading) : trading ? whileAtVenue(state, now) : null;
                if (step != null) {
                    return step;
                }
            }
        }
        return null;
    }

    private void onNew(Event event) {
        event.as(newOrder);
        if (!isWorked(newOrder)) {
            venue.accept(event);
            return;
        }
        pendingOrder = event.copy();
        time = event.time();
        if (!mustWait(newOrder)) {
            venue.accept(WorkedOrderEncoder.unlinked(event));
        }
    }

    /** A link is worked here if the venue lacks it, or if either of its orders is worked here. */
    private boolean isWorked(NewOrderDecoder order) {
        if (order.parent() != 0) {
            return byId.containsKey(order.parent());
        }
        return !venueSupports(order.orderType())
                || (order.exits() > 0 && !has(Feature.BRACKET))
                || (order.oco() != 0 && (!has(Feature.ONE_CANCELS_OTHER) || byId.containsKey(order.oco())));
    }

    /** A stop with a partner waits here even if the venue has stops, so that the two cannot both fill. */
    private boolean mustWait(NewOrderDecoder order) {
        final boolean plain = order.orderType() == OrderTypeCode.MARKET || order.orderType() == OrderTypeCode.LIMIT;
        return order.parent() != 0 || !venueSupports(order.orderType()) || (order.oco() != 0 && !plain);
    }

    private void onCancel(Event event, @Nullable WorkedOrder state) {
        if (state != null) {
            state.cancelRequestedAt = event.time();
        }
        if (state == null || !state.held) {
            venue.accept(event);
        }
    }

    private void onReplace(Event event, @Nullable WorkedOrder state) {
        if (state != null) {
            final OrderState order = state.order;
            final Precision precision = order.position().terms().precision();
            final long quantity = precision.quantity().of(replace.quantity());
            final boolean isCut = isGuarded(order) && quantity < order.requestedQuantity();
            if (isCut && state.entry != null) {
                state.cut += Math.max(0, state.maxQuantity() - quantity);
            }
            state.partnerFilled = state.partner == null ? 0 : state.partner.filled();
            state.allocation = quantity + state.partnerFilled;
            // A cut moves no price, so the bar that is under way still counts.
            if (!isCut
                    || precision.price().of(replace.stopPrice()) != order.requestedStop()
                    || precision.price().of(replace.limitPrice()) != order.requestedLimit()) {
                state.onReplaced(event.time());
            }
        }
        if (state == null || !state.held) {
            venue.accept(event);
        }
    }

    private void onReleased(Event event) {
        final OrderReleasedDecoder in = event.as(new OrderReleasedDecoder());
        final WorkedOrder state = Objects.requireNonNull(byId.get(in.order()));
        state.held = false;
        state.released = true;
        state.releasedAtMarket = in.orderType() == OrderTypeCode.MARKET;
        venue.accept(WorkedOrderEncoder.venueOrder(
                Objects.requireNonNull(state.decision), state.order, in.orderType(), event.time()));
    }

    private void onBar(Event event) {
        for (int i = 0; i < worked.size(); i++) {
            final WorkedOrder state = worked.get(i);
            final Position position = state.order.position();
            if (state.held && position.stream() == event.stream()) {
                final Scale prices = position.terms().precision().price();
                state.onBar(event.as(bar).start(), prices.of(bar.low()), prices.of(bar.high()));
            }
        }
    }

    /** Updates the worked orders from the ledger, which by now has applied the latest record. */
    private void catchUp() {
        if (pendingOrder != null) {
            register(pendingOrder);
            pendingOrder = null;
        } else if (!ledgerChanged) {
            return;
        }
        ledgerChanged = false;
        for (int i = worked.size() - 1; i >= 0; i--) {
            final WorkedOrder state = worked.get(i);
            if (!state.order.isActive()) {
                byId.remove(worked.remove(i).order.id());
            } else if (state.held && state.isArmed()) {
                state.onPrice(time);
                if (state.close == Times.NEVER) {
                    state.close = hours.closeFor(state.order);
                }
            }
        }
    }

    private void register(Event decision) {
        final NewOrderDecoder in = decision.as(new NewOrderDecoder());
        final WorkedOrder state = add(Objects.requireNonNull(ledgerOrders.find(in.order())), decision);
        state.held = mustWait(in);
        if (state.held && isForOneClose(state.order)) {
            state.close = Times.NEVER;
        }
        state.entry = ledgerOrders.find(in.parent());
        final OrderState partner = ledgerOrders.find(in.oco());
        if (partner != null) {
            final WorkedOrder other = byId.get(partner.id());
            state.partner = partner;
            (other != null ? other : add(partner, null)).partner = state.order;
        }
    }

    private WorkedOrder add(OrderState order, @Nullable Event decision) {
        final WorkedOrder state = new WorkedOrder(order, decision);
        worked.add(state);
        byId.put(order.id(), state);
        return state;
    }

    private @Nullable Event whileHeld(WorkedOrder state, long now, boolean trading) {
        final OrderState order = state.order;
        final long maxQuantity = Math.min(state.maxQuantity(), allowedByPosition(state));
        final boolean immediate = order.timeInForce() == TimeInForce.IOC || order.timeInForce() == TimeInForce.FOK;
        if (order.type() == OrderType.MARKET_ON_CLOSE
                && !order.position().terms().days().hasSession()) {
            return LiveMessages.closed(
                    order.id(),
                    OutcomeCode.REJECTED,
                    RejectReason.UNSUPPORTED,
                    "the venue has no market-on-close order; give the instrument a session, and the engine works one");
        }
        if (order.status() == OrderStatus.PENDING_CANCEL || maxQuantity <= 0 || (immediate && !state.isDue(now))) {
            return LiveMessages.closed(order.id(), OutcomeCode.CANCELLED, RejectReason.NONE, "");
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
        final Event step = trading && state.isArmed() ? release(state, now) : null;
        return step != null && awaitsMarketOrders(order) ? null : step;
    }

    /** The most that a held order may be for. A bracket's exit also covers what its entry has yet to fill. */
    private long allowedByPosition(WorkedOrder state) {
        return isGuarded(state.order)
                ? reducible(state.order) + (state.entry == null ? 0 : state.entry.remaining())
                : Long.MAX_VALUE;
    }

    /** Whether market orders at the venue may leave too little of the position. Their fills will cut this one down. */
    private boolean awaitsMarketOrders(OrderState order) {
        if (!isGuarded(order)) {
            return false;
        }
        long closing = order.position().closing(false);
        for (int i = 0; i < worked.size(); i++) {
            final OrderState other = worked.get(i).order;
            if (worked.get(i).releasedAtMarket
                    && other.position() == order.position()
                    && other.side() == order.side()) {
                closing += other.remaining();
            }
        }
        return closing > 0 && closing + order.remaining() > reducible(order);
    }

    /** Whether it must not fill beyond the position. */
    private boolean isGuarded(OrderState order) {
        return order.isReduceOnly() || (order.side() == Side.SELL && config.forbidsShortFills());
    }

    private static long reducible(OrderState order) {
        return Math.max(0, -order.side().sign() * order.position().quantity());
    }

    private boolean isForOneClose(OrderState order) {
        return order.type() == OrderType.MARKET_ON_CLOSE && config.rules().has(Rules.Correction.SAME_DAY_CLOSE);
    }

    /** A held order is sent only after each order that could change its quantity is confirmed to have ended. */
    private @Nullable Event release(WorkedOrder state, long now) {
        final OrderState order = state.order;
        final boolean due = state.isDue(now);
        if (state.entry != null && state.entry.isActive()) {
            return due ? cancel(state.entry, now) : null;
        }
        if (order.type() == OrderType.LIMIT) {
            return encoder.released(order, OrderTypeCode.LIMIT);
        }
        if (state.partner != null && state.partner.isActive()) {
            return due ? cancel(state.partner, now) : null;
        }
        if (due) {
            return encoder.released(order, state.typeWhenDue());
        }
        // A stop with no active entry or partner is safer at the venue.
        final OrderTypeCode type = EnumCodes.ORDER_TYPE.encode(order.type());
        return venueSupports(type) && order.type() != OrderType.TRAILING_STOP ? encoder.released(order, type) : null;
    }

    /**
     * Reduces an order after its partner's fill; or cancels it, if nothing is left or the reduction was rejected. A
     * market-on-close order that is unfilled at its close is cancelled too, or it would fill at the next open.
     */
    private @Nullable Event whileAtVenue(WorkedOrder state, long now) {
        final OrderState order = state.order;
        if (hasMissedClose(order.id(), now)) {
            return cancel(order, now);
        }
        final long maxQuantity = state.maxQuantity();
        if (state.partner == null
                || state.partner.filled() == 0
                || maxQuantity >= order.requestedQuantity()
                || order.status() == OrderStatus.PENDING_CANCEL) {
            return null;
        }
        final boolean canShrink = maxQuantity > order.filled() && state.partner.filled() > state.partnerFilled;
        return canShrink ? encoder.reduced(order, maxQuantity) : cancel(order, now);
    }

    private @Nullable Event cancel(OrderState order, long now) {
        final WorkedOrder state = byId.get(order.id());
        final boolean tooSoon = state != null && state.cancelRequestedAt > now - CANCEL_RETRY_INTERVAL;
        return tooSoon || order.status() == OrderStatus.PENDING_CANCEL ? null : encoder.reduced(order, 0);
    }

    private boolean venueSupports(OrderTypeCode type) {
        return switch (type) {
            case MARKET_ON_CLOSE -> has(Feature.MARKET_ON_CLOSE);
            case STOP -> has(Feature.STOP);
            case STOP_LIMIT -> has(Feature.STOP_LIMIT);
            case TRAILING_STOP -> has(Feature.TRAILING_STOP);
            default -> true;
        };
    }

    private boolean has(Feature feature) {
        return (features & LiveMessages.featureBit(feature)) != 0;
    }
}

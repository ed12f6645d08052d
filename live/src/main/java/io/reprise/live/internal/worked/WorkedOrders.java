package io.reprise.live.internal.worked;

import io.reprise.api.OrderType;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.ReversalInheritedDecoder;
import io.reprise.codecs.SessionChangedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.InheritedRecords;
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
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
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
    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final BarDecoder bar = new BarDecoder();

    /** Oldest first. */
    private final List<WorkedOrder> worked = new ArrayList<>();

    private final Long2ObjectHashMap<WorkedOrder> byId = new Long2ObjectHashMap<>();
    private final WorkedOrderSteps steps =
            new WorkedOrderSteps(worked, byId, (order, type) -> venueSupports(order.position().stream(), type));
    private final OrderStore ledgerOrders;
    private final transient Account account;
    private final Config config;
    private final MarketHours hours;

    /** The kinds of order that every venue of the run works itself, and by stream those that its own does too. */
    private final long features;

    private final transient IntToLongFunction streamFeatures;
    private final Consumer<Event> venue;

    /** A new order that the ledger does not have yet, since this class sees each record first. */
    private @Nullable Event pendingOrder;

    /** What that order waits for, which the ledger cannot say once it has the order. */
    private OrderWaits.Wait pendingWait = OrderWaits.Wait.NONE;

    private boolean ledgerChanged;
    private long time;

    /** @param venue takes each order, cancel and replace that is for the venue */
    public WorkedOrders(
            Ledger ledger, Config config, long features, IntToLongFunction streamFeatures, Consumer<Event> venue) {
        ledgerOrders = ledger.orders();
        account = ledger.account();
        hours = new MarketHours(ledger.account());
        this.config = config;
        this.features = features;
        this.streamFeatures = streamFeatures;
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

    /** Whether a market order waits for a cancel or for another order. */
    public boolean holdsMarketOrders() {
        catchUp();
        return worked.stream().anyMatch(WorkedOrder::isHeldMarketOrder);
    }

    public boolean holdsMarketOrder(int stream) {
        return worked.stream()
                .anyMatch(state -> state.isHeldMarketOrder() && state.order.position().stream() == stream);
    }

    /** Whether an order was held and then released, in which case it must be sent however late. */
    public boolean wasReleased(long order) {
        final WorkedOrder state = byId.get(order);
        return state != null && state.released;
    }

    /** Whether it is a market-on-close order that the engine works, and its close has passed. */
    public boolean hasMissedClose(long order, long now) {
        final WorkedOrder state = byId.get(order);
        return state != null && state.hasMissedClose(now);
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
        } else if (input.type() == SplitDecoder.TEMPLATE_ID && followsSplits()) {
            hours.onSplit(input.stream());
            worked.stream()
                    .filter(state -> state.order.position().stream() == input.stream())
                    .forEach(state -> state.onSplit(input.as(new SplitDecoder()), input.time()));
        } else if (input.type() == WorkInheritedDecoder.TEMPLATE_ID) {
            final WorkInheritedDecoder in = input.as(new WorkInheritedDecoder());
            final OrderState order = Objects.requireNonNull(ledgerOrders.find(in.order()));
            add(order, InheritedRecords.newOrder(order)).inherit(in, ledgerOrders);
        } else if (input.type() == ReversalInheritedDecoder.TEMPLATE_ID) {
            Objects.requireNonNull(
                            byId.get(input.as(new ReversalInheritedDecoder()).order()))
                    .reverses = true;
        } else if (input.type() == SessionChangedDecoder.TEMPLATE_ID) {
            final SessionChangedDecoder in = input.as(new SessionChangedDecoder());
            worked.stream()
                    .filter(state -> state.order.position().stream() == in.stream())
                    .forEach(state -> state.onSession(in.openTime(), in.closeTime()));
        }
    }

    /** The records that give a successor each order, oldest first. */
    public List<Event> handOver() {
        catchUp();
        return worked.stream().flatMap(WorkedOrder::handOver).toList();
    }

    /** The entries and partners of the orders. The ledger may have forgotten some. */
    public List<OrderState> linkedOrders() {
        catchUp();
        return worked.stream()
                .flatMap(state -> Stream.concat(Stream.ofNullable(state.entry), Stream.ofNullable(state.partner)))
                .toList();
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
     * @param changeable by stream: whether its orders may take any step
     * @param reachable by stream: whether an order at the venue may be cancelled or cut down
     * @param trading by stream: whether a held order may be released
     */
    public @Nullable Event next(long now, IntPredicate changeable, IntPredicate reachable, IntPredicate trading) {
        catchUp();
        return steps.next(now, changeable, reachable, trading);
    }

    private void onNew(Event event) {
        final Position position = account.position(event.as(newOrder).stream());
        final boolean hasTerms = position.venueTerms() != null && newOrder.parent() == 0;
        pendingWait = hasTerms ? OrderWaits.of(newOrder, position, byId) : OrderWaits.Wait.NONE;
        final boolean waits = pendingWait != OrderWaits.Wait.NONE;
        if (!waits && !isWorked(newOrder) && !(hasTerms && VenueTimeInForce.differs(newOrder, position))) {
            venue.accept(event);
            return;
        }
        pendingOrder = event.copy();
        time = event.time();
        if (!waits && !mustWait(newOrder)) {
            venue.accept(VenueTimeInForce.adapt(WorkedOrderEncoder.unlinked(event), position));
        }
    }

    /** A link is worked here if the venue lacks it, or if either of its orders is worked here. */
    private boolean isWorked(NewOrderDecoder order) {
        if (order.parent() != 0) {
            return byId.containsKey(order.parent());
        }
        return !venueSupports(order.stream(), order.orderType())
                || (order.exits() > 0 && !has(order.stream(), Feature.BRACKET))
                || (order.oco() != 0
                        && (!has(order.stream(), Feature.ONE_CANCELS_OTHER) || byId.containsKey(order.oco())));
    }

    /** A stop with a partner waits here even if the venue has stops, so that the two cannot both fill. */
    private boolean mustWait(NewOrderDecoder order) {
        final boolean plain = order.orderType() == OrderTypeCode.MARKET || order.orderType() == OrderTypeCode.LIMIT;
        return order.parent() != 0 || !venueSupports(order.stream(), order.orderType()) || (order.oco() != 0 && !plain);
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
        final OrderState replaced = Objects.requireNonNull(ledgerOrders.find(replace.order()));
        if (!WorkedOrder.venueReplaces(replaced) && (state == null || !state.held)) {
            // The next step refuses it.
            final WorkedOrder refused = state != null ? state : add(replaced, null);
            refused.partnerFilled = refused.partner == null ? 0 : refused.partner.filled();

            return;
        }
        if (state != null) {
            final OrderState order = state.order;
            final Precision precision = order.position().terms().precision();
            final long quantity = precision.quantity().of(replace.quantity());
            final boolean isCut = state.guarded && quantity < order.requestedQuantity();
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
        // The position already counts a market order among those that close it.
        state.releasedAtMarket = in.orderType() == OrderTypeCode.MARKET && state.order.type() != OrderType.MARKET;
        final Event order = WorkedOrderEncoder.venueOrder(
                Objects.requireNonNull(state.decision), state.order, in.orderType(), event.time());
        venue.accept(VenueTimeInForce.adapt(order, state.order.position()));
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
                // The book from before a split says nothing of a stop that has been restated.
                if (!followsSplits() || hours.hasData(state.order.position().stream())) {
                    state.onPrice(time);
                }
                state.reverses = state.reverses && !(OrderWaits.isClosingOver(state.order) && state.reducible() == 0);
                if (state.close == Times.NEVER) {
                    state.close = hours.closeFor(state.order);
                }
            }
        }
    }

    private boolean followsSplits() {
        return config.rules().has(Rules.Correction.WORKED_THROUGH_SPLITS);
    }

    private void register(Event decision) {
        final NewOrderDecoder in = decision.as(new NewOrderDecoder());
        final WorkedOrder state = add(Objects.requireNonNull(ledgerOrders.find(in.order())), decision);
        state.held = pendingWait != OrderWaits.Wait.NONE || mustWait(in);
        state.reverses = pendingWait == OrderWaits.Wait.FOR_CLOSING;
        final Position position = state.order.position();
        if (position.hasVenueSession() || (state.held && state.forOneClose)) {
            state.close = Times.NEVER;
            state.onSession(position.sessionOpen(), position.sessionClose());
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
        final WorkedOrder state = new WorkedOrder(order, decision, config);
        worked.add(state);
        byId.put(order.id(), state);
        return state;
    }

    private boolean venueSupports(int stream, OrderTypeCode type) {
        return switch (type) {
            case MARKET_ON_CLOSE -> has(stream, Feature.MARKET_ON_CLOSE);
            case STOP -> has(stream, Feature.STOP);
            case STOP_LIMIT -> has(stream, Feature.STOP_LIMIT);
            case TRAILING_STOP -> has(stream, Feature.TRAILING_STOP);
            default -> true;
        };
    }

    private boolean has(int stream, Feature feature) {
        return ((features | streamFeatures.applyAsLong(stream)) & LiveMessages.featureBit(feature)) != 0;
    }
}

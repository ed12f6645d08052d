package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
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
 * Stands between a run's decisions and its venue, and works the kinds of order that the venue lacks.
 *
 * <p>An order is held here until it is due, and then goes once, under its own id, as a plain order. So the runner settles
 * it after a crash as it does any other. The state changes only in {@link #follow}, and {@link #next} reads what is to be
 * done from that state and the ledger, never from what it did before. So a crash between any two records loses nothing.
 */
public final class WorkedOrders {
    /** A cancel that the venue has refused is tried again after this long. */
    private static final long BETWEEN_CANCELS = Times.SECOND;

    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final BarDecoder bar = new BarDecoder();
    private final Steps steps = new Steps();

    /** Oldest first. */
    private final List<Leg> legs = new ArrayList<>();

    private final Long2ObjectHashMap<Leg> byId = new Long2ObjectHashMap<>();
    private final OrderStore orders;
    private final long features;
    private final Consumer<Event> venue;

    /** Records are followed before the ledger has them, so what needs the ledger waits for the next call. */
    private @Nullable Event arriving;

    private boolean unseen;
    private long time;

    /** @param venue takes each order, cancel and replace that is for the venue */
    public WorkedOrders(OrderStore orders, long features, Consumer<Event> venue) {
        this.orders = orders;
        this.features = features;
        this.venue = venue;
    }

    public boolean isIdle() {
        return legs.isEmpty() && arriving == null;
    }

    /** Whether the venue has not been told of an order. */
    public boolean isHeld(long order) {
        catchUp();
        final Leg leg = byId.get(order);
        return leg != null && leg.held;
    }

    /** Whether an order was held and then fell due, so that it must go however late. */
    public boolean wasReleased(long order) {
        final Leg leg = byId.get(order);
        return leg != null && leg.released;
    }

    /** Takes every input and decision, just before the ledger does. */
    public void follow(Event event) {
        if (!isIdle()) {
            catchUp();
            unseen = true;
            time = event.time();
        }
        switch (event.type()) {
            case NewOrderDecoder.TEMPLATE_ID -> onNew(event);
            case CancelOrderDecoder.TEMPLATE_ID ->
                onCancel(event, byId.get(event.as(cancel).order()));
            case ReplaceOrderDecoder.TEMPLATE_ID ->
                onReplace(event, byId.get(event.as(replace).order()));
            case OrderReleasedDecoder.TEMPLATE_ID -> onReleased(event);
            case BarDecoder.TEMPLATE_ID -> onBar(event);
            default -> {}
        }
    }

    /**
     * The next input to sequence, or null if there is nothing to do.
     *
     * @param trading whether requests may leave. If not, only held orders change
     */
    public @Nullable Event next(long now, boolean trading) {
        catchUp();
        for (int i = 0; i < legs.size(); i++) {
            final Leg leg = legs.get(i);
            if (leg.order.isActive()) {
                final Event step = leg.held ? whileHeld(leg, now, trading) : trading ? whileAtVenue(leg, now) : null;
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
        arriving = event.copy();
        time = event.time();
        if (!mustWait(newOrder)) {
            venue.accept(Steps.unlinked(event));
        }
    }

    /** A link is worked here if the venue lacks it, or if either of its orders is worked here. */
    private boolean isWorked(NewOrderDecoder order) {
        if (order.parent() != 0) {
            return byId.containsKey(order.parent());
        }
        return !takes(order.orderType())
                || (order.exits() > 0 && !has(Feature.BRACKET))
                || (order.oco() != 0 && (!has(Feature.ONE_CANCELS_OTHER) || byId.containsKey(order.oco())));
    }

    /** A stop with a partner waits here even if the venue has stops, so that the two cannot both fill. */
    private boolean mustWait(NewOrderDecoder order) {
        final boolean plain = order.orderType() == OrderTypeCode.MARKET || order.orderType() == OrderTypeCode.LIMIT;
        return order.parent() != 0 || !takes(order.orderType()) || (order.oco() != 0 && !plain);
    }

    private void onCancel(Event event, @Nullable Leg leg) {
        if (leg != null) {
            leg.cancelledAt = event.time();
        }
        if (leg == null || !leg.held) {
            venue.accept(event);
        }
    }

    private void onReplace(Event event, @Nullable Leg leg) {
        if (leg != null) {
            leg.partnerFilled = leg.partner == null ? 0 : leg.partner.filled();
            leg.share = leg.order.position().terms().precision().quantity().of(replace.quantity()) + leg.partnerFilled;
            leg.onReplaced(event.time());
        }
        if (leg == null || !leg.held) {
            venue.accept(event);
        }
    }

    private void onReleased(Event event) {
        final OrderReleasedDecoder in = event.as(new OrderReleasedDecoder());
        final Leg leg = Objects.requireNonNull(byId.get(in.order()));
        leg.held = false;
        leg.released = true;
        venue.accept(Steps.plain(Objects.requireNonNull(leg.decision), leg.order, in.orderType(), event.time()));
    }

    private void onBar(Event event) {
        for (int i = 0; i < legs.size(); i++) {
            final Leg leg = legs.get(i);
            final Position position = leg.order.position();
            if (leg.held && position.stream() == event.stream()) {
                final Scale prices = position.terms().precision().price();
                leg.watchBar(event.as(bar).start(), prices.of(bar.low()), prices.of(bar.high()));
            }
        }
    }

    /** Looks at what the latest record has done to the ledger. */
    private void catchUp() {
        if (arriving != null) {
            admit(arriving);
            arriving = null;
        } else if (!unseen) {
            return;
        }
        unseen = false;
        for (int i = legs.size() - 1; i >= 0; i--) {
            final Leg leg = legs.get(i);
            if (!leg.order.isActive()) {
                byId.remove(legs.remove(i).order.id());
            } else if (leg.held && leg.isAwake()) {
                leg.watch(time);
            }
        }
    }

    private void admit(Event decision) {
        final NewOrderDecoder in = decision.as(new NewOrderDecoder());
        final Leg leg = add(Objects.requireNonNull(orders.find(in.order())), decision);
        leg.held = mustWait(in);
        leg.entry = orders.find(in.parent());
        final OrderState partner = orders.find(in.oco());
        if (partner != null) {
            final Leg other = byId.get(partner.id());
            leg.partner = partner;
            (other != null ? other : add(partner, null)).partner = leg.order;
        }
    }

    private Leg add(OrderState order, @Nullable Event decision) {
        final Leg leg = new Leg(order, decision);
        legs.add(leg);
        byId.put(order.id(), leg);
        return leg;
    }

    private @Nullable Event whileHeld(Leg leg, long now, boolean trading) {
        final OrderState order = leg.order;
        final long ceiling = leg.ceiling();
        final boolean immediate = order.timeInForce() == TimeInForce.IOC || order.timeInForce() == TimeInForce.FOK;
        if (order.type() == OrderType.MARKET_ON_CLOSE
                && !order.position().terms().days().hasSession()) {
            return LiveMessages.closed(
                    order.id(),
                    OutcomeCode.REJECTED,
                    RejectReason.UNSUPPORTED,
                    "the venue has no market-on-close order; give the instrument a session, and the engine works one");
        }
        if (order.status() == OrderStatus.PENDING_CANCEL || ceiling <= 0 || (immediate && !leg.isDue(now))) {
            return LiveMessages.closed(order.id(), OutcomeCode.CANCELLED, RejectReason.NONE, "");
        }
        if (leg.hasExpired(now)) {
            return LiveMessages.closed(order.id(), OutcomeCode.EXPIRED, RejectReason.NONE, "");
        }
        if (order.status() == OrderStatus.PENDING_REPLACE || ceiling != order.quantity()) {
            return steps.replaced(order, ceiling);
        }
        if (order.status() == OrderStatus.PENDING_NEW) {
            return steps.accepted(order);
        }
        return trading && leg.isAwake() ? release(leg, now) : null;
    }

    /** Before a held order goes, whatever could still change its quantity is cancelled, and heard to have ended. */
    private @Nullable Event release(Leg leg, long now) {
        final OrderState order = leg.order;
        final boolean due = leg.isDue(now);
        if (leg.entry != null && leg.entry.isActive()) {
            return due ? cancel(leg.entry, now) : null;
        }
        if (order.type() == OrderType.LIMIT) {
            return steps.released(order, OrderTypeCode.LIMIT);
        }
        if (leg.partner != null && leg.partner.isActive()) {
            return due ? cancel(leg.partner, now) : null;
        }
        if (due) {
            return steps.released(order, leg.typeWhenDue());
        }
        // A stop that is left alone is safer at the venue.
        final OrderTypeCode type = EnumCodes.ORDER_TYPE.encode(order.type());
        return takes(type) && order.type() != OrderType.TRAILING_STOP ? steps.released(order, type) : null;
    }

    /** An order that its partner has outgrown is cut down; and cancelled, if the venue would not have that. */
    private @Nullable Event whileAtVenue(Leg leg, long now) {
        final OrderState order = leg.order;
        final long ceiling = leg.ceiling();
        if (leg.partner == null
                || leg.partner.filled() == 0
                || ceiling >= order.wantedQuantity()
                || order.status() == OrderStatus.PENDING_CANCEL) {
            return null;
        }
        final boolean canShrink = ceiling > order.filled() && leg.partner.filled() > leg.partnerFilled;
        return canShrink ? steps.reduced(order, ceiling) : cancel(order, now);
    }

    private @Nullable Event cancel(OrderState order, long now) {
        final Leg leg = byId.get(order.id());
        final boolean tooSoon = leg != null && leg.cancelledAt > now - BETWEEN_CANCELS;
        return tooSoon || order.status() == OrderStatus.PENDING_CANCEL ? null : steps.reduced(order, 0);
    }

    private boolean takes(OrderTypeCode type) {
        return switch (type) {
            case MARKET_ON_CLOSE -> has(Feature.MARKET_ON_CLOSE);
            case STOP -> has(Feature.STOP);
            case STOP_LIMIT -> has(Feature.STOP_LIMIT);
            case TRAILING_STOP -> has(Feature.TRAILING_STOP);
            default -> true;
        };
    }

    private boolean has(Feature feature) {
        return (features & LiveMessages.bitOf(feature)) != 0;
    }
}

package io.reprise.live.internal.server;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.RequestCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.spi.ServerSettings;
import io.reprise.simulator.spi.SimulationLoop;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run's account at a server. The simulated venue trusts its input, so each request is checked here first. */
public final class Broker {
    /** Far below overflow, so that prices can move and many such orders can add up. */
    private static final long MAX_NOTIONAL = Long.MAX_VALUE >> 10;

    private static final long MAX_QUANTITY = Long.MAX_VALUE >> 4;

    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final Precision precision;
    private final SimulationLoop venue;
    private final Ledger ledger;
    private final ServerLedger account;
    private final List<String> symbols;
    private long lastOrder;

    /** @param opening the account as the run before left it */
    public Broker(ServerSettings settings, Holdings opening, LedgerListener fills, SimulationLoop venue) {
        precision = settings.config().precision();
        this.venue = venue;
        symbols = settings.data().streams().stream().map(StreamInfo::symbol).toList();
        settings.data().streams().forEach(venue::define);
        account = new ServerLedger(settings, opening, fills);
        ledger = account.ledger;
        opening.positions().forEach(held -> guard(held.symbol(), held.quantity()));
    }

    /** Adds to the position that the venue's reduce-only orders go by. The ledger stays as it is. */
    void guard(String symbol, BigDecimal quantity) {
        venue.adopt(
                LiveMessages.adopted(symbols.indexOf(symbol), new Holdings.Holding(symbol, quantity, BigDecimal.ZERO)));
    }

    /** Whether an order is of this ledger, and not of another run's. */
    boolean has(OrderState order) {
        return order.equals(ledger.orders().find(order.id()));
    }

    /** Takes the data and the venue's reports. */
    public void book(Event event) {
        ledger.apply(event);
    }

    /** The highest order that has come, or 0. */
    long lastOrder() {
        return lastOrder;
    }

    int activeOrders() {
        return ledger.orders().activeCount();
    }

    public Holdings holdings() {
        return account.holdings();
    }

    List<OpenOrder> openOrders(String run) {
        final List<OpenOrder> open = new ArrayList<>();
        for (Position position : ledger.account().positions()) {
            for (OrderState order = position.oldestOrder(); order != null; order = order.next()) {
                open.add(new OpenOrder(
                        run + "-" + order.id(),
                        run,
                        order.id(),
                        position.terms().symbol(),
                        order.side(),
                        order.type(),
                        order.timeInForce(),
                        precision.quantity().toDecimal(order.quantity()),
                        precision.quantity().toDecimal(order.filled()),
                        order.filled() == 0 ? null : BigDecimal.valueOf(order.averagePrice()),
                        priceOrNull(order.limit()),
                        priceOrNull(order.stop())));
            }
        }
        return open;
    }

    private @Nullable BigDecimal priceOrNull(long price) {
        return price == Decimals.NONE ? null : precision.price().toDecimal(price);
    }

    /**
     * The number of the latest request that has come for an order. Ids ascend, so a past id that is no longer held
     * belongs to an order that finished long ago.
     */
    int latestRequest(long order) {
        final OrderState state = ledger.orders().find(order);
        return order > lastOrder ? LiveMessages.NEVER_SEEN : state == null ? Integer.MAX_VALUE : state.requests();
    }

    /** Takes the {@code ReduceOnly} record that precedes an order. */
    void markReduceOnly(Event mark) {
        ledger.apply(mark);
        venue.onDecision(mark);
    }

    /**
     * Passes a request to the venue, unless it has come before.
     *
     * @return its refusal, or null
     */
    public @Nullable Event submit(Event request) {
        final Event refusal;
        if (request.type() == NewOrderDecoder.TEMPLATE_ID) {
            if (request.as(newOrder).order() <= lastOrder) {
                return null;
            }
            lastOrder = newOrder.order();
            refusal = isValid(newOrder)
                    ? null
                    : LiveMessages.closed(
                            lastOrder,
                            OutcomeCode.REJECTED,
                            RejectReason.BAD_ORDER,
                            "the server cannot take these terms");
        } else {
            // A replace begins as a cancel does.
            final OrderState order = ledger.orders().find(request.as(cancel).order());
            if (order != null && cancel.request() <= order.requests()) {
                return null;
            }
            refusal = refusal(request, order);
        }
        if (refusal == null) {
            ledger.apply(request);
            venue.onDecision(request);
        }
        return refusal;
    }

    private @Nullable Event refusal(Event request, @Nullable OrderState order) {
        final RequestCode kind =
                request.type() == CancelOrderDecoder.TEMPLATE_ID ? RequestCode.CANCEL : RequestCode.REPLACE;
        if (order == null) {
            return LiveMessages.requestRejected(
                    cancel.order(), cancel.request(), kind, RejectReason.TOO_LATE, "the order is not working");
        }
        if (kind == RequestCode.REPLACE
                && !hasValidTerms(
                        order.position(),
                        order.type(),
                        request.as(replace).quantity(),
                        replace.limitPrice(),
                        replace.stopPrice())) {
            return LiveMessages.requestRejected(
                    order.id(), cancel.request(), kind, RejectReason.BAD_ORDER, "the server cannot take these terms");
        }
        return null;
    }

    private boolean isValid(NewOrderDecoder order) {
        final Position position = ledger.account().position(order.stream());
        final OrderType type = EnumCodes.ORDER_TYPE.decode(order.orderType());
        final double trail = Decimals.toDouble(order.trail());
        return position.terms().info().tradable()
                && hasValidTerms(position, type, order.quantity(), order.limitPrice(), order.stopPrice())
                && (type == OrderType.TRAILING_STOP
                        ? trail > 0 && precision.price().of(trail) > 0
                        : Double.isNaN(trail))
                && order.exits() <= (order.parent() == 0 ? 2 : 0)
                && isValidLink(order.parent(), order, true)
                && isValidLink(order.oco(), order, order.parent() != 0);
    }

    private boolean isValidLink(long id, NewOrderDecoder order, boolean sameInstrument) {
        final OrderState other = ledger.orders().find(id);
        return id >= 0
                && id < order.order()
                && (other == null || !sameInstrument || other.position().stream() == order.stream());
    }

    private boolean hasValidTerms(
            Position position,
            OrderType type,
            DecimalDecoder size,
            DecimalDecoder limitPrice,
            DecimalDecoder stopPrice) {
        try {
            final long quantity = precision.quantity().of(size);
            final long limit = precision.price().of(limitPrice);
            final long stop = precision.price().of(stopPrice);
            return quantity > 0
                    && quantity <= MAX_QUANTITY
                    && (limit != Decimals.NONE) == (type == OrderType.LIMIT || type == OrderType.STOP_LIMIT)
                    && (type == OrderType.TRAILING_STOP
                            || (stop != Decimals.NONE) == (type == OrderType.STOP || type == OrderType.STOP_LIMIT))
                    && isWithinLimit(position, limit, quantity)
                    && isWithinLimit(position, stop, quantity)
                    && isWithinLimit(position, position.lastPrice(), quantity);
        } catch (BadInputException | ArithmeticException tooLarge) {
            return false;
        }
    }

    private static boolean isWithinLimit(Position position, long price, long quantity) {
        return price == Decimals.NONE || Math.abs(position.terms().notional(price, quantity)) <= MAX_NOTIONAL;
    }
}

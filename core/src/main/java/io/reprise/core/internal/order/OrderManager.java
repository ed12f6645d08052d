package io.reprise.core.internal.order;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.OrderReducedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.RequestCode;
import io.reprise.core.internal.dispatch.Handler;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Takes the strategy's orders, cancels and replaces: checks each, and then sends or denies it. */
public final class OrderManager {
    private static final Denial TOO_LARGE =
            new Denial(RejectReason.BUYING_POWER, "the order is too large for the account's numbers");

    private final ArrayDeque<Refusal> refusals = new ArrayDeque<>();
    private final Account account;
    private final OrderStore orders;
    private final Outbox outbox;
    private final EngineClock clock;
    private final Lifecycle lifecycle;
    private final Precision precision;
    private final RiskChecker risk;
    private final OrderEncoder messages;
    private final ReduceOnlyOrders reduceOnly;
    private final boolean keepsCancels;

    /** A denial that the strategy has yet to hear, through this handler. */
    public record Refusal(Handler handler, long orderId, RejectReason reason, String text) {}

    public OrderManager(Config config, Ledger ledger, Outbox outbox, Lifecycle lifecycle, EngineClock clock) {
        this.clock = clock;
        account = ledger.account();
        orders = ledger.orders();
        this.outbox = outbox;
        this.lifecycle = lifecycle;
        precision = config.precision();
        keepsCancels = config.rules().has(Rules.Correction.CANCELS_KEPT);
        risk = new RiskChecker(config, ledger);
        messages = new OrderEncoder(outbox, ledger, precision);
        reduceOnly = new ReduceOnlyOrders(config, orders, this);
    }

    public boolean isActive(long id) {
        final OrderState order = orders.find(id);
        return order != null && order.isActive();
    }

    public void cancel(long id) {
        outbox.requireDeciding();
        final OrderState order = findIssued(id);
        if (order == null || !order.isActive()) {
            deny(id, RequestCode.CANCEL, new Denial(RejectReason.TOO_LATE, "order " + id + " has already finished"));
        } else if (!keepsCancels && lifecycle.phase() == PhaseCode.DISCONNECTED) {
            deny(id, RequestCode.CANCEL, new Denial(RejectReason.NOT_TRADING, "the platform is disconnected"));
        } else if (order.status() != OrderStatus.PENDING_CANCEL) {
            messages.cancel(order);
        }
    }

    /** Asks again, under a new number. The order may have finished here while it still works at the venue. */
    public void repeatCancel(long id) {
        messages.cancel(retained(id));
    }

    /** Makes the cancels of a halt that were denied while the run was disconnected. */
    public void onReconnected() {
        if (!keepsCancels && isHalted()) {
            cancelAll();
        }
    }

    public void cancelAll() {
        for (int i = 0; i < account.positions().size(); i++) {
            cancelAll(account.position(i), true);
        }
    }

    public void replace(long id, double newQuantity, double newLimit, double newStop) {
        outbox.requireDeciding();
        final OrderState order = findIssued(id);
        if (order == null || !order.isActive() || order.status() == OrderStatus.PENDING_CANCEL) {
            deny(
                    id,
                    RequestCode.REPLACE,
                    new Denial(RejectReason.TOO_LATE, "order " + id + " has finished, or is being cancelled"));
            return;
        }
        final long quantity = Double.isNaN(newQuantity)
                ? order.requestedQuantity()
                : precision.quantity().of(newQuantity);
        final long limit = Double.isNaN(newLimit)
                ? order.requestedLimit()
                : precision.price().of(newLimit);
        final long stop = Double.isNaN(newStop)
                ? order.requestedStop()
                : precision.price().of(newStop);
        Denial denial = checkTrading(order.position());
        denial = denial != null ? denial : OrderValidator.checkReplace(order, quantity, limit, stop);
        denial = denial != null || !order.isReduceOnly() ? denial : ReduceOnlyOrders.checkReplace(order, quantity);
        denial = denial != null ? denial : VenueTermsCheck.checkSize(order.position(), quantity, limit, stop);
        denial = denial != null ? denial : checkRisk(order, quantity, limit, stop);
        if (denial == null) {
            messages.replace(order, quantity, limit, stop);
        } else {
            deny(id, RequestCode.REPLACE, denial);
        }
    }

    /** Shrinks a linked order that the engine works itself, or cancels it at 0. A smaller order breaks no limit. */
    public void reduce(OrderReducedDecoder in) {
        shrink(in.order(), precision.quantity().of(in.quantity()));
    }

    /** Follows the handlers for a fill or a correction, so that a strategy that tidies its own orders is left to. */
    public void afterFillOf(long orderId, boolean corrected) {
        reduceOnly.afterFillOf(orderId, corrected);
    }

    void shrink(long id, long quantity) {
        if (quantity == 0) {
            cancel(id);
        } else {
            final OrderState order = retained(id);
            messages.replace(order, quantity, order.requestedLimit(), order.requestedStop());
        }
    }

    public boolean isHalted() {
        return risk.isHalted();
    }

    public void checkLossLimit() {
        if (risk.hasPassedLossLimit()) {
            outbox.warn("the loss passed risk.maxLoss at " + Times.format(clock.now())
                    + "; only orders that reduce a position are taken until a resume command");
            halt(true);
        }
    }

    public void countLossFromNow() {
        risk.countLossFromNow();
    }

    /** Whether {@link #checkLossLimit} could cancel an order, at some price. */
    public boolean mayCancelForLoss() {
        return risk.isWatchingLoss() && orders.activeCount() > 0;
    }

    public void halt(boolean byLossLimit) {
        risk.halt();
        messages.haltChanged(true, byLossLimit);
        cancelAll();
    }

    public void resume() {
        risk.resume();
        messages.haltChanged(false, false);
    }

    public boolean hasRefusals() {
        return !refusals.isEmpty();
    }

    /** The oldest denial that the strategy has not heard, or null. */
    public @Nullable Refusal nextRefusal() {
        return refusals.poll();
    }

    long send(OrderTicket ticket) {

        outbox.requireDeciding();
        final long id = orders.lastId() + 1;
        Denial denial = checkTrading(ticket.position());
        denial = denial != null ? denial : OrderValidator.check(ticket, clock.now(), orders);
        denial = denial != null || !ticket.reduceOnly ? denial : ReduceOnlyOrders.fit(ticket);
        final VenueTerms venueTerms = ticket.position().venueTerms();
        denial = denial != null || venueTerms == null ? denial : VenueTermsCheck.check(ticket, venueTerms);
        denial = denial != null ? denial : checkRisk(ticket);
        if (denial == null && venueTerms != null) {
            return sendOnTerms(id, ticket, venueTerms);
        } else if (denial == null) {
            messages.order(id, ticket);
        } else {
            messages.orderDenied(id, ticket, denial);
            refusals.add(new Refusal(Handler.ORDER_REJECTED, id, denial.reason(), denial.text()));
        }
        return id;
    }

    /** An order that the venue takes only as two gives the id of the second, which opens the position and has the exits. */
    private long sendOnTerms(long id, OrderTicket ticket, VenueTerms terms) {
        final long closing = VenueTermsCheck.closingPart(ticket, terms);
        if (closing == 0) {
            sendPart(id, ticket, ticket.quantity, terms);
            return id;
        }
        final long opening = ticket.quantity - closing;
        final long stopLoss = ticket.stopLoss;
        final long takeProfit = ticket.takeProfit;
        ticket.stopLoss = Decimals.NONE;
        ticket.takeProfit = Decimals.NONE;
        sendPart(id, ticket, closing, terms);
        ticket.stopLoss = stopLoss;
        ticket.takeProfit = takeProfit;
        sendPart(id + 1, ticket, opening, terms);
        return id + 1;
    }

    private void sendPart(long id, OrderTicket ticket, long quantity, VenueTerms terms) {
        ticket.quantity = quantity;
        if (!ticket.namesTimeInForce && VenueTermsCheck.isPlain(ticket)) {
            ticket.timeInForce = terms.usualTimeInForce(ticket.position().isFraction(quantity));
        }
        messages.order(id, ticket);
    }

    public void cancelAll(Position position, boolean marketOrdersToo) {
        for (OrderState order = position.oldestOrder(); order != null; order = order.next()) {
            if (marketOrdersToo || order.type() != OrderType.MARKET) {
                cancel(order.id());
            }
        }
    }

    public OrderState retained(long id) {
        final OrderState order = findIssued(id);
        if (order == null) {
            throw new IllegalArgumentException("order " + id
                    + " finished too long ago to be held; keep its handle, or raise engine.finishedOrders");
        }
        return order;
    }

    /** Null if the order is no longer held. */
    private @Nullable OrderState findIssued(long id) {
        if (id < 1 || id > orders.lastId()) {
            throw new IllegalArgumentException(
                    "there is no order " + id + "; use the id that sending an order returned");
        }
        return orders.find(id);
    }

    private @Nullable Denial checkTrading(Position position) {
        final TradingStatus status = lifecycle.status(position.stream());
        return status == TradingStatus.TRADING
                ? null
                : Denial.notTrading(status, position.terms().symbol());
    }

    private @Nullable Denial checkRisk(OrderTicket ticket) {
        final Position position = ticket.position();
        final OrderState pair = ticket.oco == 0 ? null : orders.find(ticket.oco);
        final long added = pair != null && pair.side() == ticket.side && pair.isCounted()
                ? Math.max(0, ticket.quantity - pair.remaining())
                : ticket.quantity;
        try {
            Denial denial = risk.checkOrder(position, ticket.quantity, ticket.limit, ticket.stop);
            denial = denial != null || ticket.reduceOnly
                    ? denial
                    : risk.checkAdding(
                            position,
                            ticket.side,
                            ticket.type(),
                            added,
                            capital(position, added, ticket.limit, ticket.stop));
            return denial != null ? denial : risk.checkRate(clock.now());
        } catch (ArithmeticException overflow) {
            return TOO_LARGE;
        }
    }

    /** Checks a replace. A bracket's exit adds no risk, so only the order rate can stop it from being moved. */
    private @Nullable Denial checkRisk(OrderState order, long quantity, long limit, long stop) {
        final Position position = order.position();
        final long added = quantity - order.filled() - order.remaining();
        try {
            Denial denial = null;
            if (order.parent() == 0) {
                final long capital = capital(position, Math.max(0, order.reservedQuantity() + added), limit, stop)
                        - order.reservedCapital();
                denial = risk.checkOrder(
                        position,
                        quantity,
                        limit == order.requestedLimit() ? Decimals.NONE : limit,
                        stop == order.requestedStop() ? Decimals.NONE : stop);
                denial = denial != null || order.isReduceOnly()
                        ? denial
                        : risk.checkAdding(
                                position,
                                order.side(),
                                order.type(),
                                Math.max(added, -order.reservedQuantity()),
                                capital);
            }
            return denial != null ? denial : risk.checkRate(clock.now());
        } catch (ArithmeticException overflow) {
            return TOO_LARGE;
        }
    }

    private static long capital(Position position, long quantity, long limit, long stop) {
        return position.terms().capital(Position.valuationPrice(limit, stop, position.lastPrice()), quantity);
    }

    private void deny(long id, RequestCode kind, Denial denial) {
        messages.requestDenied(id, kind, denial);
        refusals.add(new Refusal(
                kind == RequestCode.CANCEL ? Handler.ORDER_CANCEL_REJECTED : Handler.ORDER_REPLACE_REJECTED,
                id,
                denial.reason(),
                denial.text()));
    }
}

package io.reprise.core.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.codecs.RequestCode;
import io.reprise.core.internal.order.OrderManager;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the strategy what has become of its orders. */
public final class OrderEventDispatcher implements LedgerListener {
    private final FillView fill = new FillView();
    private final StrategyContext context;
    private transient LedgerListener observer = new LedgerListener() {};

    OrderEventDispatcher(StrategyContext context) {
        this.context = context;
    }

    public void forwardTo(LedgerListener listener) {
        observer = listener;
    }

    @Override
    public void onRetired(OrderState order) {
        observer.onRetired(order);
    }

    @Override
    public void onAdjusted(Position position, long quantity, long price, boolean byFee) {
        observer.onAdjusted(position, quantity, price, byFee);
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        observer.onFill(order, quantity, price, fee);
        final Precision precision = order.position().terms().precision();
        fill.orderId = order.id();
        fill.instrument = context.universe.instrumentOf(order);
        fill.side = order.side();
        fill.quantity = precision.quantity().toDouble(quantity);
        fill.price = precision.price().toDouble(price);
        fill.fee = precision.money().toDouble(fee);
    }

    @Override
    public void onChange(OrderState order, OrderStatus before, boolean filled) {
        // Read first, for a handler may cancel or replace the order.
        final OrderStatus status = order.status();
        final HandlerDispatcher dispatcher = dispatcher();
        if (filled) {
            dispatcher.call(Handler.TRANSACTION, fill);
        }
        if (filled && status != OrderStatus.FILLED) {
            dispatcher.call(Handler.ORDER_PARTIALLY_FILLED, order.id(), RejectReason.NONE, status);
        }
        if (status == before) {
            return;
        }
        if (status == OrderStatus.FILLED) {
            dispatcher.call(Handler.ORDER_FILLED, order.id(), RejectReason.NONE, status);
        } else if (status == OrderStatus.REJECTED) {
            dispatcher.call(Handler.ORDER_REJECTED, order.id(), order.reason(), order.reasonText());
        }
        dispatcher.call(Handler.ORDER_STATUS_CHANGED, order.id(), RejectReason.NONE, status);
    }

    @Override
    public void onRequestRejected(OrderState order, RequestCode kind, RejectReason reason, String text) {
        dispatcher()
                .call(
                        kind == RequestCode.CANCEL ? Handler.ORDER_CANCEL_REJECTED : Handler.ORDER_REPLACE_REJECTED,
                        order.id(),
                        reason,
                        text);
    }

    @Override
    public void onAnomaly(long orderId, String problem) {
        context.outbox.warn(problem);
        dispatcher()
                .call(Handler.ERROR, Json.of(Map.of("error", "unexpectedReport", "order", orderId, "text", problem)));
    }

    @Override
    public void onCorrection(OrderState order, BookedFill was, BookedFill is) {
        final Precision precision = order.position().terms().precision();
        final String text = "the venue " + (is.quantity() == 0 ? "busted" : "corrected") + " a fill of "
                + was.format(precision) + " on order " + order.id()
                + (is.quantity() == 0 ? "" : " to " + is.format(precision));
        context.outbox.warn(text);
        dispatcher().call(Handler.ERROR, Json.of(Map.of("error", "fillCorrected", "order", order.id(), "text", text)));
    }

    /** Denials wait until the handler that caused them has returned. */
    public void deliverRefusals() {
        final OrderManager orderManager = context.orderManager;
        for (OrderManager.Refusal next = orderManager.nextRefusal(); next != null; next = orderManager.nextRefusal()) {
            dispatcher().call(next.handler(), next.orderId(), next.reason(), next.text());
            if (next.handler() == Handler.ORDER_REJECTED) {
                dispatcher()
                        .call(Handler.ORDER_STATUS_CHANGED, next.orderId(), RejectReason.NONE, OrderStatus.REJECTED);
            }
        }
    }

    /**
     * Brings the series up to date for a handler. A resampled bar that ends now stays open, as its last data is yet to
     * come.
     */
    private HandlerDispatcher dispatcher() {
        context.graph.evaluate(Times.EARLIEST);
        return context.dispatcher;
    }

    private static final class FillView implements Fill {
        private long orderId;
        private @Nullable Instrument instrument;
        private Side side = Side.BUY;
        private double quantity;
        private double price;
        private double fee;

        @Override
        public long orderId() {
            return orderId;
        }

        @Override
        public Instrument instrument() {
            return requireNonNull(instrument);
        }

        @Override
        public Side side() {
            return side;
        }

        @Override
        public double quantity() {
            return quantity;
        }

        @Override
        public double price() {
            return price;
        }

        @Override
        public double fee() {
            return fee;
        }
    }
}

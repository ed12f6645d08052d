package io.reprise.core.internal.order;

import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.core.internal.instrument.InstrumentView;
import io.reprise.core.spi.ledger.OrderState;
import org.jspecify.annotations.Nullable;

/** A strategy's handle on an order. It pins the order's state, which is therefore never reused. */
public final class OrderHandle implements Order {
    private final OrderState order;
    private final InstrumentView instrument;
    private final OrderManager orderManager;

    public OrderHandle(OrderState order, InstrumentView instrument, OrderManager orderManager) {
        this.order = order;
        this.instrument = instrument;
        this.orderManager = orderManager;
        order.pin();
    }

    @Override
    public long id() {
        return order.id();
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public Side side() {
        return order.side();
    }

    @Override
    public OrderType type() {
        return order.type();
    }

    @Override
    public TimeInForce timeInForce() {
        return order.timeInForce();
    }

    @Override
    public OrderStatus status() {
        return order.status();
    }

    @Override
    public double quantity() {
        return instrument.quantities().toDouble(order.quantity());
    }

    @Override
    public double filled() {
        return instrument.quantities().toDouble(order.filled());
    }

    @Override
    public double remaining() {
        return instrument.quantities().toDouble(order.remaining());
    }

    @Override
    public double limit() {
        return instrument.prices().toDouble(order.limit());
    }

    @Override
    public double stop() {
        return instrument.prices().toDouble(order.stop());
    }

    @Override
    public double averagePrice() {
        return Math.rint(order.averagePrice()) / instrument.prices().one();
    }

    @Override
    public boolean reduceOnly() {
        return order.isReduceOnly();
    }

    @Override
    public String tag() {
        return order.tag();
    }

    @Override
    public long stopLossId() {
        return order.stopLoss();
    }

    @Override
    public long takeProfitId() {
        return order.takeProfit();
    }

    @Override
    public RejectReason rejectReason() {
        return order.reason();
    }

    @Override
    public String rejectText() {
        return order.reasonText();
    }

    @Override
    public void cancel() {
        orderManager.cancel(order.id());
    }

    @Override
    public void replace(double quantity, double limit, double stop) {
        orderManager.replace(order.id(), quantity, limit, stop);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OrderHandle handle && handle.order == order;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(order.id());
    }

    @Override
    public String toString() {
        return "order " + id() + ": " + side() + " " + instrument.quantities().format(order.quantity()) + " "
                + instrument + " " + type() + ", " + status();
    }
}

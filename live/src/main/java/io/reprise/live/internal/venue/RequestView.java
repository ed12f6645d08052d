package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.Bool;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.OrderRequest;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A request as a platform sees it: the decision itself, over the order's first terms and its present state. */
public final class RequestView implements OrderRequest {
    private final NewOrderDecoder original = new NewOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private Event decision = new Event();
    private String symbol = "";
    private int stream;
    private @Nullable OrderState state;
    private int request;
    private int previousRequest;
    private boolean reduceOnly;
    private double quantity;
    private double limit;
    private double stop;
    private double filled;
    private double averagePrice;

    /** The record, for a platform that speaks the schema. */
    public Event decision() {
        return decision;
    }

    /** @param made the cancel or replace; or, for the order itself or an inquiry, {@code newOrder} again */
    RequestView wrap(Event newOrder, Event made, int number, OrderState order) {
        final Precision precision = order.position().terms().precision();
        newOrder.as(original);
        decision = made;
        state = order;
        request = number;
        reduceOnly = order.isReduceOnly();
        previousRequest = order.requestBefore(number);
        filled = precision.quantity().toDouble(order.filled());
        averagePrice = order.averagePrice() / precision.price().one();
        if (made.type() == ReplaceOrderDecoder.TEMPLATE_ID) {
            quantity = Decimals.toDouble(made.as(replace).quantity());
            limit = Decimals.toDouble(replace.limitPrice());
            stop = Decimals.toDouble(replace.stopPrice());
        } else {
            quantity = precision.quantity().toDouble(order.quantity());
            limit = precision.price().toDouble(order.limit());
            stop = precision.price().toDouble(order.stop());
        }
        return this;
    }

    /** Gives it the platform's own number and symbol for its instrument. */
    RequestView at(int platformStream, String platformSymbol) {
        stream = platformStream;
        symbol = platformSymbol;
        return this;
    }

    @Override
    public long id() {
        return original.order();
    }

    @Override
    public int request() {
        return request;
    }

    @Override
    public int previousRequest() {
        return previousRequest;
    }

    @Override
    public int stream() {
        return stream;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public Side side() {
        return EnumCodes.SIDE.decode(original.side());
    }

    @Override
    public OrderType type() {
        return EnumCodes.ORDER_TYPE.decode(original.orderType());
    }

    @Override
    public TimeInForce timeInForce() {
        return EnumCodes.TIME_IN_FORCE.decode(original.timeInForce());
    }

    @Override
    public long expiry() {
        return original.expiry();
    }

    @Override
    public boolean postOnly() {
        return original.postOnly() == Bool.TRUE;
    }

    @Override
    public boolean reduceOnly() {
        return reduceOnly;
    }

    @Override
    public double quantity() {
        return quantity;
    }

    @Override
    public BigDecimal exactQuantity() {
        return decision.type() == ReplaceOrderDecoder.TEMPLATE_ID
                ? requireNonNull(Decimals.toDecimal(replace.quantity()))
                : exact(requireNonNull(state).quantity());
    }

    @Override
    public BigDecimal exactFilled() {
        return exact(requireNonNull(state).filled());
    }

    @Override
    public double limitPrice() {
        return limit;
    }

    @Override
    public double stopPrice() {
        // A stop that the engine has worked goes as a market or a limit order.
        return type() == OrderType.MARKET || type() == OrderType.LIMIT ? Double.NaN : stop;
    }

    @Override
    public double trail() {
        return Decimals.toDouble(original.trail());
    }

    @Override
    public double filled() {
        return filled;
    }

    @Override
    public double averagePrice() {
        return averagePrice;
    }

    @Override
    public long parent() {
        return original.parent();
    }

    @Override
    public long oco() {
        return original.oco();
    }

    @Override
    public int exits() {
        return original.exits();
    }

    @Override
    public String tag() {
        return original.sbeRewind().tag();
    }

    @Override
    public long time() {
        return decision.time();
    }

    private BigDecimal exact(long scaled) {
        return requireNonNull(state).position().terms().precision().quantity().toDecimal(scaled);
    }
}

package io.reprise.core.internal.order;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.Ticket;
import io.reprise.api.TimeInForce;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * The one reused ticket on which every order is written. Amounts are scaled, and a price that is not set is {@code
 * NONE}.
 */
public final class OrderTicket implements Ticket {
    private final OrderManager orderManager;
    private final Scale prices;
    private @Nullable Position position;
    private boolean open;

    Side side = Side.BUY;
    long quantity;
    long limit;
    long stop;
    long trail;
    long stopLoss;
    long takeProfit;
    boolean onClose;
    boolean postOnly;
    boolean reduceOnly;
    TimeInForce timeInForce = TimeInForce.GTC;
    boolean namesTimeInForce;
    long expiry;
    long oco;
    String tag = "";

    /** Whether a price was NaN or too large. It must not be taken for a price that was left out. */
    boolean unreadablePrice;

    public OrderTicket(OrderManager orderManager, Precision precision) {
        this.orderManager = orderManager;
        prices = precision.price();
    }

    public OrderTicket begin(Position instrument, Side direction, long size) {
        requireSent();
        open = true;
        position = instrument;
        side = direction;
        quantity = size;
        limit = Decimals.NONE;
        stop = Decimals.NONE;
        trail = Decimals.NONE;
        stopLoss = Decimals.NONE;
        takeProfit = Decimals.NONE;
        onClose = false;
        postOnly = false;
        reduceOnly = false;
        timeInForce = TimeInForce.GTC;
        namesTimeInForce = false;
        expiry = Times.NEVER;
        oco = 0;
        tag = "";
        unreadablePrice = false;
        return this;
    }

    @Override
    public Ticket limit(double price) {
        limit = read(price);
        return this;
    }

    @Override
    public Ticket stop(double price) {
        stop = read(price);
        return this;
    }

    @Override
    public Ticket trail(double distance) {
        trail = read(distance);
        return this;
    }

    @Override
    public Ticket onClose() {
        onClose = true;
        return this;
    }

    @Override
    public Ticket postOnly() {
        postOnly = true;
        return this;
    }

    @Override
    public Ticket reduceOnly() {
        reduceOnly = true;
        return this;
    }

    @Override
    public Ticket timeInForce(TimeInForce lifetime) {
        timeInForce = requireNonNull(lifetime, "timeInForce");
        namesTimeInForce = true;
        return this;
    }

    @Override
    public Ticket until(long time) {
        timeInForce = TimeInForce.GTD;
        namesTimeInForce = true;
        expiry = time;
        return this;
    }

    @Override
    public Ticket stopLoss(double price) {
        stopLoss = read(price);
        return this;
    }

    @Override
    public Ticket takeProfit(double price) {
        takeProfit = read(price);
        return this;
    }

    @Override
    public Ticket oco(long otherOrderId) {
        oco = otherOrderId;
        return this;
    }

    @Override
    public Ticket tag(String label) {
        tag = requireNonNull(label, "tag");
        return this;
    }

    @Override
    public long send() {
        if (!open) {
            throw new IllegalStateException("this ticket has been sent; begin another with toBuy or toSell");
        }
        open = false;
        return orderManager.send(this);
    }

    Position position() {
        return requireNonNull(position);
    }

    OrderType type() {
        if (onClose) {
            return OrderType.MARKET_ON_CLOSE;
        }
        if (trail != Decimals.NONE) {
            return OrderType.TRAILING_STOP;
        }
        if (stop != Decimals.NONE) {
            return limit == Decimals.NONE ? OrderType.STOP : OrderType.STOP_LIMIT;
        }
        return limit == Decimals.NONE ? OrderType.MARKET : OrderType.LIMIT;
    }

    int exits() {
        return (stopLoss == Decimals.NONE ? 0 : 1) + (takeProfit == Decimals.NONE ? 0 : 1);
    }

    public void requireSent() {
        if (open) {
            open = false;
            throw new IllegalStateException(
                    "an order for " + position().terms().symbol() + " was begun and never sent; end it with .send()");
        }
    }

    public void discard() {
        open = false;
    }

    private long read(double price) {
        final long scaled = prices.of(price);
        unreadablePrice |= scaled == Decimals.NONE;
        return scaled;
    }
}

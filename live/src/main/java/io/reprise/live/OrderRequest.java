package io.reprise.live;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import java.math.BigDecimal;

/**
 * An order, as a request concerns it. It is valid only during the call, so copy what you keep. Reading it allocates
 * nothing, but for {@link #tag}. A price that the order lacks is NaN; {@code BigDecimal.valueOf} gives the exact decimal
 * of any number of up to 15 digits.
 *
 * <p>Reprise implements this, and may add methods.
 */
public interface OrderRequest {
    /** The order's id in its run. Ids rise from 1, with gaps for orders that never left, and go on through a take-over. */
    long id();

    /** 0 for the order itself; its cancels and replaces count from 1. In an inquiry, the latest that was made. */
    int request();

    /** The latest earlier request that the venue has not refused, or 0. */
    int previousRequest();

    /** As in the {@link Subscription}. */
    int stream();

    String symbol();

    Side side();

    OrderType type();

    TimeInForce timeInForce();

    /** When a {@link TimeInForce#GTD} order ends, in nanoseconds since the epoch; else {@link Long#MAX_VALUE}. */
    long expiry();

    boolean postOnly();

    /**
     * Whether it may only reduce the position. Pass this on if the venue has such orders. The engine cuts the order down
     * after each fill in any case, but only the venue can stop a fill that crosses that request.
     */
    default boolean reduceOnly() {
        return false;
    }

    /** The whole, with what has filled. In a replace it is the new quantity; likewise the two prices. */
    double quantity();

    /** As {@link #quantity}, whatever its number of digits. It allocates. */
    default BigDecimal exactQuantity() {
        return BigDecimal.valueOf(quantity());
    }

    double limitPrice();

    double stopPrice();

    /** The distance at which a trailing stop follows the price. */
    double trail();

    /** How much of it the run has booked. */
    double filled();

    /** As {@link #filled}, whatever its number of digits. It allocates. */
    default BigDecimal exactFilled() {
        return BigDecimal.valueOf(filled());
    }

    /** The average price of that, or NaN if it is nothing. */
    double averagePrice();

    /** Of a bracket's exit, its entry's id; else 0. */
    long parent();

    /** An earlier order that this one cancels and is cancelled by; else 0. */
    long oco();

    /** Of a bracket's entry, how many exits follow it. */
    int exits();

    /** The strategy's own label, which may be any text. */
    String tag();

    /** The engine time of the request, in nanoseconds since the epoch. */
    long time();
}

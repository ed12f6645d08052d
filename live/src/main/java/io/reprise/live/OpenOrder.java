package io.reprise.live;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * An order that is working in the account, as its venue lists it.
 *
 * @param id the platform's name for it, which an operator is shown and {@link Platform#adopt} is given back
 * @param run the {@link RunInfo#id} of the run that it belongs to, or empty if no run of Reprise sent it
 * @param order its id in that run, or 0. One that this run has adopted has this run's id and the number that it was given
 * @param symbol as in its {@link Listing}, or the venue's own if the platform does not list it
 * @param quantity the whole, with what has filled
 * @param averagePrice of what has filled; null if that is nothing, or the venue does not say
 */
public record OpenOrder(
        String id,
        String run,
        long order,
        String symbol,
        Side side,
        OrderType type,
        TimeInForce timeInForce,
        BigDecimal quantity,
        BigDecimal filled,
        @Nullable BigDecimal averagePrice,
        @Nullable BigDecimal limitPrice,
        @Nullable BigDecimal stopPrice) {}

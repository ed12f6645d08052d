package io.reprise.fix.internal.orders;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.OrderRequest;
import java.math.BigDecimal;

/** A copy of an {@link OrderRequest}, which the engine reuses, for use on another thread. */
public record OrderRequestCopy(
        long order,
        int number,
        int previous,
        String symbol,
        Side side,
        OrderType type,
        TimeInForce timeInForce,
        long expiry,
        boolean postOnly,
        BigDecimal quantity,
        double limit,
        double stop,
        BigDecimal filled,
        String tag,
        long time) {
    public static OrderRequestCopy of(OrderRequest in, boolean withTag) {
        return new OrderRequestCopy(
                in.id(),
                in.request(),
                in.previousRequest(),
                in.symbol(),
                in.side(),
                in.type(),
                in.timeInForce(),
                in.expiry(),
                in.postOnly(),
                in.exactQuantity(),
                in.limitPrice(),
                in.stopPrice(),
                in.filled() == 0 ? BigDecimal.ZERO : in.exactFilled(),
                withTag ? in.tag() : "",
                in.time());
    }
}

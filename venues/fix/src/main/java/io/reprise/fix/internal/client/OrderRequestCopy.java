package io.reprise.fix.internal.client;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.OrderRequest;

/** A copy of an {@link OrderRequest}, which the engine reuses, for use on another thread. */
record OrderRequestCopy(
        long order,
        int number,
        int previous,
        String symbol,
        Side side,
        OrderType type,
        TimeInForce timeInForce,
        long expiry,
        boolean postOnly,
        double quantity,
        double limit,
        double stop,
        double filled,
        double averagePrice,
        String tag,
        long time) {
    static OrderRequestCopy of(OrderRequest in, boolean withTag) {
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
                in.quantity(),
                in.limitPrice(),
                in.stopPrice(),
                in.filled(),
                in.averagePrice(),
                withTag ? in.tag() : "",
                in.time());
    }
}

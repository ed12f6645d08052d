package io.reprise.replay.internal.compare;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.internal.JsonBuilder;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** An order, and what became of it. */
public final class Sent {
    final long id;
    final long sequence;
    final long time;

    /** The source's time of the data that the strategy had seen. Unlike engine time, it is the same live. */
    final long dataTime;

    final Listing listing;
    final Side side;
    final OrderType type;
    final String tag;
    final BigDecimal quantity;
    OrderStatus status;

    /** As the reports gave them. */
    BigDecimal filled = BigDecimal.ZERO;

    BigDecimal filledValue = BigDecimal.ZERO;
    BigDecimal fees = BigDecimal.ZERO;

    /** In the listing's opening units, and at its total-return prices. */
    BigDecimal orderedUnits;

    BigDecimal units = BigDecimal.ZERO;
    BigDecimal cost = BigDecimal.ZERO;

    /** Where its first fill came, by the data's time and in its journal. */
    long fillTime;

    long fillSequence;

    Sent(OrderState order, long sequence, long dataTime, Listing listing) {
        this.sequence = sequence;
        this.dataTime = dataTime;
        this.listing = listing;
        id = order.id();
        time = order.time();
        side = order.side();
        type = order.type();
        tag = order.tag();
        status = order.status();
        quantity = order.quantity() == Decimals.NONE
                ? BigDecimal.ZERO
                : order.position().terms().precision().quantity().toDecimal(order.quantity());
        orderedUnits = listing.units(quantity);
    }

    void fill(BigDecimal size, BigDecimal price, BigDecimal fee, BigDecimal whole) {
        filled = filled.add(size);
        filledValue = filledValue.add(size.multiply(price));
        fees = fees.add(fee);
        orderedUnits = orderedUnits.max(listing.units(whole));
        units = units.add(listing.units(size));
        cost = cost.add(listing.units(size).multiply(listing.totalReturn(price)));
    }

    @Nullable
    BigDecimal averagePrice() {
        return filled.signum() == 0
                ? null
                : filledValue.divide(filled, MathContext.DECIMAL64).stripTrailingZeros();
    }

    Json toJson() {
        return new JsonBuilder()
                .put("order", id)
                .put("seq", sequence)
                .put("time", Times.format(time))
                .put("quantity", quantity)
                .put("filled", filled)
                .put("averagePrice", averagePrice())
                .put("fees", fees)
                .put("status", status)
                .toJson();
    }
}

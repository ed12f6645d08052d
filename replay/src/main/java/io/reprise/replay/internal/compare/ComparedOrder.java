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
public final class ComparedOrder {
    final long id;
    final long sequence;
    final long time;

    /** The source's time of the data that the strategy had seen. Unlike engine time, it is the same live. */
    final long dataTime;

    final ComparedInstrument instrument;
    final Side side;
    final OrderType type;
    final String tag;
    final BigDecimal quantity;
    OrderStatus status;

    /** Whether the engine refused it, so that it never left. */
    boolean denied;

    /** As the venue reported them, with no adjustment for splits or dividends. */
    BigDecimal filled = BigDecimal.ZERO;

    BigDecimal filledValue = BigDecimal.ZERO;
    BigDecimal fees = BigDecimal.ZERO;

    /** In the units and total-return prices of {@link ComparedInstrument}. */
    BigDecimal orderedUnits;

    BigDecimal units = BigDecimal.ZERO;
    BigDecimal cost = BigDecimal.ZERO;

    /** Where its first fill came, by the data's time and in its journal. */
    long fillTime;

    long fillSequence;

    ComparedOrder(OrderState order, long sequence, long dataTime, ComparedInstrument instrument) {
        this.sequence = sequence;
        this.dataTime = dataTime;
        this.instrument = instrument;
        id = order.id();
        time = order.time();
        side = order.side();
        type = order.type();
        tag = order.tag();
        status = order.status();
        quantity = order.quantity() == Decimals.NONE
                ? BigDecimal.ZERO
                : order.position().terms().precision().quantity().toDecimal(order.quantity());
        orderedUnits = instrument.units(quantity);
    }

    void fill(BigDecimal size, BigDecimal price, BigDecimal fee, BigDecimal ordered) {
        filled = filled.add(size);
        filledValue = filledValue.add(size.multiply(price));
        fees = fees.add(fee);
        orderedUnits = orderedUnits.max(instrument.units(ordered));
        units = units.add(instrument.units(size));
        cost = cost.add(instrument.units(size).multiply(instrument.totalReturn(price)));
    }

    private @Nullable BigDecimal averagePrice() {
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

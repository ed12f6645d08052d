package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderAcceptedEncoder;
import io.reprise.codecs.OrderReducedEncoder;
import io.reprise.codecs.OrderReleasedEncoder;
import io.reprise.codecs.OrderReplacedEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;

/** Encodes the records with which the engine works orders. Each is valid until the next is encoded. */
final class WorkedOrderEncoder {
    private final EventWriter writer = new EventWriter();

    Event accepted(OrderState order) {
        return writer.finish(writer.begin(new OrderAcceptedEncoder()).order(order.id()), 0);
    }

    /** Gives a held order the prices that were asked for, and this quantity. */
    Event replaced(OrderState order, long quantity) {
        final Precision precision = order.position().terms().precision();
        final OrderReplacedEncoder out =
                writer.begin(new OrderReplacedEncoder()).order(order.id());
        out.request(order.status() == OrderStatus.PENDING_REPLACE ? order.requests() : 0);
        precision.quantity().put(out.quantity(), quantity);
        precision.price().put(out.limitPrice(), order.requestedLimit());
        precision.price().put(out.stopPrice(), order.requestedStop());
        return writer.finish(out, 0);
    }

    Event released(OrderState order, OrderTypeCode type) {
        return writer.finish(
                writer.begin(new OrderReleasedEncoder()).order(order.id()).orderType(type), 0);
    }

    Event reduced(OrderState order, long quantity) {
        final OrderReducedEncoder out = writer.begin(new OrderReducedEncoder()).order(order.id());
        order.position().terms().precision().quantity().put(out.quantity(), quantity);
        return writer.finish(out, 0);
    }

    /** A copy of a new order with no links. */
    static Event unlinked(Event decision) {
        final Event copy = decision.copy();
        edit(copy).parent(0).oco(0).exits((short) 0);
        return copy;
    }

    /** The new order that the venue gets when a held one is released. */
    static Event venueOrder(Event decision, OrderState order, OrderTypeCode type, long time) {
        final Precision precision = order.position().terms().precision();
        final Event copy = unlinked(decision).time(time);
        final NewOrderEncoder out = edit(copy).orderType(type);
        final boolean stops = type == OrderTypeCode.STOP || type == OrderTypeCode.STOP_LIMIT;
        precision.quantity().put(out.quantity(), order.quantity());
        precision.price().put(out.limitPrice(), order.limit());
        precision.price().put(out.stopPrice(), stops ? order.stop() : Decimals.NONE);
        precision.price().put(out.trail(), Decimals.NONE);
        if (type == OrderTypeCode.MARKET && order.timeInForce() == TimeInForce.GTD) {
            out.timeInForce(TimeInForceCode.GTC).expiry(Times.NEVER);
        }
        return copy;
    }

    private static NewOrderEncoder edit(Event order) {
        return new NewOrderEncoder().wrap(order.buffer(), order.offset() + Event.HEADER_LENGTH);
    }
}

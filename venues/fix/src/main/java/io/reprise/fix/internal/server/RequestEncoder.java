package io.reprise.fix.internal.server;

import io.reprise.codecs.CancelOrderEncoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.ReplaceOrderEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.fix.internal.FixFields;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.ExecInst;
import quickfix.field.ExpireTime;
import quickfix.field.OrdType;
import quickfix.field.OrderQty;
import quickfix.field.Price;
import quickfix.field.Side;
import quickfix.field.StopPx;
import quickfix.field.TimeInForce;

/** Encodes a client's requests as the simulated venue takes them. Each record is valid until the next. */
final class RequestEncoder {
    private final EventWriter writer = new EventWriter();

    /** @throws IllegalArgumentException if the venue has no such kind of order */
    Event order(long id, int stream, Message in, long now) throws FieldNotFound {
        final char timeInForce = in.isSetField(TimeInForce.FIELD) ? in.getChar(TimeInForce.FIELD) : TimeInForce.DAY;
        final NewOrderEncoder out = writer.begin(new NewOrderEncoder()).order(id).stream(stream);
        out.side(
                switch (in.getChar(Side.FIELD)) {
                    case Side.BUY -> SideCode.BUY;
                    case Side.SELL, Side.SELL_SHORT -> SideCode.SELL;
                    default -> throw new IllegalArgumentException("Side must be 1, 2 or 5");
                });
        final OrderTypeCode type = switch (in.getChar(OrdType.FIELD)) {
            case OrdType.MARKET ->
                timeInForce == TimeInForce.AT_THE_CLOSE ? OrderTypeCode.MARKET_ON_CLOSE : OrderTypeCode.MARKET;
            case OrdType.LIMIT -> OrderTypeCode.LIMIT;
            case OrdType.STOP_STOP_LOSS -> OrderTypeCode.STOP;
            case OrdType.STOP_LIMIT -> OrderTypeCode.STOP_LIMIT;
            default -> throw new IllegalArgumentException("OrdType must be 1, 2, 3 or 4");
        };
        out.orderType(type)
                .timeInForce(type == OrderTypeCode.MARKET_ON_CLOSE ? TimeInForceCode.GTC : timeInForce(timeInForce));
        out.postOnly(EnumCodes.of(FixFields.text(in, ExecInst.FIELD).indexOf(ExecInst.PARTICIPATE_DONT_INITIATE) >= 0));
        out.expiry(timeInForce == TimeInForce.GOOD_TILL_DATE ? FixFields.time(in, ExpireTime.FIELD) : Times.NEVER);
        putTerms(in, out.quantity(), out.limitPrice(), out.stopPrice());
        Decimals.put(out.trail(), null);
        return writer.finish(out.tag(""), now);
    }

    Event cancel(long id, int request, long now) {
        return writer.finish(writer.begin(new CancelOrderEncoder()).order(id).request(request), now);
    }

    Event replace(long id, int request, Message in, long now) throws FieldNotFound {
        final ReplaceOrderEncoder out =
                writer.begin(new ReplaceOrderEncoder()).order(id).request(request);
        putTerms(in, out.quantity(), out.limitPrice(), out.stopPrice());
        return writer.finish(out, now);
    }

    private static TimeInForceCode timeInForce(char timeInForce) {
        return switch (timeInForce) {
            case TimeInForce.DAY -> TimeInForceCode.DAY;
            case TimeInForce.GOOD_TILL_CANCEL -> TimeInForceCode.GTC;
            case TimeInForce.IMMEDIATE_OR_CANCEL -> TimeInForceCode.IOC;
            case TimeInForce.FILL_OR_KILL -> TimeInForceCode.FOK;
            case TimeInForce.GOOD_TILL_DATE -> TimeInForceCode.GTD;
            default ->
                throw new IllegalArgumentException("TimeInForce " + timeInForce + " is not served for this order");
        };
    }

    private static void putTerms(Message in, DecimalEncoder quantity, DecimalEncoder limit, DecimalEncoder stop)
            throws FieldNotFound {
        Decimals.put(quantity, in.getDecimal(OrderQty.FIELD));
        Decimals.put(limit, in.isSetField(Price.FIELD) ? in.getDecimal(Price.FIELD) : null);
        Decimals.put(stop, in.isSetField(StopPx.FIELD) ? in.getDecimal(StopPx.FIELD) : null);
    }
}

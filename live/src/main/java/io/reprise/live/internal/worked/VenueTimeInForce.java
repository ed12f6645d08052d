package io.reprise.live.internal.worked;

import io.reprise.api.TimeInForce;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;

/** Gives an order a time in force that its venue takes, where by the venue's terms its own is not one. */
final class VenueTimeInForce {
    private VenueTimeInForce() {}

    static boolean differs(OrderState order) {
        return atVenue(order.timeInForce(), order.quantity(), order.position()) != order.timeInForce();
    }

    static boolean differs(NewOrderDecoder order, Position position) {
        return atVenue(order, position) != EnumCodes.TIME_IN_FORCE.decode(order.timeInForce());
    }

    /** Whether it is a stop that the venue would end too soon, so that the engine must hold it. */
    static boolean cannotKeepStop(NewOrderDecoder order, Position position) {
        final OrderTypeCode type = order.orderType();
        return (type == OrderTypeCode.STOP || type == OrderTypeCode.STOP_LIMIT || type == OrderTypeCode.TRAILING_STOP)
                && differs(order, position);
    }

    /** @param copy a {@code NewOrder}, which this changes and gives back */
    static Event adapt(Event copy, Position position) {
        final NewOrderDecoder order = copy.as(new NewOrderDecoder());
        if (differs(order, position)) {
            new NewOrderEncoder()
                    .wrap(copy.buffer(), copy.offset() + Event.HEADER_LENGTH)
                    .timeInForce(EnumCodes.TIME_IN_FORCE.encode(atVenue(order, position)))
                    .expiry(Times.NEVER);
        }
        return copy;
    }

    private static TimeInForce atVenue(NewOrderDecoder order, Position position) {
        return atVenue(
                EnumCodes.TIME_IN_FORCE.decode(order.timeInForce()),
                position.terms().precision().quantity().of(order.quantity()),
                position);
    }

    private static TimeInForce atVenue(TimeInForce own, long quantity, Position position) {
        final VenueTerms terms = position.venueTerms();
        final boolean fraction = position.isFraction(quantity);
        if (terms == null || terms.takes(own, fraction)) {
            return own;
        }
        return terms.canEmulate(own, fraction) ? TimeInForce.GTC : terms.usualTimeInForce(fraction);
    }
}

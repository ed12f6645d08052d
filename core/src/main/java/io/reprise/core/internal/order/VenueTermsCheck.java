package io.reprise.core.internal.order;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import org.jspecify.annotations.Nullable;

/** Holds an order to the terms that its venue has stated, so that it is denied here and alike on paper. */
final class VenueTermsCheck {
    private VenueTermsCheck() {}

    static @Nullable Denial check(OrderTicket ticket, VenueTerms terms) {
        final Position position = ticket.position();
        final boolean fraction = position.isFraction(ticket.quantity);
        if (ticket.postOnly && !terms.postOnly()) {
            return unsupported("takes no post-only order", position);
        }
        if (isPlain(ticket)
                && ticket.namesTimeInForce
                && !terms.takes(ticket.timeInForce, fraction)
                && !terms.canEmulate(ticket.timeInForce, fraction)) {
            return unsupported(
                    "takes no " + ticket.timeInForce + " order"
                            + (fraction && terms.fractionsForADay() ? " for a fraction" : ""),
                    position);
        }
        final long closing = closingPart(ticket, terms);
        if (closing != 0 && (ticket.type() != OrderType.MARKET || ticket.oco != 0)) {
            return new Denial(
                    RejectReason.UNSUPPORTED,
                    "the venue takes no order through zero in "
                            + position.terms().symbol()
                            + "; close the position with one order, and open the new one with another");
        }
        final Denial ofClosing = closing == 0 ? null : checkSize(position, closing, ticket.limit, ticket.stop);
        return ofClosing != null
                ? ofClosing
                : checkSize(position, ticket.quantity - closing, ticket.limit, ticket.stop);
    }

    static @Nullable Denial checkSize(Position position, long quantity, long limit, long stop) {
        final VenueTerms terms = position.venueTerms();
        final long price = limit != Decimals.NONE ? limit : stop != Decimals.NONE ? stop : position.lastPrice();
        if (terms == null || !position.isDust(quantity, price)) {
            return null;
        }
        final Precision precision = position.terms().precision();
        return new Denial(
                RejectReason.BAD_QUANTITY,
                "the quantity " + precision.quantity().format(quantity)
                        + (quantity < terms.minQuantity()
                                ? " is under the venue's least, "
                                        + precision.quantity().format(terms.minQuantity())
                                : " is worth less than the venue's least notional, "
                                        + precision.money().format(terms.minNotional())));
    }

    /** Of an order through zero, which this venue takes only as two: how much closes the position. Else 0. */
    static long closingPart(OrderTicket ticket, VenueTerms terms) {
        final long closing = ticket.position().reducibleAfterMarketOrders(ticket.side);
        return terms.reversals() || ticket.reduceOnly || closing >= ticket.quantity ? 0 : closing;
    }

    /** Only these must have a time in force that the venue takes, since the engine can hold the other kinds. */
    static boolean isPlain(OrderTicket ticket) {
        return ticket.type() == OrderType.MARKET || ticket.type() == OrderType.LIMIT;
    }

    private static Denial unsupported(String what, Position position) {
        return new Denial(
                RejectReason.UNSUPPORTED,
                "the venue " + what + " in " + position.terms().symbol());
    }
}

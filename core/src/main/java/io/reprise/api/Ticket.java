package io.reprise.api;

/**
 * An order being written. With no price it is a market order.
 *
 * <pre>{@code
 * long id = share.toBuy(100).limit(99.5).stopLoss(95).takeProfit(110).tag("dip").send();
 * }</pre>
 *
 * The engine reuses one ticket, so send each before you begin the next.
 */
public interface Ticket {
    Ticket limit(double price);

    /** With a {@link #limit} as well, this is a stop-limit order. */
    Ticket stop(double price);

    /** A stop that follows the best price at this distance. */
    Ticket trail(double distance);

    /** A market order for the day's or the session's close. */
    Ticket onClose();

    /** A limit order that is rejected if it would take. */
    Ticket postOnly();

    /**
     * An order that can only reduce the position. It is cut down to the position when it is sent and whenever that shrinks,
     * and is cancelled when the position is closed. With nothing to reduce, it is rejected. It needs no buying power.
     */
    default Ticket reduceOnly() {
        throw new UnsupportedOperationException("this ticket is not one of Reprise's");
    }

    Ticket timeInForce(TimeInForce timeInForce);

    /** Good until this engine time, in nanoseconds since the epoch. */
    Ticket until(long time);

    /** Adds a stop that goes live with each fill of this order. It is tagged {@code TAG.stop}. */
    Ticket stopLoss(double price);

    /** Adds a limit that goes live with each fill of this order. It is tagged {@code TAG.target}. */
    Ticket takeProfit(double price);

    /** Pairs this order with an active one for the same instrument, so that whichever fills cancels the other. */
    Ticket oco(long otherOrderId);

    /** A label of up to 200 characters for files and reports. It need not be unique. */
    Ticket tag(String tag);

    /** Checks and sends the order. One that fails a check has an id too, and comes back to {@code onOrderRejected}. */
    long send();
}

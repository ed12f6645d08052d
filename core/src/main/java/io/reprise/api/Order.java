package io.reprise.api;

/**
 * A handle on an order. It follows the order as it changes, and keeps its final state for as long as it is held. A
 * price that the order does not have is NaN.
 */
public interface Order {
    /** For {@link #replace}: leave this term as it is. */
    double KEEP = Double.NaN;

    long id();

    Instrument instrument();

    Side side();

    OrderType type();

    TimeInForce timeInForce();

    OrderStatus status();

    /** The whole quantity, with what has filled. */
    double quantity();

    double filled();

    /** What may still fill: 0 once the order has finished. */
    double remaining();

    double limit();

    double stop();

    /** The average price of its fills. */
    double averagePrice();

    /** Whether it was sent with {@link Ticket#reduceOnly}. */
    default boolean reduceOnly() {
        return false;
    }

    String tag();

    /** The id of this bracket's stop-loss, or 0. */
    long stopLossId();

    /** The id of this bracket's take-profit, or 0. */
    long takeProfitId();

    RejectReason rejectReason();

    String rejectText();

    /** As {@link Strategy#cancel}. */
    void cancel();

    /** As {@link Strategy#replace}. */
    void replace(double quantity, double limit, double stop);
}

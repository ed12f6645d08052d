package io.reprise.core.spi.ledger;

import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.codecs.RequestCode;

/** Hears what a venue's report changed, after the order and the position are both up to date. */
public interface LedgerListener {
    /** An execution was booked, which happens once for each. Amounts are scaled, and the fee is in the instrument's currency. */
    default void onFill(OrderState order, long quantity, long price, long fee) {}

    /** A fill that was booked now has other terms. Of a bust, the quantity is 0. */
    default void onCorrection(OrderState order, BookedFill was, BookedFill is) {}

    /** A report changed an order's status, or filled some of it. It follows {@link #onFill}. */
    default void onChange(OrderState order, OrderStatus before, boolean filled) {}

    /**
     * A position changed by a trade with no order: the operator accepted the venue's, or it paid a fee.
     *
     * @param quantity the change, with its sign
     */
    default void onAdjusted(Position position, long quantity, long price, boolean byFee) {}

    default void onRequestRejected(OrderState order, RequestCode kind, RejectReason reason, String text) {}

    /** A report could not be booked, or should not have been possible. */
    default void onAnomaly(long orderId, String problem) {}

    /** A finished order is about to be forgotten, and its object reused. */
    default void onRetired(OrderState order) {}
}

package io.reprise.fix.internal.orders;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What this process has sent and heard of one order, with its cancels and replaces. After a recovery it begins empty. */
final class OrderChain {
    final long order;

    /** The latest fill or correction under each {@code ExecID}. */
    final Map<String, Execution> executions = new HashMap<>(2);

    /** The venue's {@code OrderID}, or empty. */
    String venueOrderId = "";

    String venueSymbol = "";

    /** The {@code Side} with which it was sent, or empty if that is not known. */
    String side = "";

    BigDecimal quantity = BigDecimal.ZERO;

    /** The number of the latest replace that the venue has accepted. */
    int lastReplace;

    /** The number of the latest cancel that was sent. */
    int lastCancel;

    boolean acknowledged;

    /** Whether the order came while there was no connection, and so has certainly not reached the venue. */
    boolean dropped;

    /** Whether the run has been told that the venue does not have it, and the venue has said nothing of it since. */
    boolean calledUnknown;

    /** How much has filled. Unless {@link #filledKnown}, the run may have booked more before this process began. */
    BigDecimal filled = BigDecimal.ZERO;

    boolean filledKnown;

    /** The {@code CumQty} up to which the run has been given a total in place of each fill. */
    BigDecimal countedUpTo = BigDecimal.ZERO;

    /** The {@code OrdStatus} with which the venue refused a request because the order had ended; else a space. */
    char endedAs = ' ';

    /** Whether the run has been told, on this connection, that the venue gives no status for it. */
    boolean warned;

    /** @param name by which the run knows it */
    record Execution(
            String name, String tradeDate, @Nullable BigDecimal total) {}

    OrderChain(long order) {
        this.order = order;
    }

    /** Whether this total is all of the order. */
    boolean isFilledBy(@Nullable BigDecimal total) {
        return total != null && quantity.signum() > 0 && total.compareTo(quantity) >= 0;
    }
}

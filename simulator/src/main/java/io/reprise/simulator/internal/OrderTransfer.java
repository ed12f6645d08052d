package io.reprise.simulator.internal;

import io.reprise.api.OrderStatus;
import io.reprise.codecs.Bool;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.codecs.WorkInheritedEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** Moves working orders from one run's venue to its successor's. The ledger has most of their state, and the venue the rest. */
final class OrderTransfer {
    private OrderTransfer() {}

    /**
     * The {@code WorkInherited} record of an order. The venue is of no more use after this.
     *
     * @param order null if the venue has ended it, in a report that never reached the run
     */
    static Event describe(long id, @Nullable VenueOrder order, Scale prices) {
        if (order != null) {
            // That brings a trailing stop's best price up to date.
            order.market.withdraw(order);
        }
        return EventWriter.encode(new WorkInheritedEncoder(), out -> {
            out.order(id).triggered(EnumCodes.of(order != null && order.triggered));
            out.deadline(order == null ? Times.NEVER : order.market.orders.deadlines.keyOf(order.deadlineNode));
            prices.put(out.bestPrice(), order == null ? Decimals.NONE : order.bestPrice);
        });
    }

    /** Sets an order working where it left off. Those that it is linked to have come before it, or come after. */
    static void resume(VenueOrder order, OrderState booked, OrderStore ledger, WorkInheritedDecoder work) {
        final VenueOrders orders = order.market.orders;
        order.filled = booked.filled();
        order.revision = booked.revision();
        order.triggered = work.triggered() == Bool.TRUE;
        order.bestPrice = order.market.terms.precision().price().of(work.bestPrice());
        for (BookedFill fill : booked.fills()) {
            order.feesPaid += fill.fee();
            order.feesDue += order.market.terms.fee(fill.price(), fill.quantity());
            orders.reports.countExecutionsFrom(fill.execution());
        }
        order.entryId = booked.parent();
        order.partnerId = booked.sibling();
        if (!booked.isAccepted()) {
            orders.reports.accepted(order);
        }
        if (Math.min(order.expiry, work.deadline()) != Times.NEVER) {
            orders.setDeadline(order, Math.min(order.expiry, work.deadline()));
        }
        link(order, ledger);
        if (!order.isLive()) {
            return;
        }
        // Nothing is matched before new data comes, by which time every link is there.
        if (order.isOnClose()) {
            order.market.start(order);
            return;
        }
        order.market.awaitDate(order);
        if (booked.isAccepted() && !order.isImmediate()) {
            order.market.restAgain(order);
        } else {
            order.firstBar = true;
            order.moveTo(order.market.awaitingData);
        }
    }

    private static void link(VenueOrder order, OrderStore ledger) {
        final VenueOrders orders = order.market.orders;
        final OrderState bookedEntry = ledger.find(order.entryId);
        final OrderState bookedPartner = ledger.find(order.partnerId);
        if (order.isExit()) {
            final long taken = order.filled + (bookedPartner == null ? 0 : bookedPartner.filled());
            order.released = bookedEntry == null ? order.remaining() : Math.max(0, bookedEntry.filled() - taken);
        }
        final VenueOrder entry = orders.find(order.entryId);
        final VenueOrder partner = orders.find(order.partnerId);
        if (entry != null) {
            RequestHandler.attach(order, entry);
        }
        if (partner != null) {
            order.partner = partner;
            partner.partner = order;
        }
        // The predecessor may have ended between a report and the one that the link caused.
        if (order.remaining() <= 0 || (bookedPartner != null && bookedPartner.status() == OrderStatus.FILLED)) {
            orders.close(order, OutcomeCode.CANCELLED, VenueReason.PARTNER_DONE);
        } else if (order.isExit()) {
            orders.resizeExit(order, 0);
        }
    }
}

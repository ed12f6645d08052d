package io.reprise.live.internal.venue;

import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.FilledTotalDecoder;
import io.reprise.codecs.FilledWithFeeDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.LiveMessages;

/**
 * Stops a run whose venue speaks of an order or a request that its journal has never sent. Such a run would use their client
 * order ids again, and may have the wrong position. The record is not journaled, so the next start is stopped by it too.
 */
public final class BehindCheck {
    private BehindCheck() {}

    /** Takes any record from the platform. */
    public static void require(RunState run, Event event) {
        switch (event.type()) {
            case OrderAcceptedDecoder.TEMPLATE_ID,
                    ExecutionDecoder.TEMPLATE_ID,
                    ExecutionCorrectedDecoder.TEMPLATE_ID,
                    FilledTotalDecoder.TEMPLATE_ID,
                    FilledWithFeeDecoder.TEMPLATE_ID,
                    OrderClosedDecoder.TEMPLATE_ID -> require(run, RequestStore.orderOf(event), 0);
            case OrderReplacedDecoder.TEMPLATE_ID, RequestRejectedDecoder.TEMPLATE_ID, OrderKnownDecoder.TEMPLATE_ID ->
                // Each begins as a cancel does.
                require(run, RequestStore.orderOf(event), RequestStore.numberOf(event));
            default -> {}
        }
    }

    static void require(RunState run, long id, int request) {
        if (request == LiveMessages.NEVER_SEEN) {
            return;
        }
        if (id > run.requests.lastOrder() || run.worked.isHeld(id)) {
            throw behind("order " + id);
        }
        if (request > 0 && request != Integer.MAX_VALUE) {
            final OrderState order = run.processor().ledger().orders().find(id);
            if (order != null && order.isActive() && request > order.requests()) {
                throw behind("a cancel or replace of order " + id);
            }
        }
    }

    private static BadInputException behind(String lacking) {
        return new BadInputException("the journal is behind the venue, which has had " + lacking + " that the journal"
                + " has not sent, so the run does not trade. It is an older copy, or a power cut took its end; put back"
                + " the newest copy, or look at the account and begin a new run with --adopt");
    }
}

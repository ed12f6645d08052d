package io.reprise.core.spi.ledger;

import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.Event;

/**
 * Says when denied orders call for the oldest finished orders to be forgotten. That is otherwise done when a venue reports, and
 * no report follows a denial.
 */
record DeniedOrders(Config config, OrderStore orders) {
    /** Whether this is a denial, and the first order of its instant. Those of one instant are all held for the strategy to hear. */
    boolean beginInstant(Event event) {
        if (event.type() != OrderDeniedDecoder.TEMPLATE_ID || !config.rules().has(Rules.Correction.DENIALS_FORGOTTEN)) {
            return false;
        }
        final OrderState previous = orders.find(orders.lastId());
        return previous != null && previous.time() < event.time();
    }
}

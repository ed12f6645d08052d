package io.reprise.core.spi.engine;

import io.reprise.core.spi.event.Event;

/** The one way out of a run: every decision comes here, once it is in the journal. */
public interface Venue {
    /**
     * Hears every decision, and acts on {@code NewOrder}, {@code CancelOrder} and {@code ReplaceOrder}. A handler is
     * running, so answers are kept until it has returned.
     */
    void onDecision(Event decision);
}

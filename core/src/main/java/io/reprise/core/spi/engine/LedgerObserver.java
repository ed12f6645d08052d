package io.reprise.core.spi.engine;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.LedgerListener;

/**
 * Measures a run from the processor's own ledger, on the engine thread. It also hears {@link #onFill}, {@link #onAdjusted} and {@link
 * #onRetired}. It must change nothing and throw nothing, or the run would not be the one that a replay makes.
 */
public interface LedgerObserver extends LedgerListener {
    /** The ledger has taken an input. If that is market data, no handler has seen it yet. */
    void onBooked(Event input);
}

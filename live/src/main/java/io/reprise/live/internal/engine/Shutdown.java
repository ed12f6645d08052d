package io.reprise.live.internal.engine;

import io.reprise.codecs.CancelAllEncoder;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.feed.LiveMessages;

/** From a run's stop to its last record: cancels the working orders, and waits a bounded time for the answers. */
final class Shutdown {
    private final RunState run;
    private final Reconciler reconciler;
    private final SessionSettings settings;
    private final OrderStore orders;

    /** A run that was killed while ending has yet to tell its platform that it is over. */
    private final boolean recovered;

    private boolean waiting;
    private boolean traded;
    private long since;
    private int cancelledAt;

    Shutdown(RunState run, Reconciler reconciler, SessionSettings settings) {
        this.run = run;
        this.reconciler = reconciler;
        this.settings = settings;
        orders = run.processor().ledger().orders();
        recovered = run.hasStopped();
    }

    /** Asked at each step after the stop, until it says that the journal may be closed. */
    boolean isOver(long ticks) {
        if (!waiting) {
            waiting = true;
            traded = run.paper() == null && !orders.held().isEmpty();
            since = ticks;
        }
        final boolean unwanted = orders.activeCount() > 0 && !settings.keepOrders();
        if (unwanted && reconciler.isFlowing() && cancelledAt != reconciler.settlements()) {
            cancelledAt = reconciler.settlements();
            run.sequencer().input(LiveMessages.bare(new CancelAllEncoder()), run.now());
            return false;
        }
        if (!unwanted && hasHeardAll()) {
            return true;
        }
        if (ticks - since < settings.endWait()) {
            return false;
        }
        if (unwanted) {
            run.sequencer()
                    .warn("the venue has not confirmed the end of orders "
                            + orders.held().stream()
                                    .filter(OrderState::isActive)
                                    .map(OrderState::id)
                                    .limit(100)
                                    .toList()
                            + "; they may still be working, so look at the account");
        } else if (traded) {
            run.sequencer().warn("the venue has not confirmed the closing positions, so look at the account");
        }
        return true;
    }

    private boolean hasHeardAll() {
        if (reconciler.isFlowing()) {
            return !traded || reconciler.hasLastWord();
        }
        return !traded && !recovered && reconciler.connection() == ConnectionState.DISCONNECTED;
    }
}

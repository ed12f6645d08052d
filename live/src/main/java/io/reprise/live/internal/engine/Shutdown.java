package io.reprise.live.internal.engine;

import io.reprise.codecs.CancelAllEncoder;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.feed.LiveMessages;

/** Takes a run from its stop to its last record: cancels the working orders, and waits a bounded time for the answers. */
final class Shutdown {
    private final RunState run;
    private final Reconciler reconciler;
    private final SessionSettings settings;
    private final OrderStore orders;

    /** Whether the run was killed while ending, in which case it must reconnect to tell its platform that it is over. */
    private final boolean recovered;

    private boolean started;
    private boolean traded;
    private long startedAt;
    private int cancelledOnFlow;

    Shutdown(RunState run, Reconciler reconciler, SessionSettings settings) {
        this.run = run;
        this.reconciler = reconciler;
        this.settings = settings;
        orders = run.processor().ledger().orders();
        recovered = run.hasStopped();
    }

    /** Asked at each step after the stop, until it says that the journal may be closed. */
    boolean isOver(long ticks) {
        if (!started) {
            started = true;
            traded = run.paper == null && !orders.retained().isEmpty();
            startedAt = ticks;
        }
        final boolean ordersToCancel = orders.activeCount() > 0 && !settings.keepOrders();
        if (ordersToCancel && reconciler.isFlowing() && cancelledOnFlow != reconciler.flowStarts()) {
            cancelledOnFlow = reconciler.flowStarts();
            run.sequencer().input(LiveMessages.withoutFields(new CancelAllEncoder()), run.now());
            return false;
        }
        if (!ordersToCancel && hasAllAnswers()) {
            return true;
        }
        if (ticks - startedAt < settings.endWait()) {
            return false;
        }
        if (ordersToCancel) {
            run.sequencer()
                    .warn("the venue has not confirmed the end of orders "
                            + orders.retained().stream()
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

    private boolean hasAllAnswers() {
        if (reconciler.isFlowing()) {
            return !traded || reconciler.hasFinalAccount();
        }
        return !traded && !recovered && reconciler.connection() == ConnectionState.DISCONNECTED;
    }
}

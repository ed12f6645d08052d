package io.reprise.live.internal.engine;

import io.reprise.codecs.CancelAllEncoder;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.feed.LiveMessages;

/** For a run that has stopped or is being suspended: cancels the working orders, and waits a bounded time for the answers. */
final class Shutdown {
    private final RunState run;
    private final Reconciler reconciler;
    private final long endWait;
    private final boolean keepOrders;
    private final OrderStore orders;

    /** Whether the run was killed while ending, in which case it must reconnect to tell its platform that it is over. */
    private final boolean recovered;

    private boolean started;
    private boolean traded;
    private long startedAt;
    private int cancelledOnFlow;

    Shutdown(RunState run, Reconciler reconciler, long endWait, boolean keepOrders) {
        this.run = run;
        this.reconciler = reconciler;
        this.endWait = endWait;
        this.keepOrders = keepOrders;
        orders = run.processor().ledger().orders();
        recovered = run.hasStopped();
    }

    boolean keepsOrders() {
        return keepOrders;
    }

    /** Asked at each step, until it says that the last record may be written. */
    boolean isOver(long ticks) {
        if (!started) {
            started = true;
            // Suspending in lockstep takes no message that it need not, so that no order of a backtest's is denied.
            traded = run.paper == null && orders.retainedCount() > 0 && (run.hasStopped() || !run.isLockstep());
            startedAt = ticks;
        }
        final boolean ordersToCancel = orders.activeCount() > 0 && !keepOrders;
        if (ordersToCancel && reconciler.isFlowing() && cancelledOnFlow != reconciler.flowStarts()) {
            cancelledOnFlow = reconciler.flowStarts();
            run.sequencer().input(LiveMessages.withoutFields(new CancelAllEncoder()), run.now());
            return false;
        }
        if (ordersToCancel ? needsNoAnswers() : hasAllAnswers()) {
            return true;
        }
        if (ticks - startedAt < endWait) {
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

    /** The simulated venue has a cancel once it is journaled, and answers when a suspended run's data goes on. */
    private boolean needsNoAnswers() {
        return run.paper != null && !run.hasStopped() && reconciler.isFlowing();
    }

    /** A suspended run need not reconnect, since its next start settles with the venue. */
    private boolean hasAllAnswers() {
        if (reconciler.isFlowing()) {
            return !traded || reconciler.hasFinalAccount();
        }
        return !run.hasStopped() || (!traded && !recovered && reconciler.connection() == ConnectionState.DISCONNECTED);
    }
}

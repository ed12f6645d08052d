package io.reprise.live.internal.engine;

import io.reprise.codecs.CancelAllEncoder;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.venue.VenueSession;
import io.reprise.live.internal.venue.Venues;

/** For a run that has stopped or is being suspended: cancels the working orders, and waits a bounded time for the answers. */
final class Shutdown {
    private final RunState run;
    private final Venues venues;
    private final long endWait;
    private final boolean keepOrders;
    private final OrderStore orders;

    /** Whether the run was killed while ending, in which case it must reconnect to tell its platform that it is over. */
    private final boolean recovered;

    private boolean started;
    private boolean traded;
    private long startedAt;
    private int cancelledOnFlow = -1;
    private int reconciledOnFlow = -1;

    Shutdown(RunState run, Venues venues, long endWait, boolean keepOrders) {
        this.run = run;
        this.venues = venues;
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
        // A market order would have left at once at another venue, as that of a flatten just before an exit must.
        if (cancelledOnFlow < 0 && run.worked.holdsMarketOrders() && ticks - startedAt < endWait / 2) {
            return false;
        }
        final boolean ordersToCancel = orders.activeCount() > 0 && !keepOrders;
        final boolean takesCancels = venues.isAnyFlowing()
                || (run.header.config().rules().has(Rules.Correction.CANCELS_KEPT)
                        && run.paper == null
                        && !run.isLockstep());
        if (ordersToCancel && takesCancels && cancelledOnFlow != venues.flowStarts()) {
            cancelledOnFlow = venues.flowStarts();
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
        return run.paper != null && !run.hasStopped() && venues.isAnyFlowing();
    }

    /** A cancel's answer may overtake a fill, so a run that has traded is reconciled once more. */
    private boolean hasAllAnswers() {
        if (traded && reconciledOnFlow != venues.flowStarts()) {
            reconciledOnFlow = venues.flowStarts();
            venues.reconcile();
        }
        return venues.stream().allMatch(this::hasAllAnswers);
    }

    /** A suspended run need not reconnect, since its next start settles with the venue. */
    private boolean hasAllAnswers(VenueSession venue) {
        if (venue.isFlowing()) {
            return !traded || venue.isReconciled();
        }
        final boolean owesNothing = !traded || venue.link.isDataOnly();
        return !run.hasStopped() || (owesNothing && (venue.link.hasFailed() || (!recovered && !venue.isConnected())));
    }
}

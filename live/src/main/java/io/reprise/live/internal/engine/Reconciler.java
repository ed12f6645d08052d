package io.reprise.live.internal.engine;

import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.LiveMessages;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes each connection from subscription to trading: it waits for missed data, inquires about open orders, and
 * compares positions with the venue. It journals each change of phase.
 */
final class Reconciler {
    private static final long MIN_STALE_AFTER = 60 * Times.SECOND;
    private static final int STALE_INTERVALS = 5;

    private final RunState run;
    private final LiveEnvironment environment;
    private final EventFeed feed;
    private final RequestSender sender;
    private final long staleAfter;
    private ConnectionState connection = ConnectionState.DISCONNECTED;
    private int flowStarts;
    private boolean lacksReports;
    private boolean resumed;
    private boolean stale;
    private boolean comparing;
    private boolean askedFinal;
    private long lastDataAt;
    private long comparedAt;

    Reconciler(
            RunState run, LiveEnvironment environment, SessionSettings settings, EventFeed feed, RequestSender sender) {
        this.run = run;
        this.environment = environment;
        this.feed = feed;
        this.sender = sender;
        resumed = run.generation() > 0;
        final long shortest = run.intervals.shortest();
        if (run.isLockstep() || shortest == Times.NEVER) {
            staleAfter = 0;
        } else {
            staleAfter = settings.staleAfter() == SessionSettings.BY_INTERVAL
                    ? MIN_STALE_AFTER + STALE_INTERVALS * shortest
                    : settings.staleAfter();
        }
    }

    ConnectionState connection() {
        return connection;
    }

    /** How many times requests have started to flow to the venue: once for each reconciliation. */
    int flowStarts() {
        return flowStarts;
    }

    /** Whether a recovered run has yet to hear all that happened at the venue while it was away. */
    boolean lacksReports() {
        return lacksReports;
    }

    boolean isFlowing() {
        return connection == ConnectionState.RECONCILED || connection == ConnectionState.POSITIONS_DIFFER;
    }

    /**
     * For a run that is ending: asks for the account once more, and says whether it has come. A cancel's answer may
     * overtake a fill, but the account follows every fill.
     */
    boolean hasFinalAccount() {
        if (!askedFinal && !comparing) {
            askedFinal = true;
            requestAccount();
        }
        return askedFinal && !comparing;
    }

    /** The journal was written before this process began, so the venue may have had more than it knows. */
    void onRecovered() {
        lacksReports = true;
        resumed = true;
    }

    /** Comes before the report is journaled. */
    void onReport(Event report) {
        if (resumed && run.paper == null) {
            BehindCheck.require(run, report);
        }
    }

    void onConnected() {
        askedFinal = false;
        run.requests.stopSending();
        enter(ConnectionState.CATCHING_UP);
        if (feed.isCurrent()) {
            environment.platform().subscribe(run.subscriptions());
        }
    }

    /** In lockstep no time passes during an outage, so the strategy is not told of it, and decides as in a backtest. */
    void onDisconnected(String reason) {
        run.requests.stopSending();
        enter(ConnectionState.DISCONNECTED);
        run.sequencer().warn("disconnected: " + reason);
        if (!run.isLockstep()) {
            run.input(LiveMessages.error("disconnected", reason));
        }
    }

    void onCaughtUp() {
        if (connection != ConnectionState.CATCHING_UP) {
            return;
        }
        lacksReports = false;
        if (run.paper != null) {
            beginTrading();
        } else {
            enter(ConnectionState.INQUIRING);
            sender.inquire();
            requestAccountOnceAnswered();
        }
    }

    /** Ignores answers that come before the run has caught up, since they are to an earlier connection's inquiries. */
    void onAnswer(OrderKnownDecoder answer) {
        if (resumed && run.paper == null) {
            BehindCheck.require(run, answer.order(), answer.request());
        }
        if (connection == ConnectionState.INQUIRING) {
            sender.onAnswer(answer);
            requestAccountOnceAnswered();
        }
    }

    void onAccount(@Nullable Holdings holdings) {
        if (!comparing || (connection != ConnectionState.COMPARING && !isFlowing())) {
            return;
        }
        comparing = false;
        final String difference = holdings == null ? "" : difference(holdings);
        if (askedFinal) {
            if (!difference.isEmpty()) {
                run.sequencer().warn("the run ends, and the positions differ: " + difference + "; look at the account");
            }
        } else if (difference.isEmpty()) {
            beginTrading();
        } else if (connection == ConnectionState.COMPARING) {
            final String text = "not trading, because the positions differ: " + difference
                    + "; mend the account, or stop this run and begin another with --adopt";
            enter(ConnectionState.POSITIONS_DIFFER);
            run.sequencer().warn(text);
            resolve(run.requests.startSending(), false);
            run.input(LiveMessages.error("positionsDiffer", text));
        }
    }

    /** Ends any staleness. It is called before the data is handled, so that the data may cause orders. */
    void onData(long ticks) {
        lastDataAt = ticks;
        if (stale) {
            stale = false;
            enter(connection);
        }
    }

    void poll(long ticks) {
        if (connection == ConnectionState.POSITIONS_DIFFER
                && !comparing
                && !askedFinal
                && ticks - comparedAt >= Times.SECOND) {
            requestAccount();
        } else if (connection == ConnectionState.RECONCILED
                && !stale
                && staleAfter > 0
                && ticks - lastDataAt >= staleAfter
                && !run.hasStopped()) {
            final String text =
                    "there has been no data for " + staleAfter / 1_000_000 + " ms; orders are rejected until there is";
            stale = true;
            enter(connection);
            run.sequencer().warn(text);
            run.input(LiveMessages.error("staleData", text));
        }
    }

    private void requestAccountOnceAnswered() {
        if (!sender.awaitsAnswers()) {
            enter(ConnectionState.COMPARING);
            requestAccount();
        }
    }

    private void requestAccount() {
        comparing = true;
        comparedAt = environment.ticks().nanoTime();
        if (feed.isCurrent()) {
            environment.platform().requestAccount();
        }
    }

    private void beginTrading() {
        if (!run.hasStopped() && !(run.isLockstep() && run.processor().isLive())) {
            // End the intervals of the missed data now, while orders are denied, so that old data causes no order.
            while (run.intervals.isReached() && run.clock().endRequested() == null) {
                run.sequencer().endInterval(run.isOnDataTime() ? run.clock().intervalDue() : run.now());
            }
            // That data is all in, so its mark need not wait for the grace period.
            if (run.clock().markDue() != Times.NEVER && run.clock().endRequested() == null) {
                run.sequencer().mark(run.now());
            }
        }
        stale = false;
        lastDataAt = environment.ticks().nanoTime();
        if (connection == ConnectionState.POSITIONS_DIFFER) {
            enter(ConnectionState.RECONCILED);
        } else {
            // Trading opens first, so that a strategy can answer the rejection of an old order with a new one.
            final List<Event> unanswered = run.requests.startSending();
            enter(ConnectionState.RECONCILED);
            resolve(unanswered, true);
        }
    }

    private void resolve(List<Event> unanswered, boolean trading) {
        flowStarts++;
        sender.resolve(unanswered, trading);
    }

    private String difference(Holdings holdings) {
        final Map<String, BigDecimal> theirs = new HashMap<>();
        holdings.positions().forEach(held -> theirs.merge(held.symbol(), held.quantity(), BigDecimal::add));
        final List<String> differences = new ArrayList<>();
        for (Position position : run.processor().ledger().account().positions()) {
            final BigDecimal ours = position.terms().precision().quantity().toDecimal(position.quantity());
            final BigDecimal venue = theirs.getOrDefault(position.terms().symbol(), BigDecimal.ZERO);
            if (position.terms().info().tradable() && ours.compareTo(venue) != 0) {
                differences.add(position.terms().symbol() + " is " + ours.toPlainString() + " here and "
                        + venue.toPlainString() + " at the venue");
            }
        }
        return String.join(", ", differences);
    }

    private void enter(ConnectionState next) {
        connection = next;
        final PhaseCode phase = phase();
        if (phase != run.processor().phase()) {

            final long time = phase == PhaseCode.LIVE && !run.isLockstep()
                    ? environment.wall().nanoTime()
                    : run.now();
            run.sequencer().input(ControlEvents.phase(phase), time);
        }
    }

    private PhaseCode phase() {

        if (connection == ConnectionState.RECONCILED) {
            return stale ? PhaseCode.STALE : PhaseCode.LIVE;
        }
        if (connection != ConnectionState.POSITIONS_DIFFER
                && (run.isLockstep() || !run.processor().isLive())) {
            return run.processor().phase();
        }
        return connection == ConnectionState.DISCONNECTED ? PhaseCode.DISCONNECTED : PhaseCode.CATCH_UP;
    }
}

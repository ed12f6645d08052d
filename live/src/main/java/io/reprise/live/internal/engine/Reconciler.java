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

/** Takes each connection from its subscription to trading, and journals the run's phase as it goes. */
final class Reconciler {
    private static final long MIN_STALE_AFTER = 60 * Times.SECOND;
    private static final int STALE_INTERVALS = 5;

    private final RunState run;
    private final LiveEnvironment environment;
    private final EventFeed feed;
    private final RequestSender sender;
    private final long staleAfter;
    private ConnectionState connection = ConnectionState.DISCONNECTED;
    private int settlements;
    private boolean stale;
    private boolean comparing;
    private boolean askedLast;
    private long freshAt;
    private long comparedAt;

    Reconciler(
            RunState run, LiveEnvironment environment, SessionSettings settings, EventFeed feed, RequestSender sender) {
        this.run = run;
        this.environment = environment;
        this.feed = feed;
        this.sender = sender;
        final long shortest = run.intervals().shortest();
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

    /** How often requests have begun to flow. */
    int settlements() {
        return settlements;
    }

    boolean isFlowing() {
        return connection == ConnectionState.SETTLED || connection == ConnectionState.POSITIONS_DIFFER;
    }

    /**
     * For a run that is ending. A cancel's answer may overtake a fill, so this asks for the account once more, and says
     * whether that has come, and with it every fill.
     */
    boolean hasLastWord() {
        if (!askedLast && !comparing) {
            askedLast = true;
            compare();
        }
        return askedLast && !comparing;
    }

    void onConnected() {
        askedLast = false;
        run.requests().hold();
        enter(ConnectionState.CATCHING_UP);
        if (feed.isCurrent()) {
            environment.platform().subscribe(run.subscriptions());
        }
    }

    /** In lockstep no time passes meanwhile, so the strategy is not told, and decides as in a backtest. */
    void onDisconnected(String reason) {
        run.requests().hold();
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
        if (run.paper() != null) {
            settle();
        } else {
            enter(ConnectionState.INQUIRING);
            sender.inquire();
            compareOnceAnswered();
        }
    }

    /** Answers from an earlier connection may be among what the run missed. They come before it has caught up. */
    void onAnswer(OrderKnownDecoder answer) {
        if (connection == ConnectionState.INQUIRING) {
            sender.onAnswer(answer);
            compareOnceAnswered();
        }
    }

    void onAccount(@Nullable Holdings holdings) {
        if (!comparing || (connection != ConnectionState.COMPARING && !isFlowing())) {
            return;
        }
        comparing = false;
        final String difference = holdings == null ? "" : difference(holdings);
        if (askedLast) {
            if (!difference.isEmpty()) {
                run.sequencer().warn("the run ends, and the positions differ: " + difference + "; look at the account");
            }
        } else if (difference.isEmpty()) {
            settle();
        } else if (connection == ConnectionState.COMPARING) {
            final String text = "not trading, because the positions differ: " + difference
                    + "; mend the account, or stop this run and begin another with --adopt";
            enter(ConnectionState.POSITIONS_DIFFER);
            run.sequencer().warn(text);
            resolve(run.requests().flow(), false);
            run.input(LiveMessages.error("positionsDiffer", text));
        }
    }

    /** Before the data is handled, so that it may cause orders. */
    void onData(long ticks) {
        freshAt = ticks;
        if (stale) {
            stale = false;
            enter(connection);
        }
    }

    void poll(long ticks) {
        if (connection == ConnectionState.POSITIONS_DIFFER
                && !comparing
                && !askedLast
                && ticks - comparedAt >= Times.SECOND) {
            compare();
        } else if (connection == ConnectionState.SETTLED
                && !stale
                && staleAfter > 0
                && ticks - freshAt >= staleAfter
                && !run.hasStopped()) {
            final String text =
                    "there has been no data for " + staleAfter / 1_000_000 + " ms; orders are rejected until there is";
            stale = true;
            enter(connection);
            run.sequencer().warn(text);
            run.input(LiveMessages.error("staleData", text));
        }
    }

    private void compareOnceAnswered() {
        if (!sender.awaitsAnswers()) {
            enter(ConnectionState.COMPARING);
            compare();
        }
    }

    private void compare() {
        comparing = true;
        comparedAt = environment.ticks().nanoTime();
        if (feed.isCurrent()) {
            environment.platform().requestAccount();
        }
    }

    private void settle() {
        if (!run.hasStopped() && !(run.isLockstep() && run.processor().isLive())) {
            // Data that was missed must not cause an order later, by way of an interval that was left open.
            while (run.intervals().isReached() && run.clock().endRequested() == null) {
                run.sequencer().endInterval(run.isOnDataTime() ? run.clock().intervalDue() : run.now());
            }
        }
        stale = false;
        freshAt = environment.ticks().nanoTime();
        if (connection == ConnectionState.POSITIONS_DIFFER) {
            enter(ConnectionState.SETTLED);
        } else {
            // Trading opens first, so that a strategy can answer the rejection of an old order with a new one.
            final List<Event> unanswered = run.requests().flow();
            enter(ConnectionState.SETTLED);
            resolve(unanswered, true);
        }
    }

    private void resolve(List<Event> unanswered, boolean trading) {
        settlements++;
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

        if (connection == ConnectionState.SETTLED) {
            return stale ? PhaseCode.STALE : PhaseCode.LIVE;
        }
        if (connection != ConnectionState.POSITIONS_DIFFER
                && (run.isLockstep() || !run.processor().isLive())) {
            return run.processor().phase();
        }
        return connection == ConnectionState.DISCONNECTED ? PhaseCode.DISCONNECTED : PhaseCode.CATCH_UP;
    }
}

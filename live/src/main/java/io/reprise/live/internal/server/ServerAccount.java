package io.reprise.live.internal.server;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.spi.ServerSettings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * The server's one account, and the runs that trade in it. Each run has a ledger and a simulated venue of its own, and the
 * account is the sum of those ledgers and of what forgotten runs have left. Any number of runs may share it. At most one, the
 * <em>owner</em>, does not, and takes the whole account for its own.
 */
final class ServerAccount implements LedgerListener, AutoCloseable {
    /** How many finished runs are kept beside the owner, so that they can be taken over. */
    static final int FINISHED_RUNS_KEPT = 4;

    /** For how many messages after its goodbye such a run is kept. */
    private static final long MESSAGES_KEPT = 100_000;

    private static final LedgerListener NO_FILLS = new LedgerListener() {};

    /** Each that has finished comes after all that finished before it. */
    final List<ClientSession> sessions = new ArrayList<>();

    private final ServerSettings settings;
    private final FillsFile fills;
    private final BooleanSupplier waitForClient;
    private @Nullable ClientSession owner;

    /** The cash and positions that are in no run's ledger. Splits and dividends still come to them. */
    private ServerLedger remainder;

    /** @param waitForClient serves the connections for a moment; false if the server is stopping */
    ServerAccount(ServerSettings settings, FillsFile fills, BooleanSupplier waitForClient) {
        this.settings = settings;
        this.fills = fills;
        this.waitForClient = waitForClient;
        remainder = new ServerLedger(settings, settings.openingAccount(), NO_FILLS);
    }

    @Nullable
    ClientSession find(String run) {
        return sessions.stream()
                .filter(session -> session.run.equals(run))
                .findFirst()
                .orElse(null);
    }

    /** Whether a run has shared the account, after which it always does. */
    boolean isSharedBy(String run) {
        final ClientSession session = find(run);
        return session != null && !session.equals(owner);
    }

    /** A run that shares opens flat. One that does not takes the owner's place, which cancels that one's orders. */
    ClientSession open(String run, boolean shares, List<String> symbols, long now) {
        if (!shares && owner != null) {
            settings.log()
                    .accept("run " + run + " takes over the account, which cancels the " + owner.broker.activeOrders()
                            + " working orders of run " + owner.run);
            forget(owner);
        }
        final Holdings opening = shares ? ServerLedger.NOTHING : remainder.holdings();
        final ClientSession session = new ClientSession(run, symbols, settings, opening, now, this, waitForClient);
        if (!shares) {
            remainder = new ServerLedger(settings, ServerLedger.NOTHING, NO_FILLS);
            owner = session;
            guardOthersPositions(session, BigDecimal.ONE);
        }
        sessions.add(session);
        return session;
    }

    /** For a run that was begun as the owner, and is recovered or taken over as one that shares. */
    void share(String run) {
        if (owner != null && owner.run.equals(run)) {
            guardOthersPositions(owner, BigDecimal.ONE.negate());
            owner = null;
        }
    }

    void onFinished(ClientSession session) {
        sessions.remove(session);
        sessions.add(session);
    }

    /** Forgets old runs that have finished with no working order, but never the last run. */
    void forgetFinished(Predicate<String> isConnected) {
        int kept = 0;
        for (int i = sessions.size() - 1; i >= 0 && sessions.size() > 1; i--) {
            final ClientSession session = sessions.get(i);
            if (session.isFinished()
                    && !session.equals(owner)
                    && session.broker.activeOrders() == 0
                    && (++kept > FINISHED_RUNS_KEPT || session.messagesSinceFinish() > MESSAGES_KEPT)
                    && !isConnected.test(session.run)) {
                forget(session);
            }
        }
    }

    /** Takes the data as it is played. */
    void onData(Event data, long time) {
        for (int i = 0; i < sessions.size(); i++) {
            sessions.get(i).onData(data, time);
        }
        remainder.ledger.apply(data);
    }

    /** The number and time of the message that a run is about to book. */
    void at(long number, long time) {
        fills.at(number, time);
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        fills.onFill(order, quantity, price, fee);
        if (owner != null && !owner.broker.has(order)) {
            final BigDecimal change = settings.config()
                    .precision()
                    .quantity()
                    .toDecimal(order.side().sign() * quantity);
            owner.broker.guard(order.position().terms().symbol(), change);
        }
    }

    Holdings holdings() {
        return holdingsWithout(null);
    }

    /** @param withOwners false for a run that is about to take the owner's place, and so will never meet that one's orders */
    List<OpenOrder> openOrders(boolean withOwners) {
        return sessions.stream()
                .filter(session -> withOwners || !session.equals(owner))
                .flatMap(session -> session.broker.openOrders(session.run).stream())
                .toList();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(sessions);
    }

    private Holdings holdingsWithout(@Nullable ClientSession leftOut) {
        final List<Holdings> parts = new ArrayList<>(List.of(remainder.holdings()));
        sessions.stream()
                .filter(session -> !session.equals(leftOut))
                .forEach(session -> parts.add(session.broker.holdings()));
        return ServerLedger.sum(parts);
    }

    /** The owner's reduce-only orders go by the account's position, and any other run's by its own. */
    private void guardOthersPositions(ClientSession session, BigDecimal sign) {
        holdingsWithout(session)
                .positions()
                .forEach(held ->
                        session.broker.guard(held.symbol(), held.quantity().multiply(sign)));
    }

    private void forget(ClientSession session) {
        remainder = new ServerLedger(
                settings, ServerLedger.sum(List.of(remainder.holdings(), session.broker.holdings())), NO_FILLS);
        sessions.remove(session);
        session.close();
        if (session.equals(owner)) {
            owner = null;
        }
    }
}

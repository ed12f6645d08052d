package io.reprise.live.internal.venue;

import io.reprise.api.Json;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.OldDataChangedEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.engine.SessionSettings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** A run's venue sessions. It gives each request to the right one, and journals what can be traded as they change. */
public final class Venues {
    private final IntPredicate releasesOrders = this::releasesOrders;
    private final IntPredicate takesCuts = this::takesCuts;
    private final IntPredicate hasAllReports = this::hasAllReports;

    private final RunState run;
    private final SessionSettings settings;
    private final OrderStore orders;
    private final StatusPublisher statuses;
    private final VenueSession[] sessions;

    /** By the run's stream. */
    private final VenueSession[] forData;

    private final VenueSession[] forOrders;
    final Alarms alarms;

    private boolean operatorWaits;
    private long reconciliations;
    private long changes;

    /** @param reports journals a venue's report */
    public Venues(
            RunState run,
            List<PlatformLink> links,
            LiveEnvironment environment,
            SessionSettings settings,
            Consumer<Event> reports) {
        this.run = run;
        this.settings = settings;
        orders = run.processor().ledger().orders();
        alarms = new Alarms(run, environment.wall());
        statuses = new StatusPublisher(run, this, environment.wall());
        sessions = links.stream()
                .map(link -> new VenueSession(run, this, link, environment, settings, reports))
                .toArray(VenueSession[]::new);
        final List<String> names = run.venues.names();
        final List<Route> routes = run.routes();
        forData = routes.stream()
                .map(route -> sessions[names.indexOf(route.dataVenue())])
                .toArray(VenueSession[]::new);
        forOrders = routes.stream()
                .map(route -> sessions[names.indexOf(route.orderVenue())])
                .toArray(VenueSession[]::new);
        run.requests.startSending();
    }

    public int count() {
        return sessions.length;
    }

    public VenueSession get(int index) {
        return sessions[index];
    }

    public Stream<VenueSession> stream() {
        return Arrays.stream(sessions);
    }

    public VenueSession ordersOf(int stream) {
        return forOrders[stream];
    }

    VenueSession dataOf(int stream) {
        return forData[stream];
    }

    /** The state of the connection that is furthest from trading; but a difference shows before all else. */
    public ConnectionState connection() {
        ConnectionState worst = ConnectionState.RECONCILED;
        for (VenueSession session : sessions) {
            final ConnectionState state = session.connection();
            if (state == ConnectionState.POSITIONS_DIFFER) {
                return state;
            }
            worst = state.code() < worst.code() ? state : worst;
        }
        return worst;
    }

    /** How many times requests have started to flow, at all venues together. */
    public int flowStarts() {
        int count = 0;
        for (VenueSession session : sessions) {
            count += session.flowStarts();
        }
        return count;
    }

    public boolean isAnyFlowing() {
        for (VenueSession session : sessions) {
            if (session.isFlowing()) {
                return true;
            }
        }
        return false;
    }

    public void onRecovered() {
        stream().forEach(VenueSession::onRecovered);
        stream().forEach(session -> session.onDisconnected("the run is being recovered"));
    }

    /** A platform's data has come to its end. Says whether all of the run's has. */
    public boolean onEnded(VenueSession session) {
        session.onEnded();
        return stream().allMatch(VenueSession::hasEnded);
    }

    /**
     * Does what has fallen due.
     *
     * @param busy a bit for each platform that had something for the engine in this step
     * @param ending whether the run has stopped or is being suspended
     */
    public void poll(long ticks, long busy, boolean ending) {

        // An ending has time to ask again before it gives up.
        final long answerWithin =
                ending ? Math.min(settings.answerWithin(), settings.endWait() / 4) : settings.answerWithin();
        for (int i = 0; i < sessions.length; i++) {
            sessions[i].poll(ticks, (busy & (1L << i)) == 0, Math.max(answerWithin, 1_000_000));
        }
        if (operatorWaits
                && stream().anyMatch(VenueSession::isFlowing)
                && stream().allMatch(session -> !session.isConnected() || session.isReconciled())) {
            operatorWaits = false;
            reconciliations++;
            changes++;
        }
    }

    /** Sends what has been decided since the last call. A request for a venue that takes none now waits in the store. */
    public void flush() {
        final EventQueue fresh = run.requests.unsent;
        while (!fresh.isEmpty()) {
            final Event request = fresh.remove();
            final OrderState order = orders.find(RequestStore.orderOf(request));
            if (order != null && forOrders[order.position().stream()].requests.isFlowing()) {
                forOrders[order.position().stream()].requests.send(request, order);
            }
        }
    }

    /** Journals each step that is due for the orders that the engine works, and sends what it causes. */
    public void runWorkedOrders() {
        while (!run.worked.isIdle()) {
            final long now = run.now();
            // A lost tail may have released a held order. Closing it before the venue has spoken would hide that.
            final Event step = run.worked.next(now, hasAllReports, takesCuts, releasesOrders);
            if (step == null) {
                return;
            }
            run.sequencer().input(step, now);
            flush();
        }
    }

    /** Says whether the inputs that follow are old data, which must cause no order at a venue that is trading. */
    public void markOldData(boolean old) {
        if (old != run.processor().isInOldData()) {
            run.sequencer().input(EventWriter.encode(new OldDataChangedEncoder(), out -> out.old(EnumCodes.of(old))));
        }
    }

    /** Has each venue that takes orders compared with the run, as soon as it can be. */
    public void reconcile() {
        stream().forEach(session -> session.reconciler.want());
    }

    /**
     * For the operator's {@code reconcile}. The status counts it once it is done.
     *
     * @return why it is refused, or an empty string
     */
    public String onReconcileCommand(boolean accept) {
        if (run.paper != null) {
            return "it is on paper, and has no venue to reconcile with";
        }
        if (stream().noneMatch(session -> !session.link.isDataOnly() && session.isConnected())) {
            return "it is not connected to its venue; try again once it is";
        }
        final String refusal = !accept
                ? ""
                : stream()
                        .filter(VenueSession::isFlowing)
                        .map(session -> session.reconciler.accept())
                        .reduce("", (a, b) -> a.isEmpty() ? b : a);
        operatorWaits = true;
        reconcile();
        return refusal;
    }

    /** Rises whenever {@link #toJson} may have changed. */
    public long changes() {
        return changes + alarms.changes();
    }

    /** The part of the run's status that is about its venues. */
    public Json toJson(int limit) {
        return VenueStatus.of(run, this, reconciliations, limit);
    }

    void onStatusChanged() {
        changes++;
    }

    void publishStatuses() {
        changes++;
        statuses.publish();
    }

    /** While another platform's data goes on, no interval waits for the bars of one that is away. */
    void onConnectionChanged() {
        for (int stream = 0; sessions.length > 1 && stream < forData.length; stream++) {
            run.intervals.expect(stream, forData[stream].isConnected());
        }
        publishStatuses();
    }

    /** Ends the intervals of old data now, while orders are denied, so that it causes no order later. */
    void endMissedIntervals() {
        if (run.hasStopped()
                || (run.processor().isLive()
                        && (run.isLockstep() || run.processor().phase() == PhaseCode.LIVE))) {
            return;
        }
        while (run.intervals.isReached() && run.clock().endRequested() == null) {
            run.sequencer().endInterval(run.isOnDataTime() ? run.clock().intervalDue() : run.now());
        }
        // That data is all in, so its mark need not wait for the grace period.
        if (run.clock().markDue() != Times.NEVER && run.clock().endRequested() == null) {
            run.sequencer().mark(run.now());
        }
    }

    /** Cutting an order down or cancelling it adds no risk, so it waits for no comparison and no data. */
    private boolean takesCuts(int stream) {
        return !run.hasStopped() && !run.processor().isSuspended() && forOrders[stream].isFlowing();
    }

    private boolean hasAllReports(int stream) {
        return !forOrders[stream].lacksReports();
    }

    /** A stop that has fired goes on stale data too, but not on data from an outage, which may be followed by better. */
    private boolean releasesOrders(int stream) {
        return ((!run.hasStopped() && !run.processor().isSuspended()) || run.worked.holdsMarketOrder(stream))
                && forOrders[stream].takesOrders(stream)
                && forData[stream].connectionStatus() != TradingStatus.CATCHING_UP;
    }
}

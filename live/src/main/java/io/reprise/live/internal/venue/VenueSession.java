package io.reprise.live.internal.venue;

import io.reprise.api.TradingStatus;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CaughtUpDecoder;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.SessionChangedDecoder;
import io.reprise.codecs.TextCheckpointDecoder;
import io.reprise.codecs.VenueHaltDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.live.RunInfo;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.engine.RunVenues;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A run's dealings with one platform. It takes each connection from subscription to trading, and knows what can be traded
 * there. Every platform gets the same from it, and so only has to translate.
 */
public final class VenueSession {
    private final CheckpointDecoder checkpoint = new CheckpointDecoder();

    private final IntPredicate silenceExpected = this::isSilenceExpected;

    public final PlatformLink link;
    public final VenueMoney money;
    private final RunState run;
    private final Venues venues;
    private final LiveEnvironment environment;
    private final SessionSettings settings;
    private final Alarms alarms;
    private final OrderReports reports;
    final VenueStreams streams;
    final OpenRequests requests;
    final Reconciler reconciler;
    private final Staleness staleness;
    private final Backlog backlog;

    /** By the platform's number for a stream. */
    private final BitSet halted = new BitSet();

    private ConnectionState connection = ConnectionState.DISCONNECTED;
    private int flowStarts;
    private boolean lacksReports;

    /** Whether data has come that had waited too long for the engine, and more such may follow. */
    private boolean behind;

    private boolean ended;
    private long now;
    private long heardAt;

    /** @param reports journals a report */
    VenueSession(
            RunState run,
            Venues venues,
            PlatformLink link,
            LiveEnvironment environment,
            SessionSettings settings,
            Consumer<Event> reports) {
        this.run = run;
        this.venues = venues;
        this.link = link;
        this.environment = environment;
        this.settings = settings;
        this.reports = new OrderReports(run, venues, this, reports);
        alarms = venues.alarms;

        now = environment.ticks().nanoTime();
        streams = new VenueStreams(run, link.index);
        link.feed.setStreams(streams.infos(link.offered()));
        final RequestSender sender =
                new RequestSender(run, environment.journal(), settings, link, streams, venues::flush);
        requests = new OpenRequests(run, link, streams, sender, alarms, this::takesOrders);
        reconciler = new Reconciler(
                run,
                link,
                streams,
                requests,
                sender,
                alarms,
                settings.reconcileEvery(),
                this::beginTrading,
                this.reports::book);
        money = new VenueMoney(run, link, streams);
        staleness = new Staleness(run, link, streams, alarms, settings.staleAfter());
        backlog = new Backlog(link.inbox, staleness.shortestLimit(), now);
        requests.poll(now, settings.answerWithin());
        reconciler.poll(now, settings.answerWithin());
    }

    /** Starts the platform of a run that has a journal, or of its successor. */
    public static void start(PlatformLink link, RunState run, RunInfo info, List<String> symbols, boolean shares) {
        final VenueStreams streams = new VenueStreams(run, link.index);
        link.start(
                info,
                new PlatformLink.Details(
                        symbols.isEmpty() ? streams.symbols() : symbols,
                        streams.listings(),
                        run.venues.textCheckpoints(link.index),
                        shares || run.venues.isShared(link.index)),
                run.venues.adopted(link.index));
    }

    /** Its state for the status, in which a difference in any instrument shows. */
    public ConnectionState connection() {
        if (connection != ConnectionState.RECONCILED) {
            return connection;
        }
        if (reconciler.differences.any(TradingStatus.POSITIONS_DIFFER)) {
            return ConnectionState.POSITIONS_DIFFER;
        }
        if (isUncompared() || reconciler.differences.any(TradingStatus.RECONCILING)) {
            return ConnectionState.COMPARING;
        }
        return behind ? ConnectionState.CATCHING_UP : connection;
    }

    /** Whether requests leave, if only cancels. */
    public boolean isFlowing() {
        return connection == ConnectionState.RECONCILED;
    }

    public boolean isConnected() {
        return connection != ConnectionState.DISCONNECTED;
    }

    /** How many times requests have started to flow: once for each connection. */
    public int flowStarts() {
        return flowStarts;
    }

    /** Whether the data that now comes is old. */
    public boolean isCatchingUp() {
        return connection == ConnectionState.CATCHING_UP || behind;
    }

    /** Whether it has been compared with the run since {@link Venues#reconcile}, with nothing left in doubt. */
    public boolean isReconciled() {
        return link.isDataOnly() || reconciler.isSettled();
    }

    /** Whether a recovered run has yet to hear all that happened at the venue while it was away. */
    boolean lacksReports() {
        return lacksReports;
    }

    /** Whether it will give no more data. */
    boolean hasEnded() {
        return ended || link.hasFailed() || !streams.givesAnyData();
    }

    void onEnded() {
        ended = true;
    }

    void onRecovered() {
        lacksReports = true;
        reports.onRecovered();
    }

    /** For a platform that has connected: why it cannot be the one that the run began with, or null. */
    public @Nullable BadInputException checkOffer() {
        if (run.isLockstep() != (link.connected().lockstep() == Bool.TRUE)) {
            return new BadInputException("the run began " + (run.isLockstep() ? "in" : "out of")
                    + " lockstep, and this platform is the other way; connect to the one that it began with");
        }
        return streams.symbols().stream()
                .filter(symbol -> !link.offered().containsKey(symbol))
                .map(symbol -> new BadInputException(
                        "the platform no longer offers " + symbol + "; connect to the one that the run began with"))
                .findFirst()
                .orElse(null);
    }

    public void onConnected() {
        link.feed.setStreams(streams.infos(link.offered()));
        alarms.clear(Alarms.Kind.DISCONNECTED, link.index, "");
        change(ConnectionState.CATCHING_UP);
        settleSharing();
        if (link.isCurrent()) {
            link.platform().subscribe(streams.subscriptions(environment.wall().nanoTime()));
        }
        // The strategy hears last, so that the connection goes on, and cancels can leave, if it never returns.
        venues.onConnectionChanged();
    }

    /** In lockstep no time passes during an outage, so the strategy is not told of it, and decides as in a backtest. */
    public void onDisconnected(String reason) {
        change(ConnectionState.DISCONNECTED);
        venues.onConnectionChanged();
        alarms.show(Alarms.Kind.DISCONNECTED, link.index, "", link.label("disconnected: " + reason));
        run.sequencer().warn(link.label("disconnected: " + reason));
        if (!run.isLockstep()) {
            run.input(LiveMessages.error(Alarms.Kind.DISCONNECTED.text, link.label(reason)));
        }
    }

    /**
     * Comes before market data is handled, so that fresh data may cause orders and old data may not. It gives the record the
     * run's number for its stream.
     *
     * @return false if the run takes this stream's data from another platform
     */
    public boolean onData(Event data, long ticks) {
        final int own = data.stream();
        heardAt = ticks;
        if (backlog.look(ticks, false) && !behind) {
            onBehind();
        }
        if (!streams.givesData(own)) {
            return false;
        }
        if (staleness.onData(own, ticks)) {
            venues.publishStatuses();
        }
        if (streams.toRun(own) != own) {
            data.stream(streams.toRun(own));
        }
        return true;
    }

    /** Takes any record from the platform that is about its orders, its account or its own place. */
    public void onEvent(Event event) {
        heardAt = now;
        switch (event.type()) {
            case CheckpointDecoder.TEMPLATE_ID ->
                run.checkpoint(link.index, event.as(checkpoint).key(), checkpoint.value(), false);
            case TextCheckpointDecoder.TEMPLATE_ID -> {
                final TextCheckpointDecoder in = event.as(new TextCheckpointDecoder());
                run.sequencer().note(run.venues.textCheckpoint(link.index, in.key(), in.value()));
            }
            case CaughtUpDecoder.TEMPLATE_ID -> onCaughtUp();
            case SessionChangedDecoder.TEMPLATE_ID -> money.onSession(event);
            case VenueHaltDecoder.TEMPLATE_ID -> onHalt(event.as(new VenueHaltDecoder()));
            default -> {
                if (!link.isDataOnly()) {
                    reports.onEvent(event);
                }
            }
        }
    }

    /** @param idle whether the platform had nothing for the engine in this step */
    void poll(long ticks, boolean idle, long answerWithin) {
        now = ticks;
        final boolean mayHaveBacklog = backlog.look(ticks, idle);
        if (behind && !mayHaveBacklog) {
            onNoLongerBehind();
        }
        requests.poll(ticks, answerWithin);
        reconciler.poll(ticks, answerWithin);
        if (connection == ConnectionState.RECONCILED && !mayHaveBacklog && !ended && !run.hasStopped()) {
            final String stale = staleness.poll(ticks, silenceExpected);
            if (stale != null) {
                venues.publishStatuses();
                alarms.announce(Alarms.Kind.STALE_DATA.text, stale);
            }
        } else if (connection == ConnectionState.CATCHING_UP && ticks - heardAt >= answerWithin && mayBeTimed()) {
            heardAt = ticks;
            alarms.raise(
                    Alarms.Kind.UNANSWERED,
                    link.index,
                    "subscription",
                    link.label(
                            "the platform is connected, but has not delivered what the run missed, so nothing leaves"));
        }
    }

    /** Why one of the run's instruments cannot be traded on this platform's data. */
    TradingStatus dataStatus(int stream) {
        if (connection != ConnectionState.RECONCILED) {
            return connectionStatus();
        }
        if (behind) {
            return TradingStatus.CATCHING_UP;
        }
        final int own = streams.toPlatform(stream);
        return halted.get(own)
                ? TradingStatus.HALTED_BY_VENUE
                : staleness.isStale(own) ? TradingStatus.STALE_DATA : TradingStatus.TRADING;
    }

    /** Why this venue cannot be sent orders in one of the run's instruments. */
    TradingStatus orderStatus(int stream) {
        if (connection != ConnectionState.RECONCILED) {
            return connectionStatus();
        }
        final TradingStatus compared =
                isUncompared() ? TradingStatus.RECONCILING : reconciler.differences.statusOf(stream);
        return compared == TradingStatus.TRADING && halted.get(streams.toPlatform(stream))
                ? TradingStatus.HALTED_BY_VENUE
                : compared;
    }

    boolean takesOrders(int stream) {
        return orderStatus(stream) == TradingStatus.TRADING;
    }

    TradingStatus connectionStatus() {
        return switch (connection) {
            case DISCONNECTED -> TradingStatus.DISCONNECTED;
            case CATCHING_UP -> TradingStatus.CATCHING_UP;
            case RECONCILED -> TradingStatus.TRADING;
            default -> TradingStatus.RECONCILING;
        };
    }

    private boolean isUncompared() {
        return !link.isDataOnly() && reconciler.isFirst();
    }

    /** A download of history may pause for long, and a server in lockstep waits for the run. */
    private boolean mayBeTimed() {
        return run.processor().isLive() && !run.isLockstep();
    }

    private boolean isSilenceExpected(int own) {
        return halted.get(own) || money.isOutOfSession(own, environment.wall().nanoTime(), staleness.limitOf(own));
    }

    private void onCaughtUp() {
        if (connection != ConnectionState.CATCHING_UP) {
            return;
        }
        lacksReports = false;
        alarms.clear(Alarms.Kind.UNANSWERED, link.index, "subscription");
        if (link.isDataOnly()) {
            beginTrading();
        } else {
            connection = ConnectionState.INQUIRING;
            reconciler.onCaughtUp();
            venues.publishStatuses();
        }
    }

    private void beginTrading() {
        if (connection == ConnectionState.RECONCILED) {
            venues.publishStatuses();
            return;
        }
        venues.endMissedIntervals();
        // What has been decided so far stays in the store, and goes only if the venue never had it.
        venues.flush();
        staleness.restart(environment.ticks().nanoTime());
        connection = ConnectionState.RECONCILED;
        flowStarts++;
        if (link.isDataOnly()) {
            venues.publishStatuses();
        } else {
            requests.startFlowing(venues::publishStatuses);
        }
    }

    private void onHalt(VenueHaltDecoder in) {
        final boolean isHalted = in.halted() == Bool.TRUE;
        if (halted.get(in.stream()) == isHalted) {
            return;
        }
        halted.set(in.stream(), isHalted);
        staleness.onData(in.stream(), now);
        venues.publishStatuses();
        final String symbol = run.streams().get(streams.toRun(in.stream())).symbol();
        if (isHalted) {
            final String reason = in.text();
            alarms.raise(
                    Alarms.Kind.VENUE_HALT,
                    link.index,
                    symbol,
                    link.label(
                            "the venue has halted trading in " + symbol + (reason.isEmpty() ? "" : " (" + reason + ")")
                                    + "; orders are rejected there until it resumes"));
        } else {
            alarms.clear(Alarms.Kind.VENUE_HALT, link.index, symbol);
        }
    }

    private void onBehind() {
        behind = true;
        venues.publishStatuses();
        if (isFlowing() && !run.hasStopped()) {
            alarms.announce(
                    Alarms.Kind.STALE_DATA.text,
                    link.label("data has waited over " + backlog.limit() / 1_000_000
                            + " ms for the engine; orders are rejected until it has caught up"));
        }
    }

    private void onNoLongerBehind() {
        if (isFlowing()) {
            venues.endMissedIntervals();
        }
        behind = false;
        venues.publishStatuses();
    }

    private void change(ConnectionState next) {
        connection = next;
        heardAt = now;
        halted.clear();
        alarms.clearAll(Alarms.Kind.VENUE_HALT, link.index);
        alarms.clear(Alarms.Kind.UNANSWERED, link.index, "subscription");
        requests.onConnectionChanged();
        reconciler.onConnectionChanged();
    }

    /** A journal that does not say whether its account is shared is from a release that never compared some platforms'. */
    private void settleSharing() {
        final boolean unsaid = !run.venues.hasSaidSharing(link.index);
        if (link.isDataOnly() || run.venues.isShared(link.index) || (!unsaid && !settings.sharedAccount())) {
            return;
        }
        final boolean fallsBack = !settings.sharedAccount() && link.permitsSharing();
        run.sequencer().note(RunVenues.sharing(link.index, settings.sharedAccount() || fallsBack));
        if (fallsBack) {
            run.sequencer()
                    .warn(
                            link.label(
                                    "the run began without asking the venue for its positions, so it goes on as on"
                                            + " a shared account, and they are not compared; begin a new run with --adopt to have them compared"));
        }
    }
}

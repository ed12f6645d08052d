package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.DeliveredDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.NoticeCode;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.SplitReportedDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.SuspendCode;
import io.reprise.codecs.SuspensionEndedEncoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.venue.PlatformLink;
import io.reprise.live.internal.venue.VenueSession;
import io.reprise.live.internal.venue.Venues;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open live run: routes each record from the inbox to the part that handles it, and does what falls due. */
public final class LiveSession {
    /** The operator's instructions that are not JSON, so that no strategy's command is taken for one. */
    public static final String RECONCILE = "reconcile";

    public static final String RECONCILE_ACCEPTING = "reconcile --accept";

    private static final long BETWEEN_LATENCY_NOTES = 60 * Times.SECOND;

    private final DeliveredDecoder delivered = new DeliveredDecoder();

    private final Event inner = new Event();
    public final LatencyRecorder latencies = new LatencyRecorder();
    private final RunState run;
    private final LiveEnvironment environment;
    private final SessionSettings settings;

    private final InputSequencer inputs;
    private final Venues venues;
    private final DeliveryProgress[] progress;
    private final Shutdown shutdown;
    private @Nullable Suspension suspension;

    private long dataAt = Times.EARLIEST;
    private long dataCount;
    private boolean handlingData;
    private long latencyNotedAt;
    private long latencyNotedCount;
    private boolean closed;

    LiveSession(RunState run, LiveEnvironment environment, SessionSettings settings, List<PlatformLink> links) {
        this.run = run;
        this.environment = environment;
        this.settings = settings;

        venues = new Venues(run, links, environment, settings, this::onReport);
        inputs = new InputSequencer(run, environment, settings, venues::flush);
        progress =
                venues.stream().map(venue -> new DeliveryProgress(run, venue)).toArray(DeliveryProgress[]::new);
        shutdown = new Shutdown(run, venues, settings.endWait(), settings.keepOrders());

        latencyNotedAt = environment.ticks().nanoTime();
    }

    public RunState run() {
        return run;
    }

    public Venues venues() {
        return venues;
    }

    /** When, by the monotonic clock, the latest market data came; or {@link Times#EARLIEST}. */
    public long dataAt() {
        return dataAt;
    }

    /** How many market events have come since this process began. */
    public long dataCount() {
        return dataCount;
    }

    /** The index, from 0, of the market event that is being handled; or -1. */
    public long currentDataIndex() {
        return handlingData ? dataCount - 1 : -1;
    }

    /** Why the run is being suspended, or has been; null if it is not, or if it came to its end meanwhile. */
    public @Nullable SuspendCode suspensionCause() {
        return suspension == null || run.hasStopped() ? null : suspension.cause();
    }

    /** Whether this process has written its last record. */
    public boolean isClosed() {
        return closed;
    }

    /** Whether the operator has stopped the run, or it is ending for another reason and has orders to cancel. */
    boolean isEnding() {
        final EndType wanted = run.clock().endRequested();
        return wanted == EndType.STOPPED
                || ((wanted != null || run.hasStopped() || suspension != null)
                        && !settings.keepOrders()
                        && run.processor().ledger().orders().activeCount() > 0);
    }

    /** Stops a run that has failed half-way through a step, which is never finished. */
    void stopAfterFailure() {
        handlingData = false;
        inputs.clearPosition();
        inputs.stop(EndType.ERROR);
    }

    void onRecovered() {
        venues.markOldData(false);
        if (run.processor().isSuspended()) {
            run.input(LiveMessages.withoutFields(new SuspensionEndedEncoder()));
        }
        venues.onRecovered();
        flush();
    }

    void onConnected(PlatformLink link) {
        venues.markOldData(false);
        venues.get(link.index).onConnected();
        flush();
    }

    void onTerms(PlatformLink link, String symbol) {
        venues.get(link.index).money.onTerms(symbol);
    }

    void onDisconnected(PlatformLink link, String reason) {
        venues.markOldData(false);
        venues.get(link.index).onDisconnected(reason);
        flush();
    }

    void onEvent(PlatformLink link, Event event) {
        if (event.type() == DeliveredDecoder.TEMPLATE_ID) {
            final long position = event.as(delivered).position();
            progress[link.index].onDelivered(position);
            if (!skipsData()) {
                inputs.deliveryPosition(link.index, position);
            }
            onEvent(link, inner.wrap(event.buffer(), delivered.limit() + DeliveredDecoder.recordHeaderLength()));
            inputs.clearPosition();
        } else if (event.isMarketData()) {
            onData(venues.get(link.index), event);
        } else {
            venues.markOldData(false);
            onNonData(venues.get(link.index), event);
            flush();
        }
    }

    /** Journals an operator's JSON. Gives the reason if it was refused, and else an empty string. */
    String onInstruction(String text) {
        if (run.hasStopped()) {
            return "the run is ending";
        }
        if (suspension != null) {
            return "the run is being suspended";
        }
        venues.markOldData(false);
        if (text.equals(RECONCILE) || text.equals(RECONCILE_ACCEPTING)) {
            final String refusal = venues.onReconcileCommand(text.equals(RECONCILE_ACCEPTING));
            flush();
            return refusal;
        }
        final Event notice;
        try {
            final Json json = Json.parse(text);
            notice = Notices.encode(json, 0);
            if (notice.as(new NoticeDecoder()).kind() == NoticeCode.COMMAND) {
                run.processor().validate(json);
            }
        } catch (RuntimeException e) {
            return e.getMessage() == null ? e.toString() : e.getMessage();
        } catch (OutOfMemoryError e) {
            throw e;
        } catch (Error e) {
            StrategyGate.pass();
            return e.toString();
        }
        run.input(notice);
        flush();
        return "";
    }

    /**
     * Does what has fallen due, and says whether anything had.
     *
     * @param busy a bit for each platform that had something for the engine in this step
     */
    boolean poll(EndRequest request, long busy) {
        final long ticks = environment.ticks().nanoTime();
        final long before = run.sequencer().sequence();
        if (venues.count() > 1
                && (busy == 0 || run.clock().timerDue() <= environment.wall().nanoTime())) {
            venues.markOldData(false);
        }
        venues.poll(ticks, busy, run.hasStopped() || suspension != null);
        final EndType wanted = run.clock().endRequested();
        if (run.hasStopped()) {
            closed = shutdown.isOver(ticks);
        } else if (wanted == EndType.ERROR
                || wanted == EndType.STOPPED
                || (wanted != null && !inputs.isDrivenByServer())) {
            inputs.stop(wanted);
        } else if (suspension != null) {
            closed = suspension.isOver(ticks);
        } else if (request.stops()) {
            inputs.stop(EndType.STOPPED);
        } else if (request.suspends() || environment.journal().isNearlyFull()) {
            suspension = suspend(request);
            closed = suspension.isOver(ticks);
        } else if (venues.flowStarts() > 0) {
            // Timers that fell due while the process was down wait until their orders could leave.
            inputs.poll(ticks, venues.isAnyFlowing());
        }
        flush();
        if (closed || ticks - latencyNotedAt >= BETWEEN_LATENCY_NOTES) {
            noteLatency(ticks);
        }
        if (!closed) {
            for (DeliveryProgress each : progress) {
                each.report(inputs.isDrivenByServer(), wanted);
            }
        } else if (suspension != null && !run.hasStopped()) {
            suspension.finish();
        } else {
            close();
        }
        return run.sequencer().sequence() != before;
    }

    private Suspension suspend(EndRequest request) {
        inputs.releasePaperBars();
        return Suspension.begin(
                run,
                environment.journal(),
                request.suspends() ? SuspendCode.ASKED : SuspendCode.DISK_FULL,
                new Shutdown(run, venues, settings.endWait(), settings.keepOrders() || request.keepsOrders()));
    }

    /** If so, no later position of the platform's is journaled either, and nor is the end of its data. */
    private boolean skipsData() {
        return suspension != null && suspension.skipsData();
    }

    private void onData(VenueSession venue, Event data) {
        final long ticks = environment.ticks().nanoTime();
        if (!venue.onData(data, ticks)) {
            return;
        }
        if (venues.count() > 1) {
            venues.markOldData(venue.isCatchingUp() && run.processor().phase() == PhaseCode.LIVE);
        }
        dataAt = ticks;
        dataCount++;
        handlingData = true;
        final boolean taken = !skipsData() && inputs.onData(data);
        flush();
        handlingData = false;
        if (taken && venue.isFlowing()) {
            latencies.record(inputs.lastDataSequence(), environment.ticks().nanoTime() - dataAt);
        }
    }

    private void onNonData(VenueSession venue, Event event) {
        if (skipsData() && (event.type() == CheckpointDecoder.TEMPLATE_ID || event.type() == StopDecoder.TEMPLATE_ID)) {
            return;
        }
        switch (event.type()) {
            case IntervalEndedDecoder.TEMPLATE_ID, TimerFiredDecoder.TEMPLATE_ID -> inputs.onServerTick(event);
            case StopDecoder.TEMPLATE_ID -> {
                final EndType why = ControlEvents.endTypeOf(event);
                if (venues.onEnded(venue) || why != EndType.END_OF_DATA) {
                    inputs.stop(why);
                }
            }
            case NoticeDecoder.TEMPLATE_ID -> onNotice(venue, event);
            case SplitReportedDecoder.TEMPLATE_ID -> {
                final Event split = venue.money.onSplit(event);
                if (split != null && !skipsData()) {
                    inputs.onData(split);
                }
            }
            default -> venue.onEvent(event);
        }
    }

    private void onReport(Event report) {
        inputs.onReport(report);
    }

    /** A platform's error may concern a trade that was not booked, so it is also a warning to the operator. */
    private void onNotice(VenueSession venue, Event event) {
        final NoticeDecoder notice = event.as(new NoticeDecoder());
        if (notice.kind() == NoticeCode.ERROR) {
            final Json error = Json.parse(notice.text());
            if (error.isObject() && error.get("text").isText()) {
                run.sequencer().warn(venue.link.label(error.get("text").asText()));
            }
        }
        run.input(event);
    }

    private void flush() {
        venues.flush();
        venues.runWorkedOrders();
        inputs.drainPaper();
    }

    private void noteLatency(long ticks) {
        latencyNotedAt = ticks;
        if (latencies.count() > latencyNotedCount) {
            latencyNotedCount = latencies.count();
            run.sequencer().note(latencies.note());
        }
    }

    /**
     * Tells the platform before it writes the end record: a finished run is never recovered, so there is no later
     * chance.
     */
    private void close() {
        Arrays.stream(progress).forEach(DeliveryProgress::onFinished);
        run.sequencer().close(run.processor().outcome());
    }
}

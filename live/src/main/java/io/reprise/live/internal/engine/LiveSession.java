package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.CaughtUpDecoder;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.DeliveredDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.NoticeCode;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.SuspendCode;
import io.reprise.codecs.SuspensionEndedEncoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.feed.LiveMessages;
import org.jspecify.annotations.Nullable;

/** An open live run: routes each record from the inbox to the part that handles it, and does what falls due. */
public final class LiveSession {
    private static final long BETWEEN_LATENCY_NOTES = 60 * Times.SECOND;

    private final DeliveredDecoder delivered = new DeliveredDecoder();
    private final CheckpointDecoder checkpoint = new CheckpointDecoder();
    private final Event inner = new Event();
    public final LatencyRecorder latencies = new LatencyRecorder();
    private final RunState run;
    private final LiveEnvironment environment;
    private final SessionSettings settings;
    private final EventFeed feed;
    private final InputSequencer inputs;
    private final RequestSender sender;
    final Reconciler reconciler;
    private final Shutdown shutdown;
    private @Nullable Suspension suspension;
    private long position;
    private long reportedSequence;
    private long reportedPosition;
    private int reportedFlowStarts;
    private long dataAt = Times.EARLIEST;
    private long dataCount;
    private boolean handlingData;
    private long latencyNotedAt;
    private long latencyNotedCount;
    private boolean closed;

    LiveSession(RunState run, LiveEnvironment environment, SessionSettings settings, EventFeed feed) {
        this.run = run;
        this.environment = environment;
        this.settings = settings;
        this.feed = feed;

        sender = new RequestSender(run, environment, settings, feed);
        inputs = new InputSequencer(run, environment, settings, sender);
        reconciler = new Reconciler(run, environment, settings, feed, sender);
        shutdown = new Shutdown(run, reconciler, settings.endWait(), settings.keepOrders());
        position = run.info().checkpoints().getOrDefault(FlowControl.POSITION, 0L);
        latencyNotedAt = environment.ticks().nanoTime();
        feed.setStreams(run.streams());
    }

    public RunState run() {
        return run;
    }

    public ConnectionState connection() {
        return reconciler.connection();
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

    void onRecovered() {
        reconciler.onRecovered();
        if (run.processor().isSuspended()) {
            run.input(LiveMessages.withoutFields(new SuspensionEndedEncoder()));
        }
        reconciler.onDisconnected("the run is being recovered");
        flush();
    }

    void onEvent(Event event) {
        if (event.type() == DeliveredDecoder.TEMPLATE_ID) {
            position = event.as(delivered).position();
            if (!skipsData()) {
                inputs.deliveryPosition(position);
            }
            onEvent(inner.wrap(event.buffer(), delivered.limit() + DeliveredDecoder.recordHeaderLength()));
            inputs.clearPosition();
        } else if (event.isMarketData()) {
            onData(event);
        } else {
            onNonData(event);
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
        final Event notice;
        try {
            final Json json = Json.parse(text);
            notice = Notices.encode(json, 0);
            if (notice.as(new NoticeDecoder()).kind() == NoticeCode.COMMAND) {
                run.processor().validate(json);
            }
        } catch (RuntimeException e) {
            return e.getMessage() == null ? e.toString() : e.getMessage();
        }
        run.input(notice);
        flush();
        return "";
    }

    /** Does what has fallen due, and says whether anything had. */
    boolean poll(EndRequest request) {
        final long ticks = environment.ticks().nanoTime();
        final long before = run.sequencer().sequence();
        reconciler.poll(ticks);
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
        } else if (reconciler.flowStarts() > 0) {
            // Timers that fell due while the process was down wait until their orders could leave.
            inputs.poll(ticks, reconciler.connection() == ConnectionState.RECONCILED);
        }
        flush();
        if (closed || ticks - latencyNotedAt >= BETWEEN_LATENCY_NOTES) {
            noteLatency(ticks);
        }
        if (!closed) {
            reportProgress(wanted);
        } else if (suspension != null && !run.hasStopped()) {
            suspension.finish();
        } else {
            close();
        }
        return run.sequencer().sequence() != before;
    }

    private Suspension suspend(EndRequest request) {
        return Suspension.begin(
                run,
                environment.journal(),
                request.suspends() ? SuspendCode.ASKED : SuspendCode.DISK_FULL,
                new Shutdown(run, reconciler, settings.endWait(), settings.keepOrders() || request.keepsOrders()));
    }

    /** If so, no later position of the platform's is journaled either, and nor is the end of its data. */
    private boolean skipsData() {
        return suspension != null && suspension.skipsData();
    }

    private void onData(Event data) {
        dataAt = environment.ticks().nanoTime();
        reconciler.onData(dataAt);
        dataCount++;
        handlingData = true;
        final boolean taken = !skipsData() && inputs.onData(data);
        flush();
        handlingData = false;
        if (taken && reconciler.connection() == ConnectionState.RECONCILED) {
            latencies.record(inputs.lastDataSequence(), environment.ticks().nanoTime() - dataAt);
        }
    }

    private void onNonData(Event event) {
        if (skipsData() && (event.type() == CheckpointDecoder.TEMPLATE_ID || event.type() == StopDecoder.TEMPLATE_ID)) {
            return;
        }
        switch (event.type()) {
            case IntervalEndedDecoder.TEMPLATE_ID, TimerFiredDecoder.TEMPLATE_ID -> inputs.onServerTick(event);
            case CheckpointDecoder.TEMPLATE_ID ->
                run.checkpoint(event.as(checkpoint).key(), checkpoint.value(), false);
            case StopDecoder.TEMPLATE_ID -> inputs.stop(ControlEvents.endTypeOf(event));
            case NoticeDecoder.TEMPLATE_ID -> onNotice(event);
            case CaughtUpDecoder.TEMPLATE_ID -> reconciler.onCaughtUp();
            case OrderKnownDecoder.TEMPLATE_ID -> reconciler.onAnswer(event.as(new OrderKnownDecoder()));
            case AccountStateDecoder.TEMPLATE_ID -> reconciler.onAccount(LiveMessages.holdingsOf(event));
            default -> {
                reconciler.onReport(event);
                inputs.onReport(event);
            }
        }
    }

    /** A platform's error may concern a trade that was not booked, so it is also a warning to the operator. */
    private void onNotice(Event event) {
        final NoticeDecoder notice = event.as(new NoticeDecoder());
        if (notice.kind() == NoticeCode.ERROR) {
            final Json error = Json.parse(notice.text());
            if (error.isObject() && error.get("text").isText()) {
                run.sequencer().warn(error.get("text").asText());
            }
        }
        run.input(event);
    }

    private void flush() {
        sender.flush();
        // A lost tail may have released a held order. Closing it here would hide that from BehindCheck.
        if (!reconciler.lacksReports()) {
            sender.runWorkedOrders(
                    reconciler.connection() == ConnectionState.RECONCILED && !run.hasStopped() && suspension == null);
        }
        inputs.drainPaper();
    }

    private void reportProgress(@Nullable EndType wanted) {
        final FlowControl flowControl = feed.flowControl();
        if (flowControl == null
                || !reconciler.isFlowing()
                || (position == reportedPosition
                        && run.sequencer().sequence() == reportedSequence
                        && reconciler.flowStarts() == reportedFlowStarts)) {
            return;
        }
        reportedPosition = position;
        reportedSequence = run.sequencer().sequence();
        reportedFlowStarts = reconciler.flowStarts();
        if (run.hasStopped() || !inputs.isDrivenByServer()) {
            flowControl.onProgress(position, Times.NEVER, Times.NEVER, null);
        } else {
            flowControl.onProgress(
                    position, run.clock().intervalOrMarkDue(), run.clock().timerDue(), wanted);
        }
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
        final FlowControl flowControl = feed.flowControl();
        if (flowControl != null) {
            flowControl.onFinished();
        }
        run.sequencer().close(run.processor().outcome());
    }
}

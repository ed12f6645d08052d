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
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.feed.LiveMessages;
import org.jspecify.annotations.Nullable;

/** An open run at work: gives each record from the inbox to the part that handles it, and does what falls due. */
public final class LiveSession {
    private static final long BETWEEN_LATENCY_NOTES = 60 * Times.SECOND;

    private final DeliveredDecoder delivered = new DeliveredDecoder();
    private final CheckpointDecoder checkpoint = new CheckpointDecoder();
    private final Event inner = new Event();
    private final LatencyRecorder latencies = new LatencyRecorder();
    private final RunState run;
    private final LiveEnvironment environment;
    private final EventFeed feed;
    private final InputSequencer inputs;
    private final RequestSender sender;
    private final Reconciler reconciler;
    private final Shutdown shutdown;
    private long position;
    private long reportedSequence;
    private long reportedPosition;
    private int reportedSettlement;
    private long dataAt = Times.DAWN;
    private long dataCount;
    private boolean handlingData;
    private long notedAt;
    private long notedCount;
    private boolean closed;

    LiveSession(RunState run, LiveEnvironment environment, SessionSettings settings, EventFeed feed) {
        this.run = run;
        this.environment = environment;
        this.feed = feed;

        sender = new RequestSender(run, environment, settings, feed);
        inputs = new InputSequencer(run, environment, settings, sender);
        reconciler = new Reconciler(run, environment, settings, feed, sender);
        shutdown = new Shutdown(run, reconciler, settings);
        position = run.info().checkpoints().getOrDefault(FlowControl.POSITION, 0L);
        notedAt = environment.ticks().nanoTime();
        feed.expect(run.streams());
    }

    public RunState run() {
        return run;
    }

    public ConnectionState connection() {
        return reconciler.connection();
    }

    public LatencyRecorder latencies() {
        return latencies;
    }

    /** When by the host's ticks the latest data came, or {@link Times#DAWN}. */
    public long dataAt() {
        return dataAt;
    }

    /** How many market events have come since this process began. */
    public long dataCount() {
        return dataCount;
    }

    /** Which of them is being handled, counted from 0; or -1. */
    public long currentDataIndex() {
        return handlingData ? dataCount - 1 : -1;
    }

    boolean isClosed() {
        return closed;
    }

    Reconciler reconciler() {
        return reconciler;
    }

    void onRecovered() {
        reconciler.onDisconnected("the run is being recovered");
        flush();
    }

    void onEvent(Event event) {
        if (event.type() == DeliveredDecoder.TEMPLATE_ID) {
            position = event.as(delivered).position();
            inputs.at(position);
            onEvent(inner.wrap(event.buffer(), delivered.limit() + DeliveredDecoder.recordHeaderLength()));
            inputs.clearPosition();
        } else if (event.isMarketData()) {
            onData(event);
        } else {
            onOther(event);
            flush();
        }
    }

    /** Gives why it was refused, or nothing once it is in the journal. */
    String onInstruction(String text) {
        if (run.hasStopped()) {
            return "the run is ending";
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
    boolean poll(boolean stopAsked) {
        final long ticks = environment.ticks().nanoTime();
        final long before = run.sequencer().sequence();
        reconciler.poll(ticks);
        final EndType wanted = run.clock().endRequested();
        if (run.hasStopped()) {
            closed = shutdown.isOver(ticks);
        } else if (wanted == EndType.ERROR || wanted == EndType.STOPPED || (wanted != null && !inputs.isConducted())) {
            inputs.stop(wanted);
        } else if (stopAsked) {
            inputs.stop(EndType.STOPPED);
        } else if (reconciler.settlements() > 0) {
            // Timers that fell due while the process was down wait until their orders could leave.
            inputs.poll(ticks, reconciler.connection() == ConnectionState.SETTLED);
        }
        flush();
        if (closed || ticks - notedAt >= BETWEEN_LATENCY_NOTES) {
            noteLatency(ticks);
        }
        if (closed) {
            close();
        } else {
            reportProgress(wanted);
        }
        return run.sequencer().sequence() != before;
    }

    private void onData(Event data) {
        dataAt = environment.ticks().nanoTime();
        reconciler.onData(dataAt);
        dataCount++;
        handlingData = true;
        final boolean taken = inputs.onData(data);
        flush();
        handlingData = false;
        if (taken && reconciler.connection() == ConnectionState.SETTLED) {
            latencies.record(inputs.lastData(), environment.ticks().nanoTime() - dataAt);
        }
    }

    private void onOther(Event event) {
        switch (event.type()) {
            case IntervalEndedDecoder.TEMPLATE_ID, TimerFiredDecoder.TEMPLATE_ID -> inputs.onBeat(event);
            case CheckpointDecoder.TEMPLATE_ID ->
                run.checkpoint(event.as(checkpoint).key(), checkpoint.value(), false);
            case StopDecoder.TEMPLATE_ID -> inputs.stop(ControlEvents.endTypeOf(event));
            case NoticeDecoder.TEMPLATE_ID -> onNotice(event);
            case CaughtUpDecoder.TEMPLATE_ID -> reconciler.onCaughtUp();
            case OrderKnownDecoder.TEMPLATE_ID -> reconciler.onAnswer(event.as(new OrderKnownDecoder()));
            case AccountStateDecoder.TEMPLATE_ID -> reconciler.onAccount(LiveMessages.holdingsOf(event));
            default -> inputs.onReport(event);
        }
    }

    /** A platform's error may be a trade that was not booked, so the operator hears it too. */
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
        sender.work(reconciler.connection() == ConnectionState.SETTLED && !run.hasStopped());
        inputs.drainPaper();
    }

    private void reportProgress(@Nullable EndType wanted) {
        final FlowControl flowControl = feed.flowControl();
        if (flowControl == null
                || !reconciler.isFlowing()
                || (position == reportedPosition
                        && run.sequencer().sequence() == reportedSequence
                        && reconciler.settlements() == reportedSettlement)) {
            return;
        }
        reportedPosition = position;
        reportedSequence = run.sequencer().sequence();
        reportedSettlement = reconciler.settlements();
        if (run.hasStopped() || !inputs.isConducted()) {
            flowControl.onProgress(position, Times.NEVER, Times.NEVER, null);
        } else {
            flowControl.onProgress(
                    position, run.clock().intervalDue(), run.clock().timerDue(), wanted);
        }
    }

    private void noteLatency(long ticks) {
        notedAt = ticks;
        if (latencies.count() > notedCount) {
            notedCount = latencies.count();
            run.sequencer().note(latencies.note());
        }
    }

    /** The platform hears first, since a finished run is never started again to tell it. */
    private void close() {
        final FlowControl flowControl = feed.flowControl();
        if (flowControl != null) {
            flowControl.onFinished();
        }
        run.sequencer().close(run.processor().outcome());
    }
}

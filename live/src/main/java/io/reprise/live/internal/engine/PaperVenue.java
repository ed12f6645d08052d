package io.reprise.live.internal.engine;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.MarkedToMarketDecoder;
import io.reprise.codecs.MatchedDecoder;
import io.reprise.codecs.MatchedEncoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TakeOverBeganDecoder;
import io.reprise.codecs.TakeOverCompletedDecoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import io.reprise.simulator.spi.SimulationSteps;
import java.util.EnumSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The simulated venue of a paper run. Its state follows from the run's records, so recovery rebuilds it. Matched data or a
 * decision adds to the inputs that it has waiting, and each of those is taken off once it is journaled.
 */
final class PaperVenue implements Venue {
    private final EventQueue waiting = new EventQueue(1024);

    /** Each holds the copy of one record, which the receiver may change. */
    private final transient EventQueue nextInput = new EventQueue(256);

    private final transient EventQueue request = new EventQueue(256);

    private final EventWriter writer = new EventWriter();
    private final MatchedEncoder matchedOut = new MatchedEncoder();
    private final MatchedDecoder matchedIn = new MatchedDecoder();
    private final transient Event data = new Event();
    private final transient Event completion = EventWriter.encode(new IntervalEndedEncoder(), message -> {});

    /** The data's time, by which the venue goes. Nothing falls due on it, since intervals and timers go by the run's. */
    private final EngineClock dataClock = new EngineClock();

    private final SimulationLoop loop;
    private final BooleanSupplier isScheduledByTime;
    private final transient IntervalTracker intervals;
    private final transient EngineClock runClock;
    private final transient long roundTrip;

    /** Null under the earlier rules, by which the loop runs ahead of the engine, and takes each record as an instant of its own. */
    private final @Nullable SimulationSteps steps;

    /** How far engine time was ahead of the latest data. */
    private long lag;

    /** Whether the latest input was a timer, a command or the like, which comes some while after the latest data. */
    private boolean betweenData;

    /** When the latest request was sent, which a timer can put ahead of the data's time. */
    private long lastSent = Times.EARLIEST;

    private boolean afterBar;
    private boolean lockstep;
    private boolean stopped;

    /** Both are set by the opening. */
    private transient boolean hasStreams;

    private transient boolean hasOneSeriesOfBars;

    /** Whether {@link #match} has run ahead of the record that tells of it. */
    private transient boolean matchedAhead;

    private transient long watchedInstant = Times.NEVER;
    private transient long watchedSince;

    /** @param intervals is shown each record as it arrives, since a bar may be held for the others of its instant */
    PaperVenue(Config config, IntervalTracker intervals, EngineClock runClock, BooleanSupplier isScheduledByTime) {
        this.isScheduledByTime = isScheduledByTime;
        this.intervals = intervals;
        this.runClock = runClock;
        roundTrip = Times.plus(config.simulator().latency(), config.simulator().latency());
        loop = new SimulationLoop((input, time) -> waiting.add(input), dataClock, config, CostModels.CONFIGURED);
        steps = config.rules().has(Rules.Correction.PAPER_IN_BACKTEST_ORDER)
                ? new SimulationSteps(loop, dataClock)
                : null;
    }

    /**
     * Shows the venue market data. The caller journals that at once: by the note of {@link #noteOf} or, if the data is next
     * in line, by the data itself with {@link RecordFlags#MATCHED}.
     *
     * @return whether the data is next in line, with no report before it
     */
    boolean match(Event record) {
        settle();
        final boolean wasEmpty = waiting.isEmpty() && !holdsBars();
        show(record);
        matchedAhead = true;
        settle();
        return wasEmpty && !waiting.isEmpty() && waiting.peek().isMarketData();
    }

    /** Whether no report waits behind the data that is next in line. */
    boolean hasOnlyData() {
        return waiting.bytes() == waiting.peek().length() && nextDue() > dataClock.now();
    }

    boolean holdsBars() {
        return steps != null && steps.holdsBars();
    }

    /** Asked at every step: whether bars have waited so long for the others of their instant. */
    boolean hasHeldBarsFor(long grace, long ticks) {
        final long held = holdsBars() ? nextDue() : Times.NEVER;
        if (held != watchedInstant) {
            watchedInstant = held;
            watchedSince = ticks;
        }
        return held != Times.NEVER && ticks - watchedSince >= grace;
    }

    /** The data's time at which the venue next has something to deliver, if it is told that the time has come. */
    long nextDue() {
        return steps == null ? Times.NEVER : steps.nextDue();
    }

    /** The time by which every request that has been sent is answered. */
    long answeredBy() {
        return Times.plus(Math.max(dataClock.now(), lastSent), roundTrip);
    }

    /** The note which says that all the data up to a time has come. */
    Event noteOfCompletion(long time) {
        return noteOf(completion.time(time));
    }

    /** The note which says that the venue was shown a record. */
    Event noteOf(Event record) {
        writer.begin(matchedOut, record.length()).putRecord(record.buffer(), record.offset(), record.length());
        return writer.finish(matchedOut, 0);
    }

    /** A copy of the next input to sequence, or null. */
    @Nullable
    Event next() {
        settle();
        if (waiting.isEmpty()) {
            return null;
        }
        nextInput.add(waiting.peek());
        return nextInput.remove();
    }

    @Override
    public void onDecision(Event decision) {
        final long sent = sentAt(decision);
        lastSent = Math.max(lastSent, sent);
        request.add(decision);
        loop.onDecision(request.remove().time(sent));
        advanceThrough(sent);
    }

    void follow(Event event) {
        if ((event.isInput() && !isInherited(event)) || event.type() == MatchedDecoder.TEMPLATE_ID) {
            settle();
        }
        if (event.isMarketData()) {
            if (event.hasFlag(RecordFlags.MATCHED)) {
                onMatched(event);
                settle();
            }
            waiting.remove();
            lag = event.time() - event.sourceTime();
            afterBar = event.type() == BarDecoder.TEMPLATE_ID;
            betweenData = false;
        } else if (event.isReport()) {
            onReport(waiting.remove());
        } else {
            followOther(event);
        }
    }

    /** The {@code WorkInherited} record of a working order. The venue is of no more use after this. */
    Event handOver(long order) {
        return loop.handOver(order);
    }

    /** Takes a {@code PositionInherited} or a {@code WorkInherited} record. */
    void inherit(Event record, OrderStore orders) {
        loop.inherit(record, orders);
    }

    private void followOther(Event event) {
        switch (event.type()) {
            case TimerFiredDecoder.TEMPLATE_ID, NoticeDecoder.TEMPLATE_ID -> betweenData = true;
            case IntervalEndedDecoder.TEMPLATE_ID -> onIntervalEnded();
            case MarkedToMarketDecoder.TEMPLATE_ID -> betweenData = false;
            case PositionAdoptedDecoder.TEMPLATE_ID -> loop.adopt(event);
            case LiveOpenedDecoder.TEMPLATE_ID ->
                lockstep = event.as(new LiveOpenedDecoder()).lockstep() == Bool.TRUE;
            case StreamDefinedDecoder.TEMPLATE_ID -> define(StreamInfo.decode(event));
            case MatchedDecoder.TEMPLATE_ID ->
                onMatched(data.wrap(event.buffer(), event.as(matchedIn).limit() + MatchedDecoder.recordHeaderLength()));
            case StopDecoder.TEMPLATE_ID -> {
                stopped = true;
                advanceThrough(dataClock.now());
            }
            default -> {}
        }
    }

    /** The venue does no work among these records, since a later order may be linked to an earlier one. */
    private static boolean isInherited(Event input) {
        return input.type() >= TakeOverBeganDecoder.TEMPLATE_ID && input.type() < TakeOverCompletedDecoder.TEMPLATE_ID;
    }

    private void define(StreamInfo stream) {
        hasOneSeriesOfBars = !hasStreams && stream.contents().equals(EnumSet.of(StreamInfo.Content.BARS));
        hasStreams = true;
        loop.define(stream);
    }

    /** What a handler sends in answer leaves when the report came, which may be after the latest data. */
    private void onReport(Event report) {
        if (steps != null && !betweenData) {
            dataClock.now(Math.max(dataClock.now(), report.time()));
        }
    }

    /** An interval of resampled bars can end after its last data. */
    private void onIntervalEnded() {
        betweenData = isScheduledByTime.getAsBoolean();
        if (steps != null && !betweenData && runClock.intervalDue() != Times.NEVER) {
            dataClock.now(Math.max(dataClock.now(), runClock.intervalDue()));
        }
    }

    /**
     * Has the venue work until an input is waiting. It is called only between inputs, when the decisions of the last have all
     * been made, and a second call changes nothing. So a recovery, which calls it less often, comes to the same state.
     */
    private void settle() {
        while (steps != null && waiting.isEmpty() && steps.step(waiting)) {
            // Each step does its own work.
        }
    }

    private void onMatched(Event record) {
        if (!matchedAhead) {
            show(record);
        }
        matchedAhead = false;
    }

    private void show(Event record) {
        if (steps != null) {
            showInSteps(steps, record);
            return;
        }
        final long time = Math.max(dataClock.now(), record.sourceTime());
        loop.accept(record, time);
        dataClock.now(time);
        advanceThrough(time);
    }

    private void showInSteps(SimulationSteps venue, Event record) {
        if (!record.isMarketData()) {
            venue.completeThrough(record.time());
            return;
        }
        intervals.onData(record);
        venue.accept(record);
        // In lockstep the server says when an instant is complete, unless nothing but this bar can belong to it.
        if (record.type() == BarDecoder.TEMPLATE_ID
                && (lockstep ? hasOneSeriesOfBars : intervals.isComplete(record.sourceTime()))) {
            venue.completeThrough(record.sourceTime());
        }
    }

    /**
     * When a request was sent, by the data's time. One that a timer or a command sends while a bar is under way must not
     * fill at that bar's open. Ticks may be played slower than they happened, so among them the wall clock says nothing.
     */
    private long sentAt(Event decision) {
        final long now = dataClock.now();
        if (steps != null && lockstep) {
            return Math.max(now, decision.time());
        }
        return betweenData && (afterBar || lockstep) ? Math.max(now, decision.time() - lag) : now;
    }

    private void advanceThrough(long time) {
        if (steps != null && stopped) {
            steps.endData();
            steps.completeThrough(answeredBy());
        } else if (steps != null) {
            steps.deliverThrough(time);
        } else if (stopped) {
            loop.drain(Math.max(time, lastSent));
        } else {
            loop.advanceThrough(time);
        }
    }
}

package io.reprise.live.internal.engine;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.MarkedToMarketDecoder;
import io.reprise.codecs.MatchedDecoder;
import io.reprise.codecs.MatchedEncoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.config.Config;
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

    /** The data's time, by which the venue goes. Nothing falls due on it, since intervals and timers go by the run's. */
    private final EngineClock dataClock = new EngineClock();

    private final SimulationLoop loop;
    private final BooleanSupplier isScheduledByTime;

    /** How far engine time was ahead of the latest data. */
    private long lag;

    /** Whether the latest input was a timer, a command or the like, which comes some while after the latest data. */
    private boolean betweenData;

    /** When the latest request was sent, which a timer can put ahead of the data's time. */
    private long lastSent = Times.EARLIEST;

    private boolean afterBar;
    private boolean lockstep;
    private boolean stopped;

    /** Whether {@link #match} has run ahead of the record that tells of it. */
    private transient boolean matchedAhead;

    PaperVenue(Config config, BooleanSupplier isScheduledByTime) {
        this.isScheduledByTime = isScheduledByTime;
        loop = new SimulationLoop((input, time) -> waiting.add(input), dataClock, config, CostModels.CONFIGURED);
    }

    /**
     * Shows the venue market data. The caller journals that at once: by the note of {@link #noteOf} or, if the data is next
     * in line, by the data itself with {@link RecordFlags#MATCHED}.
     *
     * @return whether the data is next in line, with no report before it
     */
    boolean match(Event record) {
        final boolean wasEmpty = waiting.isEmpty();
        show(record);
        matchedAhead = true;
        return wasEmpty && waiting.peek().isMarketData();
    }

    /** Whether no report waits behind the data that is next in line. */
    boolean hasOnlyData() {
        return waiting.bytes() == waiting.peek().length();
    }

    /** The note which says that the venue was shown a record. */
    Event noteOf(Event record) {
        writer.begin(matchedOut, record.length()).putRecord(record.buffer(), record.offset(), record.length());
        return writer.finish(matchedOut, 0);
    }

    /** A copy of the next input to sequence, or null. */
    @Nullable
    Event next() {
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
        if (event.isMarketData()) {
            if (event.hasFlag(RecordFlags.MATCHED)) {
                onMatched(event);
            }
            waiting.remove();
            lag = event.time() - event.sourceTime();
            afterBar = event.type() == BarDecoder.TEMPLATE_ID;
            betweenData = false;
        } else if (event.isReport()) {
            waiting.remove();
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
            case IntervalEndedDecoder.TEMPLATE_ID -> betweenData = isScheduledByTime.getAsBoolean();
            case MarkedToMarketDecoder.TEMPLATE_ID -> betweenData = false;
            case PositionAdoptedDecoder.TEMPLATE_ID -> loop.adopt(event);
            case LiveOpenedDecoder.TEMPLATE_ID ->
                lockstep = event.as(new LiveOpenedDecoder()).lockstep() == Bool.TRUE;
            case StreamDefinedDecoder.TEMPLATE_ID -> loop.define(StreamInfo.decode(event));
            case MatchedDecoder.TEMPLATE_ID ->
                onMatched(data.wrap(event.buffer(), event.as(matchedIn).limit() + MatchedDecoder.recordHeaderLength()));
            case StopDecoder.TEMPLATE_ID -> {
                stopped = true;
                advanceThrough(dataClock.now());
            }
            default -> {}
        }
    }

    private void onMatched(Event record) {
        if (!matchedAhead) {
            show(record);
        }
        matchedAhead = false;
    }

    private void show(Event record) {
        final long time = Math.max(dataClock.now(), record.sourceTime());
        loop.accept(record, time);
        dataClock.now(time);
        advanceThrough(time);
    }

    /**
     * When a request was sent, by the data's time. One that a timer or a command sends while a bar is under way must not
     * fill at that bar's open. Ticks may be played slower than they happened, so among them the wall clock says nothing.
     */
    private long sentAt(Event decision) {
        final long now = dataClock.now();
        return betweenData && (afterBar || lockstep) ? Math.max(now, decision.time() - lag) : now;
    }

    private void advanceThrough(long time) {
        if (stopped) {
            loop.drain(Math.max(time, lastSent));
        } else {
            loop.advanceThrough(time);
        }
    }
}

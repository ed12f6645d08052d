package io.reprise.live.internal.engine;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.MatchedDecoder;
import io.reprise.codecs.MatchedEncoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.internal.SimulatedVenue;
import io.reprise.simulator.spi.CostModels;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The simulated venue of a paper run. It changes only by following the run's records, so recovery rebuilds it: a {@code
 * Matched} note or a decision adds to the inputs that it has waiting, and each such input, once journaled, is taken off.
 */
final class PaperVenue {
    private final EventQueue waiting = new EventQueue(1024);
    private final EventQueue inHand = new EventQueue(256);
    private final EventQueue restamped = new EventQueue(256);
    private final EventWriter writer = new EventWriter();
    private final MatchedEncoder matchedOut = new MatchedEncoder();
    private final MatchedDecoder matchedIn = new MatchedDecoder();
    private final Event data = new Event();
    private final SimulatedVenue venue;
    private final long latency;
    private final BooleanSupplier intervalsByClock;

    /** The venue goes by the data's time. */
    private long now;

    /** How far engine time was ahead of the latest data. */
    private long lag;

    /** Whether the input in hand came by the clock, some while after the latest data. */
    private boolean betweenData;

    private boolean afterBar;
    private boolean lockstep;
    private boolean stopped;

    PaperVenue(Config config, BooleanSupplier intervalsByClock) {
        this.intervalsByClock = intervalsByClock;
        venue = new SimulatedVenue(config, CostModels.CONFIGURED);
        latency = config.simulator().latency();
    }

    /** The note that, once journaled, shows the venue a record. */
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
        inHand.add(waiting.peek());
        return inHand.remove();
    }

    void follow(Event event) {
        if (event.isMarketData()) {
            waiting.remove();
            lag = event.time() - event.sourceTime();
            afterBar = event.type() == BarDecoder.TEMPLATE_ID;
            betweenData = false;
        } else if (event.isReport()) {
            waiting.remove();
        } else if (event.isDecision()) {
            final long sent = timeOf(event);
            restamped.add(event);
            venue.onDecision(restamped.remove().time(sent));
            collect(sent);
        } else if (event.type() == TimerFiredDecoder.TEMPLATE_ID || event.type() == NoticeDecoder.TEMPLATE_ID) {
            betweenData = true;
        } else if (event.type() == IntervalEndedDecoder.TEMPLATE_ID) {
            betweenData = intervalsByClock.getAsBoolean();
        } else if (event.type() == LiveOpenedDecoder.TEMPLATE_ID) {
            lockstep = event.as(new LiveOpenedDecoder()).lockstep() == Bool.TRUE;
        } else if (event.type() == MatchedDecoder.TEMPLATE_ID) {
            data.wrap(event.buffer(), event.as(matchedIn).limit() + MatchedDecoder.recordHeaderLength());
            now = Math.max(now, data.sourceTime());
            venue.onMarketData(data);
            collect(now);
            waiting.add(data);
        } else if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            venue.define(StreamInfo.decode(event));
        } else if (event.type() == StopDecoder.TEMPLATE_ID) {
            stopped = true;
            venue.endData();
            collect(now);
        }
    }

    /**
     * When a request was sent, by the data's time. One that a timer or a command sends while a bar is under way must not
     * fill at that bar's open. Ticks may be played slower than they happened, so among them the wall clock says nothing.
     */
    private long timeOf(Event decision) {
        return betweenData && (afterBar || lockstep) ? Math.max(now, decision.time() - lag) : now;
    }

    /** After the stop no data will move the time on, so what is in flight lands at once. */
    private void collect(long time) {
        final long through = stopped ? Times.plus(Times.plus(time, latency), latency) : time;
        for (Event report = venue.poll(through); report != null; report = venue.poll(through)) {
            waiting.add(report);
        }
    }
}

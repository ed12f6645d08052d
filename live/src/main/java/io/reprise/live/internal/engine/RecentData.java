package io.reprise.live.internal.engine;

import io.reprise.codecs.Bool;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderBook;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Shows a successor its predecessor's latest market data, as history, at the engine times that it had. */
final class RecentData {
    /** The streams whose changes of depth mean something, since the data has had a whole book. */
    private final BitSet hasBook = new BitSet();

    private final RunState old;
    private final RunState run;
    private final int[] streams;

    /** @param streams by the predecessor's id of a stream, the successor's or -1 */
    RecentData(RunState old, RunState run, int[] streams) {
        this.old = old;
        this.run = run;
        this.streams = IntStream.range(0, streams.length)
                .map(id -> streams[id] >= 0
                                && isAlike(old.streams().get(id), run.streams().get(streams[id]))
                        ? streams[id]
                        : -1)
                .toArray();
    }

    /**
     * Stops early if the successor fails or ends.
     *
     * @param end the time of the predecessor's last record
     */
    void feed(Cursor records, InputSequencer inputs, long end) {
        final EventQueue copy = new EventQueue(256);
        long latest = Times.EARLIEST;
        for (Event event = records.next(); event != null && isGoingOn(); event = records.next()) {
            if (event.type() == RunOpenedDecoder.TEMPLATE_ID) {
                hasBook.set(0, streams.length);
            } else if (event.isMarketData() && streams[event.stream()] >= 0 && isUsable(event)) {
                latest = Math.max(latest, event.sourceTime());
                advanceTo(event.time());
                copy.add(event);
                inputs.onData(copy.remove().stream(streams[event.stream()]));
            }
        }
        advanceTo(end);
        // The platform goes on with changes to the book that the predecessor had.
        for (int id = hasBook.nextClearBit(0); id < streams.length && isGoingOn(); id = hasBook.nextClearBit(id + 1)) {
            if (streams[id] >= 0 && old.streams().get(id).has(StreamInfo.Content.DEPTH)) {
                inputs.onData(book(
                                old.processor().ledger().account().position(id),
                                streams[id],
                                latest == Times.EARLIEST ? end : latest)
                        .time(end));
            }
        }
    }

    /** A timer that is due fires once, as after an outage, so a fast timer does not make a long history slow. */
    private void advanceTo(long time) {
        final EngineClock clock = run.clock();
        while (run.processor().isScheduledByTime() && clock.intervalDue() < time && isGoingOn()) {
            run.sequencer().endInterval(clock.intervalDue());
        }
        while (clock.timerDue() < time && isGoingOn()) {
            run.sequencer().fireTimer(time);
        }
    }

    private boolean isGoingOn() {
        return run.clock().endRequested() == null;
    }

    private boolean isUsable(Event data) {
        if (data.type() != DepthDecoder.TEMPLATE_ID) {
            return true;
        }
        if (data.as(new DepthDecoder()).snapshot() == Bool.TRUE) {
            hasBook.set(data.stream());
        }
        return hasBook.get(data.stream());
    }

    private static Event book(Position position, int stream, long time) {
        final Precision precision = position.terms().precision();
        final OrderBook book = position.book();
        final int bids = Math.min(book.bids().depth(), Short.MAX_VALUE);
        final int levels = bids + Math.min(book.asks().depth(), Short.MAX_VALUE);
        final EventWriter writer = new EventWriter();
        final DepthEncoder out = writer.begin(new DepthEncoder(), levels * DepthEncoder.LevelsEncoder.sbeBlockLength());
        final DepthEncoder.LevelsEncoder level =
                out.stream(stream).sourceTime(time).snapshot(Bool.TRUE).levelsCount(levels);
        for (int i = 0; i < levels; i++) {
            final PriceLadder side = i < bids ? book.bids() : book.asks();
            final int index = i < bids ? i : i - bids;
            level.next().side(i < bids ? SideCode.BUY : SideCode.SELL);
            precision.price().put(level.price(), side.price(index));
            precision
                    .quantity()
                    .put(level.size(), side.size(index) == PriceLadder.UNLIMITED ? Decimals.NONE : side.size(index));
        }
        return writer.finish(out, time);
    }

    private static boolean isAlike(StreamInfo was, StreamInfo is) {
        return is.contents().containsAll(was.contents())
                && is.interval() == was.interval()
                && is.columns().equals(was.columns());
    }
}

package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.api.Strategy;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.MarkedToMarketEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PrepareEncoder;
import io.reprise.codecs.StartEncoder;
import io.reprise.codecs.TimerFiredEncoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.codecs.WarningEncoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.RunHeader;
import java.util.function.Consumer;
import org.agrona.sbe.MessageEncoderFlyweight;

/**
 * Puts a run's records in one order. Each gets the next sequence number and an engine time that never goes back, and is
 * in the log before anything acts on it. It belongs to the engine thread.
 */
public final class Sequencer {
    /** So many records from one input may come from a recursion without end. */
    private static final int MANY_OUTPUTS = 1_000;

    /** This many of the smallest frames take more of the stack than appending a record does. */
    private static final int FRAMES_TO_APPEND = 1_000;

    private final EventWriter writer = new EventWriter();
    private final transient Event intervalEnded =
            writer.finish(writer.begin(new IntervalEndedEncoder()), 0).copy();
    private final MarkedToMarketEncoder marked = new MarkedToMarketEncoder();
    private final TimerFiredEncoder timerFired = new TimerFiredEncoder();
    private final Digest digest = new Digest();
    private final RunHeader header;
    private final Processor processor;

    private final EngineClock clock;
    private final transient Venue venue;
    private final transient Consumer<String> warnings;
    private EventLog log;
    private transient long sequence;

    public Sequencer(RunHeader header, Strategy strategy, EventLog log, Venue venue, Consumer<String> warnings) {
        this.header = header;
        this.log = log;
        this.venue = venue;
        this.warnings = warnings;
        processor = new Processor(header, strategy, this::onOutput);
        clock = processor.view().clock();
    }

    public Processor processor() {
        return processor;
    }

    public void logTo(EventLog next) {
        log = next;
    }

    /** The number of the latest record. */
    public long sequence() {
        return sequence;
    }

    public String digest() {
        return digest.hex();
    }

    /** The digest itself, as a root of a snapshot. */
    public Digest runningDigest() {
        return digest;
    }

    /** Stamps an input in place, logs it, and runs the processor on it. Any flags that it came with are cleared. */
    public void input(Event event, long time) {
        input(event, time, RecordFlags.NONE);
    }

    /**
     * As {@link #input(Event, long)}, with these flags. If they say that it ends its interval, the caller's next call is
     * {@link #endIntervalOfInput}.
     */
    public void input(Event event, long time, int flags) {
        append(event.time(Math.max(clock.now(), time)).flags(flags));
        processor.onRecord(event);
        StrategyGate.pass();
    }

    /** Ends the interval that the latest input was flagged as ending. That takes no record. */
    public void endIntervalOfInput() {
        processor.endIntervalOfInput();
        StrategyGate.pass();
    }

    /** Takes an input of the run's own journal again, with the number, the time and the flags that it has there. */
    public void replay(Event recorded) {
        sequence = recorded.sequence() - 1;
        append(recorded);
        processor.onInput(recorded);
        StrategyGate.pass();
    }

    /** As {@link #input(Event, long)}, for an input that has no time of its own. */
    public void input(Event event) {
        input(event, clock.now());
    }

    public void open(long time) {
        input(header.encode(time), time);
    }

    /** Runs {@code onStart}. The streams that were supplied are defined before this, and those it connects after. */
    public void start() {
        input(writer.begin(new StartEncoder()), clock.now());
    }

    public void prepare() {
        input(writer.begin(new PrepareEncoder()), clock.now());
    }

    public void endInterval(long time) {

        append(intervalEnded.time(Math.max(clock.now(), time)));
        processor.onIntervalEnded(intervalEnded);
        StrategyGate.pass();
    }

    public void mark(long time) {
        input(writer.begin(marked), time);
    }

    /** Does whichever is due first. An interval's end marks the account too. */
    public void endIntervalOrMark(long time) {
        if (clock.markDue() < clock.intervalDue()) {
            mark(time);
        } else {
            endInterval(time);
        }
    }

    /** Fires the timer that is due first. */
    public void fireTimer(long time) {
        input(writer.begin(timerFired).timer(processor.nextTimerId()), time);
    }

    /** Runs {@code onEnd}. */
    public void stop(EndType endType) {
        input(ControlEvents.stop(endType));
    }

    /** Journals a warning of the runner's own. */
    public void warn(String text) {
        onOutput(writer.finish(
                writer.begin(new WarningEncoder(), EventWriter.room(text)).text(text), clock.now()));
    }

    /** Journals a note of the runner's own. */
    public void note(Event note) {
        append(note.time(clock.now()));
    }

    /** Passes on a recorded decision as if the processor had just made it, for a reader that does not run the strategy. */
    public void passOn(Event decision) {
        digest.add(decision);
        venue.onDecision(decision);
    }

    /** Numbers the next record after this one. Recovery needs it, because it does not make every recorded note again. */
    public void resumeAfter(long recorded) {
        sequence = recorded;
    }

    /** For when there is no input: hashes the decisions so far, so that a later order does not wait for that. */
    public void onIdle() {
        digest.hashPending();
    }

    /** Writes the record that marks the journal as whole. */
    public void close(EndType endType) {
        note(ControlEvents.closed(endType, digest()));
    }

    private void input(MessageEncoderFlyweight message, long time) {
        input(writer.finish(message, time), time);
    }

    private void onOutput(Event event) {
        if (sequence - clock.input() > MANY_OUTPUTS && header.mode() != ModeCode.BACKTEST) {
            requireStack(FRAMES_TO_APPEND);
        }
        append(event);
        if (event.isDecision()) {
            passOn(event);
        } else if (event.type() == WarningDecoder.TEMPLATE_ID) {
            warnings.accept(event.as(new WarningDecoder()).text());
        }
    }

    /** Has the stack overflow here, and not half-way through a record, after which the journal could take no cancel. */
    private static void requireStack(int frames) {
        if (frames > 0) {
            requireStack(frames - 1);
        }
    }

    private void append(Event event) {

        try {
            log.append(event.sequence(++sequence));
        } catch (JournalException e) {
            // A strategy may catch it, so it is thrown again for every later record.
            log = later -> {
                throw e;
            };
            throw e;
        }
    }
}

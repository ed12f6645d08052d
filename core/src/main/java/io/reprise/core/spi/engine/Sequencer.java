package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.api.Strategy;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.PrepareEncoder;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.codecs.StartEncoder;
import io.reprise.codecs.StopEncoder;
import io.reprise.codecs.TimerFiredEncoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.codecs.WarningEncoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import java.util.function.Consumer;
import org.agrona.sbe.MessageEncoderFlyweight;

/**
 * Puts a run's records in one order. Each gets the next sequence number and an engine time that never goes back, and is
 * in the log before anything acts on it. It belongs to the engine thread.
 */
public final class Sequencer {
    private final EventWriter writer = new EventWriter();
    private final Event intervalEnded =
            writer.finish(writer.begin(new IntervalEndedEncoder()), 0).copy();
    private final TimerFiredEncoder timerFired = new TimerFiredEncoder();
    private final Digest digest = new Digest();
    private final RunHeader header;
    private final Processor processor;

    private final Venue venue;
    private final Consumer<String> warnings;
    private EventLog log;
    private long sequence;
    private long now = Times.DAWN;

    public Sequencer(RunHeader header, Strategy strategy, EventLog log, Venue venue, Consumer<String> warnings) {
        this.header = header;
        this.log = log;
        this.venue = venue;
        this.warnings = warnings;
        processor = new Processor(header, strategy, this::onOutput);
    }

    public Processor processor() {
        return processor;
    }

    /** Later records go here. */
    public void logTo(EventLog next) {
        log = next;
    }

    public long now() {
        return now;
    }

    /** The number of the latest record. */
    public long sequence() {
        return sequence;
    }

    public String digest() {
        return digest.hex();
    }

    /** Stamps an input in place, logs it, and runs the processor on it. */
    public void input(Event event, long time) {
        now = Math.max(now, time);
        append(event.time(now));
        processor.onInput(event);
    }

    public void open(long time) {
        input(header.encode(time), time);
    }

    /** Runs {@code onStart}. The streams that were supplied are defined before this, and those it connects after. */
    public void start() {
        input(writer.begin(new StartEncoder()), now);
    }

    public void prepare() {
        input(writer.begin(new PrepareEncoder()), now);
    }

    public void endInterval(long time) {
        now = Math.max(now, time);
        append(intervalEnded.time(now));
        processor.onIntervalEnded(intervalEnded);
    }

    /** Fires the timer that is due first. */
    public void fireTimer(long time) {
        input(writer.begin(timerFired).timer(processor.context().timers().nextId()), time);
    }

    /** Runs {@code onEnd}. */
    public void stop(EndType endType) {
        input(writer.begin(new StopEncoder()).endType(EnumCodes.END.encode(endType)), now);
    }

    /** Journals a warning of the runner's own. */
    public void warn(String text) {
        onOutput(writer.finish(
                writer.begin(new WarningEncoder(), EventWriter.room(text)).text(text), now));
    }

    /** Journals a note of the runner's own. */
    public void note(Event note) {
        append(note.time(now));
    }

    /** For recovery, which does not make every recorded note again: numbers the next record after this one. */
    public void resumeAfter(long recorded) {
        sequence = recorded;
    }

    /** Does now what an order would otherwise have to do on its way out. For when there is no input. */
    public void getReady() {
        digest.absorb();
    }

    /** Writes the record that marks the journal as whole. */
    public void close(EndType endType) {
        final String hex = digest();
        append(writer.finish(
                writer.begin(new RunClosedEncoder(), EventWriter.room(hex))
                        .endType(EnumCodes.END.encode(endType))
                        .digest(hex),
                now));
    }

    private void input(MessageEncoderFlyweight message, long time) {
        input(writer.finish(message, time), time);
    }

    private void onOutput(Event event) {
        append(event);
        if (event.isDecision()) {
            digest.add(event);
            venue.onDecision(event);
        } else if (event.type() == WarningDecoder.TEMPLATE_ID) {
            warnings.accept(event.as(new WarningDecoder()).text());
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

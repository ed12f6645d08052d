package io.reprise.core.internal.dispatch;

import io.reprise.codecs.FailureEncoder;
import io.reprise.codecs.FailureTraceEncoder;
import io.reprise.codecs.LogEncoder;
import io.reprise.codecs.WarningEncoder;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** The one way out of the processor: every decision and note is encoded and emitted here. */
public final class Outbox {
    /** More decisions than this at one instant can only be handlers that answer each other for ever. */
    private static final int MAX_DECISIONS_AT_ONCE = 1_000_000;

    private static final int MAX_TEXT_LENGTH = 64_000;

    private final EventWriter writer = new EventWriter();
    private final LogEncoder log = new LogEncoder();
    private final EventLog output;
    private final EngineClock clock;

    private long lastDecisionTime = Times.EARLIEST;
    private int decisionsAtOnce;

    /** Whether {@code validateCommand} is running. */
    transient boolean validating;

    Outbox(EventLog output, EngineClock clock) {
        this.output = output;
        this.clock = clock;
    }

    /** What every message is begun with. A thread that has been shut out of the run gets no further than this. */
    public EventWriter writer() {
        StrategyGate.pass();
        return writer;
    }

    /** A text of more than 64,000 characters is cut. */
    public void log(@Nullable String text) {
        final String line = cut(String.valueOf(text));
        note(writer().begin(log, EventWriter.room(line)).text(line));
    }

    public void warn(@Nullable String text) {
        final String line = cut(String.valueOf(text));
        note(writer().begin(new WarningEncoder(), EventWriter.room(line)).text(line));
    }

    /** Throws if the strategy may make no decision now. */
    public void requireDeciding() {
        StrategyGate.pass();
        if (validating) {
            throw new IllegalStateException("validateCommand may not trade, set a timer or exit; do that in onCommand");
        }
    }

    /** Emits the message that was begun with {@link #writer()}. */
    public Event note(MessageEncoderFlyweight message) {
        final Event event = writer.finish(message, clock.now());
        output.append(event);
        return event;
    }

    /** As {@link #note}, but throws first if handlers are answering each other without end. */
    public Event decide(MessageEncoderFlyweight message) {
        requireDeciding();
        final long now = clock.now();
        decisionsAtOnce = now == lastDecisionTime ? decisionsAtOnce + 1 : 1;
        lastDecisionTime = now;
        if (decisionsAtOnce > MAX_DECISIONS_AT_ONCE) {
            throw new IllegalStateException("over " + MAX_DECISIONS_AT_ONCE
                    + " decisions at one instant; does a handler answer each rejection, fill or timer with another?");
        }
        return note(message);
    }

    void failure(Throwable fault, boolean fatal) {
        final StringWriter trace = new StringWriter();
        fault.printStackTrace(new PrintWriter(trace));
        final String text = cut(trace.toString());
        note(writer().begin(new FailureTraceEncoder(), EventWriter.room(text)).text(text));
        final String type = fault.getClass().getName();
        note(writer.begin(new FailureEncoder(), EventWriter.room(type))
                .fatal(EnumCodes.of(fatal))
                .exception(type));
    }

    private static String cut(String text) {
        return text.length() <= MAX_TEXT_LENGTH ? text : text.substring(0, MAX_TEXT_LENGTH) + "...";
    }
}

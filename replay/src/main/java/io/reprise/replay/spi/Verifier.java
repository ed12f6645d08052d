package io.reprise.replay.spi;

import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.FailureTraceDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.journal.spi.KnownInputs;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a journal's inputs to a processor, one at a time, and compares the decisions that it makes with the recorded
 * ones. Replay and recovery both use it. The processor's output must be sent to {@link #append}.
 */
public final class Verifier implements EventLog {
    /** Runs the processor, and hears how it compares. The records are valid only during each call. */
    public interface Subject {
        void onInput(Event input);

        /** A note of the journal's. Notes are not compared. */
        default void onNote(Event recorded) {}

        default void onMatch(Event decision) {}

        /**
         * The decisions differ, or one side has none. It is called at most once.
         *
         * @return whether to go on through the journal's inputs, with nothing more compared
         */
        boolean onDifference(@Nullable Event recorded, @Nullable Event made);
    }

    private final EventQueue made = new EventQueue(1024);
    private final Cursor journal;

    private @Nullable Event upcoming;
    private long sequence;
    private boolean finished;
    private boolean comparing = true;

    /** @param opening the journal's first record, which has just been read from it */
    public Verifier(Event opening, Cursor journal) {
        this.journal = journal;
        upcoming = KnownInputs.require(opening);
        sequence = opening.sequence();
    }

    /** Keeps the processor's decisions until they are compared, with the notes that must precede some in a journal. */
    @Override
    public void append(Event output) {
        if (comparing
                && (output.isDecision()
                        || output.type() == DenialTextDecoder.TEMPLATE_ID
                        || output.type() == FailureTraceDecoder.TEMPLATE_ID)) {
            made.add(output);
        }
    }

    /**
     * Has the subject handle the next input, and checks the records that follow it. False if no more can follow.
     *
     * @throws BadInputException if only a later release knows that input
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean step(Subject subject) {
        if (upcoming == null) {
            return false;
        }
        subject.onInput(KnownInputs.require(upcoming));
        Event next = read();
        for (; next != null && !next.isInput(); next = read()) {
            if (!next.isDecision()) {
                finished |= next.type() == RunClosedDecoder.TEMPLATE_ID;
                subject.onNote(next);
            } else if (comparing && !compare(next, nextDecision(), subject)) {
                return false;
            }
        }
        // Storing a reference costs a write barrier, and a reader nearly always gives the same view.
        if (upcoming != next) {
            upcoming = next;
        }
        // A crash may have kept the last input's decisions from an unfinished journal, and that is no difference.
        final Event extra = comparing && (next != null || finished) ? nextDecision() : null;
        return (extra == null || compare(null, extra, subject)) && upcoming != null;
    }

    /** The input that the next step handles, valid until then; or null. */
    public @Nullable Event upcoming() {
        return upcoming;
    }

    /** The number of the latest record that has been read. */
    public long sequence() {
        return sequence;
    }

    /** Whether the journal's end record has been read. */
    public boolean isFinished() {
        return finished;
    }

    /** After the last step: hands over what the last input caused, but an unfinished journal lacks. */
    public void drainUnjournaled(EventLog log) {
        while (!made.isEmpty()) {
            log.append(made.remove().sequence(++sequence));
        }
    }

    private @Nullable Event read() {
        final Event record = journal.next();
        if (record != null) {
            sequence = record.sequence();
        }
        return record;
    }

    private @Nullable Event nextDecision() {
        while (!made.isEmpty()) {
            final Event output = made.remove();
            if (output.isDecision()) {
                return output;
            }
        }
        return null;
    }

    /** Says whether to go on. */
    private boolean compare(@Nullable Event recorded, @Nullable Event decision, Subject subject) {
        if (recorded != null && decision != null && Digest.same(recorded, decision)) {
            subject.onMatch(decision);
            return true;
        }
        comparing = false;
        final boolean goOn = subject.onDifference(recorded, decision);
        upcoming = goOn ? upcoming : null;
        return goOn;
    }
}

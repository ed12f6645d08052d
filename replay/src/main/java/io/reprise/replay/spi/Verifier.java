package io.reprise.replay.spi;

import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.FailureTraceDecoder;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.KnownInputs;
import io.reprise.journal.spi.Snapshot;
import java.util.stream.Stream;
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

        /** Lays a saved state over the one that the opening records made. */
        default void onSnapshot(Snapshot snapshot) {
            throw new UnsupportedOperationException();
        }

        default void onMatch(Event decision) {}

        /**
         * The decisions differ, or one side has none. It is called at most once.
         *
         * @return whether to go on through the journal's inputs, with nothing more compared
         */
        boolean onDifference(@Nullable Event recorded, @Nullable Event made);
    }

    private final EventQueue made = new EventQueue(1024);
    private final JournalCursor journal;
    private final long abandonedInput;

    private @Nullable Event upcoming;
    private long sequence;
    private boolean finished;
    private boolean comparing = true;
    private @Nullable StrategyException abandonment;

    /** @param opening the journal's first record, which has just been read from it */
    public Verifier(Event opening, JournalCursor journal) {
        this.journal = journal;
        abandonedInput = journal.abandonedInput();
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
    public boolean step(Subject subject) {
        if (upcoming == null) {
            return false;
        }
        if (upcoming.sequence() == abandonedInput) {
            skipRest(upcoming.time());
            return false;
        }
        subject.onInput(KnownInputs.require(upcoming));
        return readToNextInput(subject);
    }

    /** How the run failed, once the steps have stopped before an input from which its strategy never returned. */
    public @Nullable StrategyException abandonment() {
        return abandonment;
    }

    /**
     * Handles the opening records up to {@code Prepare}. If the journal led to one of these snapshots, it then goes on from
     * the first such, without reading what lies between.
     */
    public void begin(Subject subject, Stream<Snapshot> candidates) {
        while (upcoming != null && upcoming.type() != PrepareDecoder.TEMPLATE_ID) {
            step(subject);
        }
        if (upcoming == null || !comparing) {
            return;
        }
        final Event prepare = upcoming.copy();
        upcoming = prepare;
        candidates
                .filter(snapshot -> journal.skipTo(snapshot.mark()))
                .findFirst()
                .ifPresent(snapshot -> {
                    subject.onInput(prepare);
                    made.clear();
                    subject.onSnapshot(snapshot);
                    sequence = snapshot.sequence();
                    readToNextInput(subject);
                });
    }

    /** As {@link #step}, for a journal that is being written: when no input is waiting, it looks for more records. */
    public boolean follow(Subject subject) {
        return upcoming != null ? step(subject) : readToNextInput(subject);
    }

    /** Whether every decision that the processor has made has been found in the journal. */
    public boolean isSettled() {
        while (!made.isEmpty() && !made.peek().isDecision()) {
            made.remove();
        }
        return made.isEmpty();
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean readToNextInput(Subject subject) {
        Event next = read();
        for (; next != null && !next.isInput(); next = read()) {
            if (!check(next, subject)) {
                return false;
            }
        }
        // Storing a reference costs a write barrier, and a reader nearly always gives the same view.
        if (upcoming != next) {
            upcoming = next;
        }
        // A crash may have kept the last input's decisions from an unfinished journal, and that is no difference.
        return ((next == null && !finished) || hasNoExtraDecision(subject)) && upcoming != null;
    }

    /** Reads to the journal's end with no strategy run. The last trace there begins with why the strategy was abandoned. */
    private void skipRest(long time) {
        String reason = "it did not return";
        for (Event next = read(); next != null; next = read()) {
            finished |= next.type() == RunClosedDecoder.TEMPLATE_ID;
            if (next.type() == FailureTraceDecoder.TEMPLATE_ID) {
                reason = next.as(new FailureTraceDecoder())
                        .text()
                        .lines()
                        .findFirst()
                        .orElse(reason);
            }
        }
        upcoming = null;
        abandonment = new StrategyException(abandonedInput, Times.instant(time), new StrategyAbandoned(reason));
    }

    /** Takes a recorded decision or note, and says whether to go on. */
    private boolean check(Event recorded, Subject subject) {
        if (recorded.isDecision()) {
            return !comparing || compare(recorded, nextDecision(), subject);
        }
        finished |= recorded.type() == RunClosedDecoder.TEMPLATE_ID;
        subject.onNote(recorded);
        return true;
    }

    /** A decision that is left over is a difference. Says whether to go on. */
    private boolean hasNoExtraDecision(Subject subject) {
        final Event extra = comparing ? nextDecision() : null;
        return extra == null || compare(null, extra, subject);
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

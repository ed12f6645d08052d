package io.reprise.live.internal.engine;

import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.Verifier;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Rebuilds a live run from its journal, with nothing sent to the venue, and checks that it decides as it did. */
final class Recovery implements Verifier.Subject {
    private final Verifier verifier;
    private final RunState run;

    /** Takes the place of a strategy's exception, and has no trace to show. */
    private static final class Diverged extends RuntimeException {
        private static final long serialVersionUID = 1;

        Diverged(long sequence) {
            super(
                    "its replay diverged from the journal at record " + sequence
                            + ", so the run does not trade; `replay`"
                            + " shows the difference, and a new run with --adopt can take over the position",
                    null,
                    false,
                    false);
        }

        @Override
        @SuppressWarnings("OverrideThrowableToString")
        public String toString() {
            return String.valueOf(getMessage());
        }
    }

    private Recovery(Verifier verifier, RunState run) {
        this.verifier = verifier;
        this.run = run;
    }

    /**
     * Decisions that the last input caused, but that the crash kept from the journal, are journaled now.
     *
     * @return the run, ready to go on; or null if it had finished
     * @throws StrategyException if the replay diverges, in which case the journal is left as it was
     * @throws CancellationException if it is abandoned, which also leaves the journal so
     */
    static @Nullable RunState recover(
            Cursor journal, StrategyCode code, LiveEnvironment environment, BooleanSupplier abandoned) {
        final Recovery recovery = replay(journal, code, environment, abandoned);
        if (recovery.isFinished()) {
            return null;
        }
        recovery.resume(environment.journal());
        return recovery.run;
    }

    /**
     * Rebuilds the run, finished or not, and changes no file. A take-over reads its predecessor with this.
     *
     * @throws StrategyException if the replay diverges
     */
    static Recovery replay(Cursor journal, StrategyCode code, LiveEnvironment environment) {
        return replay(journal, code, environment, () -> false);
    }

    private static Recovery replay(
            Cursor journal, StrategyCode code, LiveEnvironment environment, BooleanSupplier abandoned) {
        final Event opening = journal.next();
        if (opening == null || opening.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw new JournalException("the journal has no opening record", 0, null);
        }
        final Verifier verifier = new Verifier(opening, journal);
        final RunState run = new RunState(RunHeader.decode(opening), code.newInstance(), environment, verifier);
        final Recovery recovery = new Recovery(verifier, run);
        while (verifier.step(recovery)) {
            if (abandoned.getAsBoolean()) {
                throw new CancellationException();
            }
        }
        return recovery;
    }

    RunState run() {
        return run;
    }

    boolean isFinished() {
        return verifier.isFinished();
    }

    /** @param journal the environment's */
    void resume(RunJournal journal) {
        journal.resumeAfter(verifier.sequence());
        verifier.drainUnjournaled(journal);
        run.sequencer().resumeAfter(verifier.sequence());
        run.startJournaling();
    }

    @Override
    public void onInput(Event input) {
        run.sequencer().replay(input);
    }

    @Override
    public void onNote(Event recorded) {
        run.follow(recorded);
    }

    @Override
    public boolean onDifference(@Nullable Event recorded, @Nullable Event made) {
        final EngineClock clock = run.clock();
        throw new StrategyException(clock.input(), Times.instant(clock.now()), new Diverged(verifier.sequence()));
    }
}

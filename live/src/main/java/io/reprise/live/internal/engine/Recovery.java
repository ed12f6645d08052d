package io.reprise.live.internal.engine;

import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.FailureTraceDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.StrategyCode;
import org.jspecify.annotations.Nullable;

/** Rebuilds a run from its journal, with nothing leaving, and checks that the strategy decides as it did. */
public final class Recovery {
    private Recovery() {}

    /** Stands where a strategy's exception would, and has no trace to show. */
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

    /**
     * Decisions that the last input caused, but that the crash kept from the journal, are journaled now.
     *
     * @return the run, ready to go on; or null if it had finished
     * @throws StrategyException if the replay diverges, in which case the journal is left as it was
     */
    public static @Nullable RunState recover(Cursor journal, StrategyCode code, LiveEnvironment environment) {
        Event event = journal.next();
        if (event == null || event.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw new JournalException("the journal has no opening record", 0, null);
        }
        final RunState run = new RunState(RunHeader.decode(event), code.newInstance(), environment);
        final Sequencer sequencer = run.sequencer();
        long last = 0;
        for (; event != null; event = journal.next()) {
            last = event.sequence();
            if (event.isInput()) {
                require(nextDecision(run) == null, run, last);
                sequencer.resumeAfter(last - 1);
                sequencer.input(event, event.time());
            } else if (event.isDecision()) {
                final Event made = nextDecision(run);
                require(made != null && Digest.same(event, made), run, last);
            } else if (event.type() == RunClosedDecoder.TEMPLATE_ID) {
                return null;
            } else {
                run.follow(event);
            }
        }
        environment.journal().resumeAfter(last);
        sequencer.resumeAfter(appendMissing(run, last, environment.journal()));
        run.goOn();
        return run;
    }

    private static @Nullable Event nextDecision(RunState run) {
        while (!run.held().isEmpty()) {
            final Event made = run.held().remove();
            if (made.isDecision()) {
                return made;
            }
        }
        return null;
    }

    /** Notes are left out, as they may be there already, but for those that explain a decision. */
    private static long appendMissing(RunState run, long recorded, RunJournal journal) {
        long sequence = recorded;
        while (!run.held().isEmpty()) {
            final Event made = run.held().remove();
            if (made.isDecision()
                    || made.type() == DenialTextDecoder.TEMPLATE_ID
                    || made.type() == FailureTraceDecoder.TEMPLATE_ID) {
                journal.append(made.sequence(++sequence));
            }
        }
        return sequence;
    }

    private static void require(boolean same, RunState run, long sequence) {
        if (!same) {
            throw new StrategyException(
                    run.context().outbox().input(),
                    Times.instant(run.sequencer().now()),
                    new Diverged(sequence));
        }
    }
}

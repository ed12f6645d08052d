package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.spi.Verifier;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a live run's state from its journal, and checks that the run decides as it did. It sends nothing and writes
 * nothing. Each method that handles records throws {@link StrategyException} at the first difference.
 */
public final class RunReplay implements Verifier.Subject {
    private final Verifier verifier;
    private final RunState run;
    private long from;
    private @Nullable ObjectGraph processorGraph;

    /** Takes the place of a strategy's exception, and has no trace to show. */
    private static final class Diverged extends RuntimeException {
        private static final long serialVersionUID = 1;

        Diverged(long sequence) {
            super(
                    "its replay diverged from the journal at record " + sequence + ", so the run does not trade;"
                            + " `replay` shows the difference, and a new run with --take-over can go on with its"
                            + " positions and orders",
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

    /** @param journal one from which nothing has been read yet */
    public RunReplay(JournalCursor journal, Strategy strategy) {
        final Event opening = journal.next();
        if (opening == null || opening.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw new JournalException("the journal has no opening record", 0, null);
        }
        verifier = new Verifier(opening, journal);
        run = new RunState(RunHeader.decode(opening), strategy, verifier);
    }

    public RunState run() {
        return run;
    }

    public Verifier verifier() {
        return verifier;
    }

    /** The sequence number of the snapshot that it began at or tried to, or 0 for the journal's start. */
    public long from() {
        return from;
    }

    /**
     * Handles the opening records, and goes to the first of these snapshots that the journal led to, if there is one.
     *
     * @throws StateException if that snapshot does not fit the strategy. This replay is then spoilt
     */
    public void begin(Stream<Snapshot> candidates) {
        verifier.begin(this, candidates);
    }

    /** Handles the next input, and says whether another follows. */
    public boolean step() {
        return verifier.step(this);
    }

    /**
     * Goes on from one snapshot to a later one's place, and gives the first field in which its processor differs. The rest of the state
     * is not compared, as a run that is sending tidies its stored requests sooner than a replay does.
     */
    public Optional<String> differenceFrom(Snapshot later) {
        while (verifier.sequence() <= later.sequence() && step()) {
            // Each step checks itself.
        }
        return requireNonNull(processorGraph).difference(later.state());
    }

    @Override
    public void onInput(Event input) {
        run.sequencer().replay(input);
        if (input.type() == PrepareDecoder.TEMPLATE_ID) {
            run.onPrepared();
        }
    }

    @Override
    public void onSnapshot(Snapshot snapshot) {
        from = snapshot.sequence();
        processorGraph =
                ObjectGraph.of(run.sequencer().processor(), run.sequencer().runningDigest());
        try {
            run.graph().restore(snapshot.state());
        } catch (OutOfMemoryError e) {
            throw new StateException(SnapshotStore.NO_MEMORY, e);
        }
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

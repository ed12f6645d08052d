package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.codecs.Bool;
import io.reprise.codecs.HaltChangedDecoder;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.KnownInputs;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.Verifier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run's positions, orders and checkpoints, booked from its journal's own decisions with no strategy run. */
final class RecordedState {
    final RunState run;
    long sequence;
    long time;
    boolean halted;
    private boolean finished;

    private RecordedState(RunState run) {
        this.run = run;
        run.processor().silenceStrategy();
        halted = run.processor().isHalted();
    }

    /**
     * @param code is needed only if the journal has been pruned, to restore a snapshot
     * @throws BadInputException if an input is of a later release, since it might have changed a position
     */
    static RecordedState read(RunJournal journal, Supplier<StrategyCode> code) {
        try (JournalCursor records = KnownInputs.only(journal.recorded())) {
            if (records.isPruned()) {
                return fromSnapshot(records, journal.snapshots(), code);
            }
            final Event opening = requireNonNull(records.next());
            final RunState run = new RunState(RunHeader.decode(opening), new Strategy() {}, record -> {}, false);
            return new RecordedState(run).bookAll(opening, records);
        }
    }

    private static RecordedState fromSnapshot(
            JournalCursor records, SnapshotStore snapshots, Supplier<StrategyCode> code) {
        final RunReplay replay;
        try {
            replay = new RunReplay(records, code.get().newInstance());
            replay.begin(snapshots.read(snapshots.sequences().descendingSet()));
        } catch (StrategyException | BadInputException | StateException | LinkageError e) {
            throw new BadInputException(
                    "the run that is to be taken over has been pruned, and its strategy cannot restore a snapshot; put"
                            + " its code back as it was, or begin a new run with --adopt",
                    e);
        }
        final Verifier verifier = replay.verifier();
        final RecordedState state = new RecordedState(replay.run());
        state.sequence = verifier.sequence();
        state.time = replay.run().clock().now();
        state.finished = verifier.isFinished();
        return state.bookAll(verifier.upcoming(), records);
    }

    private RecordedState bookAll(@Nullable Event first, Cursor rest) {
        for (Event event = first; event != null; event = rest.next()) {
            book(event);
        }
        return this;
    }

    /** Null if the journal has its end record. */
    @Nullable
    String digest() {
        return finished ? null : run.sequencer().digest();
    }

    private void book(Event event) {
        sequence = event.sequence();
        time = event.time();
        finished |= event.type() == RunClosedDecoder.TEMPLATE_ID;
        if (event.type() == StreamDefinedDecoder.TEMPLATE_ID || event.type() == PrepareDecoder.TEMPLATE_ID) {
            // The ledger's listener needs the instruments and their series.
            run.sequencer().input(event, event.time());
            return;
        }
        if (event.type() == HaltChangedDecoder.TEMPLATE_ID) {
            halted = event.as(new HaltChangedDecoder()).halted() == Bool.TRUE;
        }
        if (event.isDecision()) {
            run.sequencer().passOn(event);
        } else {
            run.follow(event);
        }
        try {
            run.processor().ledger().apply(event);
        } catch (BadInputException | ArithmeticException unfit) {
            // The run could not book this record either, and failed on it.
        }
    }
}

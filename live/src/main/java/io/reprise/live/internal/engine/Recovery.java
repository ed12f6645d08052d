package io.reprise.live.internal.engine;

import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.replay.spi.Verifier;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A live run as its journal leaves it, rebuilt from the newest snapshot that works.
 *
 * @param replay it has come to the journal's end
 * @param events how many records were replayed
 */
public record Recovery(RunReplay replay, long events) {
    /** After this many snapshots have failed, the rest are likely to fail too, and the earliest place is tried. */
    private static final int SNAPSHOTS_TRIED = 2;

    /**
     * Changes no file. A snapshot that cannot be restored, or after which the replay diverges, is passed over.
     *
     * @param journal opens the run's records from the first, once for each attempt
     * @throws StrategyException if the replay diverges from the earliest place too
     * @throws CancellationException if it is abandoned
     */
    public static Recovery read(
            Supplier<? extends JournalCursor> journal,
            SnapshotStore snapshots,
            StrategyCode code,
            Consumer<String> warnings,
            BooleanSupplier abandoned) {
        NavigableSet<Long> untried = snapshots.sequences();
        for (int attempt = 0; ; attempt++) {
            try (JournalCursor records = journal.get()) {
                final RunReplay replay = new RunReplay(records, code.newInstance());
                final Collection<Long> order =
                        attempt < SNAPSHOTS_TRIED ? untried.descendingSet() : records.isPruned() ? untried : List.of();
                try {
                    replay.begin(snapshots.read(order));
                    if (replay.from() == 0 && records.isPruned()) {
                        throw new BadInputException(
                                "the journal has been pruned, and no snapshot of what is left can be"
                                        + " used; put " + SnapshotStore.FOLDER
                                        + "/ back as it was with this journal, or begin"
                                        + " a new run with --adopt");
                    }
                    while (replay.step()) {
                        if (abandoned.getAsBoolean()) {
                            throw new CancellationException();
                        }
                    }
                    return new Recovery(replay, replay.verifier().sequence() - replay.from());
                } catch (StateException | StrategyException e) {
                    untried = untried.headSet(replay.from(), false);
                    final boolean last = records.isPruned() && (untried.isEmpty() || attempt >= SNAPSHOTS_TRIED);
                    if (replay.from() == 0 || (last && e instanceof StrategyException)) {
                        throw e;
                    }
                    warnings.accept(passOver(replay.from(), e, code, last));
                }
            }
        }
    }

    /**
     * Makes the run ready to go on. Decisions that the last input caused, but that the crash kept from the journal, are
     * journaled now.
     *
     * @return null if the run had finished
     * @throws BadInputException if it was killed while it ended without its strategy
     */
    @Nullable
    RunState resume(LiveEnvironment environment) {
        final Verifier verifier = replay.verifier();
        if (verifier.isFinished()) {
            return null;
        }
        final StrategyException abandonment = verifier.abandonment();
        if (abandonment != null) {
            throw new BadInputException("the run cannot go on, as its strategy never returned from event "
                    + abandonment.sequence() + "; a new run with --take-over can go on with its positions and orders");
        }
        final SnapshotStore snapshots = environment.journal().snapshots();
        snapshots.deletePartial();
        environment.journal().resumeAfter(verifier.sequence());
        // Any later one is unusable, or ahead of a journal that is about to grow past it with other records.
        snapshots.delete(snapshots.sequences().tailSet(replay.from(), false));
        verifier.drainUnjournaled(environment.journal());
        final RunState run = replay.run();
        run.sequencer().resumeAfter(verifier.sequence());
        run.startJournaling(environment);
        return run;
    }

    /** Gives the warning, or throws if there can be no further attempt. */
    private static String passOver(long snapshot, RuntimeException fault, StrategyCode code, boolean last) {
        final String problem = "the snapshot at record " + snapshot + " cannot be used: "
                + (fault instanceof StateException ? fault.getMessage() : "the run decides differently after it");
        if (last) {
            throw new BadInputException(problem + "; the journal before it has been pruned, so go on with the release"
                    + " that took it, or begin a new run with --adopt");
        }
        if (LoadedStrategyCode.unwrap(code).given() != null) {
            throw new BadInputException(problem + "; a strategy that is given as an instance runs only once, so move"
                    + " that file out of " + SnapshotStore.FOLDER + "/ and start again");
        }
        return problem + "; going back to an earlier place";
    }
}

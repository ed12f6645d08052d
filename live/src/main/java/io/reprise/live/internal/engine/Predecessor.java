package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run that is to be taken over, rebuilt from its journal. Only {@link #close} changes that journal. */
public final class Predecessor {
    /** What the journal lacks before its end record: the decisions that a crash kept from it. */
    private final List<Event> unjournaled = new ArrayList<>();

    private final RunJournal journal;
    private final RunState run;
    private final long sequence;
    private final long time;
    private final @Nullable Event endRecord;
    final boolean halted;
    private final boolean replayed;

    /** @param digest of all its decisions, or null if its journal has an end record */
    Predecessor(
            RunJournal journal,
            RunState run,
            long sequence,
            long time,
            @Nullable String digest,
            boolean halted,
            boolean replayed) {
        this.journal = journal;
        this.run = run;
        this.sequence = sequence;
        this.time = time;
        this.halted = halted;
        this.replayed = replayed;
        final EndType outcome = replayed && (run.hasStopped() || run.processor().failure() != null)
                ? run.processor().outcome()
                : EndType.STOPPED;
        endRecord =
                digest == null ? null : ControlEvents.closed(outcome, digest).time(time);
    }

    /**
     * Replays the run. If its code cannot be loaded, or decides otherwise, the recorded decisions are booked without it.
     *
     * @throws BadInputException if that too cannot be done, as the journal has been pruned
     */
    public static Predecessor read(RunJournal journal, Supplier<StrategyCode> code, Consumer<String> warnings) {
        try {
            final RunReplay replay = Recovery.read(
                            journal::recorded, journal.snapshots(), code.get(), warnings, () -> false)
                    .replay();
            final RunState run = replay.run();
            final Verifier verifier = replay.verifier();
            final StrategyException abandonment = verifier.abandonment();
            if (abandonment != null) {
                throw abandonment;
            }
            final Predecessor old = new Predecessor(
                    journal,
                    run,
                    verifier.sequence(),
                    run.clock().now(),
                    verifier.isFinished() ? null : run.sequencer().digest(),
                    run.processor().isHalted(),
                    true);
            verifier.drainUnjournaled(decision -> old.unjournaled.add(decision.copy()));
            return old;
        } catch (StrategyException | BadInputException | LinkageError cannotReplay) {
            final RecordedState state = RecordedState.read(journal, code);
            warnings.accept("the strategy that is taken over cannot be replayed, so it hands over no state of its own;"
                    + " the positions and orders are those that its journal records");
            return new Predecessor(journal, state.run, state.sequence, state.time, state.digest(), state.halted, false);
        }
    }

    public RunHeader header() {
        return run.header;
    }

    public String id() {
        return run.id();
    }

    /** The symbols that it was given, without those that its strategy connected. */
    public List<String> symbols() {
        return run.suppliedSymbols();
    }

    /** The number of its last record. */
    public long sequence() {
        return sequence;
    }

    /** The engine time of its last record. */
    public long time() {
        return time;
    }

    /** Gives the journal its end record, unless it has one. The strategy is not told: its run goes on in another. */
    public void close() {
        if (endRecord != null) {
            // These are of records that a power cut took.
            journal.snapshots().delete(journal.snapshots().sequences().tailSet(sequence, false));
            journal.resumeAfter(sequence);
            unjournaled.forEach(journal::append);
            journal.append(endRecord.sequence(sequence + unjournaled.size() + 1));
            journal.force();
        }
    }

    RunState run() {
        return run;
    }

    /** What its strategy hands over, as JSON text. The strategy may change {@link #run}, so that is read first. */
    String strategyState(Consumer<String> warnings) {
        final String none = Json.of(null).toString();
        try {
            return replayed
                    ? Json.parse(run.processor().stateForSuccessor().toString()).toString()
                    : none;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
            warnings.accept(
                    "stateForSuccessor of " + run.header.strategy() + " failed, so onTakeOver gets a JSON null: "
                            + fault.toString().lines().findFirst().orElse(""));
            return none;
        }
    }
}

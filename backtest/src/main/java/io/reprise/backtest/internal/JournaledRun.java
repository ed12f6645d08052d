package io.reprise.backtest.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.EndType;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.engine.Ring;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.RunFolder;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** A backtest's real path: a reader thread, the ring, and the calling thread as the engine, which journals all it sees. */
public final class JournaledRun {
    private static final int SLOTS = 64;
    private static final int SLOT_BYTES = 32 << 10;

    /** The opening records, kept back until the run is accepted, so that a refused run leaves no folder. */
    private final List<Event> opening = new ArrayList<>();

    private final StrategyCode code;
    private final CostModelNames models;
    private final BacktestEngine simulation;

    /** How a run ended, and where its journal is. */
    public record Outcome(Path folder, @Nullable RepriseException failure) {}

    public JournaledRun(
            RunHeader header, StrategyCode code, CostModels costs, CostModelNames models, Consumer<String> warnings) {
        this.code = code;
        this.models = models;
        simulation =
                new BacktestEngine(header, code.newInstance(), costs, record -> opening.add(record.copy()), warnings);
    }

    /**
     * Runs to the end, or until {@code stop} is true or the thread is interrupted.
     *
     * @throws BadInputException if the run is refused as it opens, in which case no folder is made
     * @throws JournalException if the journal cannot be written
     */
    public Outcome run(
            BacktestData market, CommandScript script, RunFolder where, BooleanSupplier stop, DoubleConsumer progress) {
        where.check();
        final Ring ring = new Ring(SLOTS, SLOT_BYTES, simulation::accept);
        try (InputReader reader = new InputReader(simulation.open(market, script), ring, progress)) {
            if (!models.equals(CostModelNames.NONE)) {
                simulation.sequencer().note(models.encode());
            }
            final Path folder = where.create(code.name());
            LoadedStrategyCode.unwrap(code).files().keepIn(folder);
            try (JournalWriter journal = JournalWriter.create(folder, JournalWriter.BATCHED)) {
                opening.forEach(journal::append);
                opening.clear();
                journal.flush();
                simulation.sequencer().logTo(journal);
                simulation.stopWhen(
                        () -> stop.getAsBoolean() || Thread.currentThread().isInterrupted());
                try {
                    poll(ring);
                } catch (JournalException e) {
                    throw e;
                } catch (RuntimeException fault) {
                    return new Outcome(folder, simulation.abort(fault));
                }
            }
            final RepriseException failure =
                    simulation.sequencer().processor().view().failure();
            return new Outcome(
                    folder,
                    failure != null || simulation.outcome() != EndType.ERROR
                            ? failure
                            : explain(requireNonNull(reader.failure())));
        }
    }

    private void poll(Ring ring) {
        final IdleStrategy idle = new BackoffIdleStrategy(100, 10, 10_000, 200_000);
        while (simulation.outcome() == null) {
            idle.idle(ring.poll() ? 1 : 0);
        }
    }

    private static RepriseException explain(Throwable readerFailure) {
        return readerFailure instanceof RepriseException known
                ? known
                : new BadInputException("the data could not be read: " + readerFailure, readerFailure);
    }
}

package io.reprise.backtest.spi;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.sweep.JobFile;
import io.reprise.backtest.internal.sweep.LoadedJob;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Source;
import io.reprise.data.spi.Dataset;
import io.reprise.replay.StrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** All that a sweep's runs have in common: the strategy, its settings and the loaded data. Threads may share it. */
public interface SweepJob {
    /** A strategy with default settings on data that is already loaded, for the benchmarks. */
    static SweepJob of(StrategyCode code, Source loaded) {
        final BacktestInputs inputs = new BacktestInputs();
        inputs.add(Dataset.of(loaded));
        return LoadedJob.load(
                new BacktestTemplate(code, inputs, Json.of(Map.of()), CostModels.CONFIGURED, line -> {}),
                Collections.emptyIterator());
    }

    /** @param scratch a folder for the strategy's jars, which must last as long as the job */
    static SweepJob read(Path file, Path scratch) throws IOException {
        return JobFile.read(file, scratch);
    }

    /** Writes the job as one file, for {@link #read} on a machine that shares no disk with this one. */
    void write(Path file) throws IOException;

    /**
     * Runs a task, on any thread, and gives its row as a line of text.
     *
     * @throws CancellationException if it was told to stop
     * @throws BadInputException if it ran out of memory, which another machine might not
     */
    String row(SweepTask task, BooleanSupplier stop);
}

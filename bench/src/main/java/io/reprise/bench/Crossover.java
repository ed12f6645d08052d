package io.reprise.bench;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.sweep.Job;
import io.reprise.backtest.internal.sweep.Span;
import io.reprise.backtest.internal.sweep.Task;
import io.reprise.backtest.spi.BareBacktest;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;

/** Reprise's side: {@code sma-cross} on data that is already loaded. */
final class Crossover {
    private final StrategyCode code = StrategyCode.find("sma-cross");
    private final Source loaded;

    private final Job job;

    Crossover(Source loaded) {
        this.loaded = loaded;
        final BacktestInputs inputs = new BacktestInputs();
        inputs.add(Dataset.of(loaded));
        job = Job.load(
                new BacktestTemplate(code, inputs, Json.of(Map.of()), CostModels.CONFIGURED, line -> {}),
                Collections.emptyIterator());
    }

    void backtest(Path folder) {
        BareBacktest.run(code, loaded, Map.of(), folder);
    }

    /** One run of a sweep, on this thread, from making the strategy to its row with all the metrics. */
    void sweep() {
        job.row(new Task("{}", new Span(Times.DAWN, Times.DAWN, Times.NEVER)), () -> false);
    }

    /** Replays with every check on, and gives the number of decisions. */
    static long replay(Path folder) {
        final ReplayResult result = Replay.of(folder).run();
        if (!result.isIdentical() || !result.isFinished()) {
            throw new IllegalStateException("the benchmark's run does not replay: " + result.toJson());
        }
        return result.decisions();
    }
}

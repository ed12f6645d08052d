package io.reprise.bench;

import io.reprise.backtest.spi.BareBacktest;
import io.reprise.backtest.spi.SweepJob;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.Map;

/** Reprise's side: {@code sma-cross} on data that is already loaded. */
final class Crossover {
    private final StrategyCode code = StrategyCode.find("sma-cross");
    private final Source loaded;

    private final SweepJob job;

    Crossover(Source loaded) {
        this.loaded = loaded;
        job = SweepJob.of(code, loaded);
    }

    void backtest(Path folder) {
        BareBacktest.run(code, loaded, Map.of(), folder);
    }

    /** One run of a sweep, on this thread, from making the strategy to its row with all the metrics. */
    void sweep() {
        job.row(new SweepTask("{}", Times.EARLIEST, Times.EARLIEST, Times.NEVER), () -> false);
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

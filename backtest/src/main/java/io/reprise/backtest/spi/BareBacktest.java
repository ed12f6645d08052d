package io.reprise.backtest.spi;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.CostModelNames;
import io.reprise.backtest.internal.JournaledRun;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.data.spi.Dataset;
import io.reprise.journal.spi.RunFolder;
import io.reprise.replay.StrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.nio.file.Path;
import java.util.Map;

/** A backtest up to its journal's last record, with no report, so that the benchmarks can time the engine alone. */
public final class BareBacktest {
    private BareBacktest() {}

    public static void run(StrategyCode code, Source loaded, Map<String, Object> config, Path folder) {
        final BacktestInputs inputs = new BacktestInputs();
        inputs.add(Dataset.of(loaded));
        inputs.settings().use(Config.parse(Json.of(config)));
        final BacktestData market = inputs.market();
        final JournaledRun.Outcome outcome = new JournaledRun(
                        inputs.header(code, Json.of(Map.of()), market.config()),
                        code,
                        CostModels.CONFIGURED,
                        CostModelNames.NONE,
                        warning -> {})
                .run(market, inputs.script(), new RunFolder(folder, folder, false), () -> false, share -> {});
        if (outcome.failure() != null) {
            throw outcome.failure();
        }
    }
}

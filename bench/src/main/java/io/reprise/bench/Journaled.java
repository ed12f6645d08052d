package io.reprise.bench;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.JournaledRun;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.data.spi.Dataset;
import io.reprise.journal.spi.RunFolder;
import io.reprise.replay.StrategyCode;
import io.reprise.simulator.internal.SimulatedVenue;
import io.reprise.simulator.spi.CostModels;
import java.nio.file.Path;
import java.util.Map;

/** Reprise's side of a race. */
final class Journaled {
    private Journaled() {}

    /** The whole journaled path, from opening the queue to closing it, without the files that are made from the journal. */
    static void backtest(StrategyCode code, Source loaded, Map<String, Object> config, Path folder) {
        final BacktestInputs inputs = new BacktestInputs();
        inputs.add(Dataset.of(loaded));
        inputs.settings().use(Config.parse(Json.of(config)));
        final BacktestData market = inputs.market(note -> {});
        final JournaledRun.Outcome outcome = new JournaledRun(
                        inputs.header(code, Json.of(Map.of()), market.config()),
                        code,
                        new SimulatedVenue(market.config(), CostModels.CONFIGURED),
                        warning -> {})
                .run(market, inputs.script(), new RunFolder(folder, folder, false), () -> false, share -> {});
        if (outcome.failure() != null) {
            throw outcome.failure();
        }
    }
}

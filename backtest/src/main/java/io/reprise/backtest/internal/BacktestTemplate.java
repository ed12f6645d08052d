package io.reprise.backtest.internal;

import io.reprise.api.Json;
import io.reprise.replay.StrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.util.function.Consumer;

/** A backtest as it was set up, for a sweep to vary. */
public record BacktestTemplate(
        StrategyCode code, BacktestInputs inputs, Json arguments, CostModels costs, Consumer<String> warnings) {}

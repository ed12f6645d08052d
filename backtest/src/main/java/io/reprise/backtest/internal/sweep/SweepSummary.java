package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.backtest.SweepResult;
import io.reprise.backtest.SweepRow;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A sweep's result, as its user sees it. */
record SweepSummary(
        boolean isFinished,
        long runs,
        long failures,
        List<SweepRow> best,
        OptionalDouble deflatedSharpe,
        List<SweepResult.Window> windows,
        Json toJson)
        implements SweepResult {
    static SweepSummary stopped(Path folder, SweepSettings settings) {
        final long runs = settings.grid().runs;
        return new SweepSummary(
                false,
                runs,
                0,
                List.of(),
                OptionalDouble.empty(),
                List.of(),
                Json.of(Map.of("sweep", folder, "finished", false, "runs", runs)));
    }
}

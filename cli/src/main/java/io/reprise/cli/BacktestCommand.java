package io.reprise.cli;

import io.reprise.backtest.Backtest;
import io.reprise.backtest.BacktestResult;
import io.reprise.live.spi.Signals;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "backtest",
        description =
                "Runs a strategy on past data, and journals the run. With no options: sma-cross on a synthetic market.",
        footer = "%nExample:%n  reprise backtest --strategy Cross.java --data ORCL.csv --arg fast=5")
@SuppressWarnings("NullAway.Init")
final class BacktestCommand implements Callable<Integer> {
    @Mixin
    private RunOptions run;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The run's folder, new or empty; under runs/ by default.")
    private @Nullable Path out;

    @Option(names = "--replace", description = "Deletes an earlier run that has the folder.")
    private boolean replace;

    @Option(names = "--no-report", description = "Writes only the journal, summary, fills and orders.")
    private boolean noReport;

    @Option(names = "--open", description = "Opens the report in the browser.")
    private boolean open;

    @Option(names = "--verbose", description = "Writes a status line for each stage.")
    private boolean verbose;

    @Option(names = "--json", description = "Prints the summary as one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        Console.reserveStandardOut(json);
        final Backtest backtest = run.backtest().replaceOutput(replace).reports(!noReport);
        Optional.ofNullable(out).ifPresent(backtest::out);
        if (verbose) {
            backtest.verbose(System.err);
        }
        Signals.onStop(backtest::stop, Console::warn);
        final BacktestResult result;
        try (Progress progress = new Progress("backtest")) {
            result = backtest.onProgress(progress).attempt();
        }
        System.out.flush();
        if (json) {
            Console.OUT.println(result.summary().toJson());
        } else {
            SummaryText.print(result.summary(), result.folder());
        }
        SummaryText.printWarnings(result.summary().toJson(), "");
        if (open && !noReport) {
            ReportCommand.open(result.folder());
        }
        return result.failure().map(Main::report).orElse(0);
    }
}

package io.reprise.cli;

import io.reprise.core.spi.time.Times;
import io.reprise.replay.Comparison;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description =
                "Pairs two runs' orders, and splits B's profit less A's into price, fees, missed fills and different"
                        + " decisions. It never runs a strategy.",
        footer =
                "%nExample:%n  reprise backtest --data runs/live --out runs/model%n  reprise compare runs/model runs/live")
@SuppressWarnings("NullAway.Init")
final class CompareCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "A", description = "The folder of the run to measure from.")
    private Path a;

    @Parameters(index = "1", paramLabel = "B", description = "The other run's folder.")
    private Path b;

    @Option(
            names = "--within",
            paramLabel = "DURATION",
            description = "How far apart, by the data's time, two orders may be and still pair; 1s by default.")
    private @Nullable String within;

    @Option(names = "--json", description = "Prints the comparison as one JSON object.")
    private boolean json;

    @Override
    public void run() {
        final Comparison comparison = within == null
                ? Comparison.of(a, b)
                : Comparison.of(a, b, Duration.ofNanos(Times.parseDuration(within)));
        comparison.warnings().forEach(Console::warn);
        Console.OUT.println(json ? comparison.toJson() : comparison);
    }
}

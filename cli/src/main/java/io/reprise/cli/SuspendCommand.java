package io.reprise.cli;

import io.reprise.live.Operator;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "suspend",
        description =
                "Makes a live run's process exit with the run unfinished, so that the same `live` command goes on."
                        + " It returns once the run can be started again.",
        footer = "%nExample:%n  reprise suspend runs/today --keep-orders")
@SuppressWarnings("NullAway.Init")
final class SuspendCommand implements Runnable {
    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(names = "--keep-orders", description = "Leaves working orders at the venue.")
    private boolean keepOrders;

    @Override
    public void run() {
        Operator.of(run).suspend(keepOrders).forEach(Console::warn);
    }
}

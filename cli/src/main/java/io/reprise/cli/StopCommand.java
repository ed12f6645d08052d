package io.reprise.cli;

import io.reprise.live.Operator;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "stop",
        description = "Ends a live run for good, and returns once the command is in its journal.",
        footer = "%nExample:%n  reprise stop runs/today")
@SuppressWarnings("NullAway.Init")
final class StopCommand implements Runnable {
    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Override
    public void run() {
        Operator.of(run).stop();
    }
}

package io.reprise.cli;

import io.reprise.replay.Explanation;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = "Tells why an order was sent, and what became of it. It runs the code in the run's folder.",
        footer = "%nExample:%n  reprise explain runs/sma-cross --order 5")
@SuppressWarnings("NullAway.Init")
final class ExplainCommand implements Callable<Integer> {
    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(names = "--order", required = true, paramLabel = "ID", description = "The order's id, as in orders.csv.")
    private long order;

    @Mixin
    private StrategyOptions strategy;

    @Option(names = "--json", description = "Prints the story as one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        Console.reserveStandardOut(json);
        final Explanation explanation = strategy.replayOf(run).explain(order);
        return ReplayCommand.print(json ? explanation.toJson() : explanation, explanation.replay());
    }
}

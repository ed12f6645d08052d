package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.spi.Terminal;
import io.reprise.live.Operator;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reconcile",
        description = "Compares a live run's orders and positions with its venue's now. It exits 4 if they differ.",
        footer = "%nExample:%n  reprise reconcile runs/today --accept")
@SuppressWarnings("NullAway.Init")
final class ReconcileCommand implements Callable<Integer> {
    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(
            names = "--accept",
            description = "Takes the venue's word for each difference, and journals the adjustment.")
    private boolean accept;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        final Json result = Operator.of(run).reconcile(accept);
        final List<Json> differences = result.get("differences").elements();
        if (json) {
            Console.OUT.println(result);
        } else {
            result.get("accepted")
                    .elements()
                    .forEach(text -> Console.OUT.println("Accepted: " + Terminal.line(text.asText())));
            differences.forEach(text -> Console.OUT.println("Differs: " + Terminal.line(text.asText())));
            if (differences.isEmpty()) {
                Console.OUT.println(
                        result.get("positionsCompared").asBoolean()
                                ? "The run agrees with its venue."
                                : "The run's orders agree with its venue's. Positions are not compared.");
            }
        }
        return differences.isEmpty() ? 0 : Main.NEEDS_ATTENTION;
    }
}

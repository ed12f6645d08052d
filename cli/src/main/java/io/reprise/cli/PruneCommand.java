package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Operator;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "prune",
        description = "Drops the old segments of a live run's journal. Its fills, orders and summary stay whole."
                + " It runs the code in the run's folder.",
        footer = "%nExample:%n  reprise prune runs/today --before 2026-03-01")
@SuppressWarnings("NullAway.Init")
final class PruneCommand implements Runnable {
    @Parameters(paramLabel = "RUN", description = "The run's folder. The run may be going on.")
    private Path run;

    @Option(
            names = "--before",
            paramLabel = "TIME",
            required = true,
            description = "Keeps all that is needed to replay from this time on.")
    private String before;

    @Option(names = "--json", description = "Prints the result as one JSON object.")
    private boolean json;

    @Override
    public void run() {
        // The strategy's code runs, and its printing is of no interest here.
        Console.reserveStandardOut(true);
        final Json result = Operator.of(run).prune(Times.instant(Times.parseFrom(before)));
        result.get("warnings").elements().forEach(warning -> Console.warn(warning.asText()));
        if (json) {
            Console.OUT.println(result);
        } else if (result.get("droppedRecords").asLong() == 0) {
            Console.OUT.println("Nothing was dropped. A segment goes only if it ends before a snapshot from before that"
                    + " time, and that snapshot is not the newest.");
        } else {
            Console.OUT.printf(
                    Locale.ROOT,
                    "Dropped %s. A replay now starts at record %d.%n",
                    Console.count(result.get("droppedRecords").asLong(), "record"),
                    result.get("from").asLong());
        }
    }
}

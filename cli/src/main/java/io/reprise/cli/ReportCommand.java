package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.backtest.Reports;
import io.reprise.core.spi.Terminal;
import io.reprise.report.Summary;
import io.reprise.report.spi.CombinedReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Makes a run's pages, summary and CSV files again from its journal. It runs no strategy.",
        footer =
                "%nExamples:%n  reprise report runs/sma-cross --open%n  reprise report runs/trend runs/carry --out both")
@SuppressWarnings("NullAway.Init")
final class ReportCommand implements Runnable {
    @Parameters(paramLabel = "RUN", arity = "1..*", description = "A run's folder. The run may still be going.")
    private List<Path> runs;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Writes here instead of in the run's folder. Several runs make one combined report.")
    private @Nullable Path out;

    @Option(names = "--open", description = "Opens the report in the browser.")
    private boolean open;

    @Option(names = "--json", description = "Prints the summary as one JSON object.")
    private boolean json;

    /** A machine with no browser is no reason to fail a command that has done its work. */
    static void open(Path folder) {
        if (!Reports.open(folder)) {
            Console.warn("could not open " + folder.resolve("report.html")
                    + "; open it yourself, or set BROWSER to a browser's program");
        }
    }

    @Override
    public void run() {
        final List<Json> summaries = new ArrayList<>();
        if (out != null && runs.size() > 1) {
            summaries.add(CombinedReport.summary(runs, Reports.combine(runs, out)));
            SummaryText.printWarnings(summaries.get(0), "");
            show(out);
        } else {
            for (Path run : runs) {
                final Path folder = out == null ? run : out;
                final Summary summary = Reports.write(run, folder);
                if (summary.endType() == null) {
                    Console.warn(run + " is still going, or was killed; its report goes as far as its journal does");
                }
                summaries.add(summary.toJson());
                SummaryText.printWarnings(summary.toJson(), runs.size() > 1 ? run + ": " : "");
                show(folder);
            }
        }
        if (json) {
            Console.OUT.println(summaries.size() == 1 ? summaries.get(0) : Json.of(Map.of("runs", summaries)));
        }
    }

    private void show(Path folder) {
        if (!json) {
            Console.OUT.println(Terminal.line("Report:  " + folder.resolve("report.html")));
            Console.OUT.flush();
        }
        if (open) {
            open(folder);
        }
    }
}

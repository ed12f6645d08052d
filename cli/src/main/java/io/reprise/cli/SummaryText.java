package io.reprise.cli;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.Terminal;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A run's summary, for a person. */
final class SummaryText {
    private static final int POSITIONS_SHOWN = 6;

    private static final int WARNINGS_OF_A_KIND_SHOWN = 20;

    private SummaryText() {}

    /** Prints the warnings of a summary's JSON on standard error, after all that is on standard output. */
    static void printWarnings(Json summary, String prefix) {
        Console.OUT.flush();
        final Map<String, Integer> byKind = new LinkedHashMap<>();
        for (Json warning : summary.get("warnings").elements()) {
            if (byKind.merge(warning.get("kind").asText(), 1, Integer::sum) <= WARNINGS_OF_A_KIND_SHOWN) {
                final String run = warning.has("run") ? warning.get("run").asText() + ": " : prefix;
                Console.warn(run + warning.get("text").asText());
            }
        }
        byKind.forEach((kind, count) -> {
            if (count > WARNINGS_OF_A_KIND_SHOWN) {
                Console.warn(prefix + (count - WARNINGS_OF_A_KIND_SHOWN) + " more of the kind " + kind
                        + " are in summary.json");
            }
        });
    }

    static void print(Summary run, Path folder) {
        final Metrics metrics = run.metrics();
        Console.OUT.println(run.strategy() + " on " + Terminal.line(instruments(run)) + ": "
                + (run.bars() > 0 ? Console.count(run.bars(), "bar") : Console.count(run.events(), "event")) + ", "
                + day(run.firstTime()) + " to " + day(run.lastTime()) + ending(run.endType()));
        Console.OUT.println();
        final String fees = run.fees().signum() == 0 ? "" : ", after " + Console.money(run.fees()) + " in fees";
        row("Net profit", Console.money(run.netProfit()) + " " + run.currency() + fees);
        if (run.transfers().signum() != 0) {
            row("Transfers", Console.money(run.transfers()) + " " + run.currency());
        }
        final String fraction = figure(metrics, Metric.MAX_DRAWDOWN_FRACTION, "%.2f%%", 100);
        row("Max drawdown", figure(metrics, Metric.MAX_DRAWDOWN, "%,.2f", 1) + " (" + fraction + ")");
        row("Sharpe ratio", figure(metrics, Metric.SHARPE, "%.2f", 1));
        final String won =
                metrics.get(Metric.WIN_RATE).isEmpty() ? "" : figure(metrics, Metric.WIN_RATE, ", %.0f%% won", 100);
        row("Trades", figure(metrics, Metric.TRADES, "%,.0f", 1) + won);
        final String rejected =
                run.rejectedOrders() == 0 ? "" : ", " + run.rejectedOrders() + " rejected (see orders.csv)";
        final String ambiguous =
                run.ambiguousBars() == 0 ? "" : ", " + Console.count(run.ambiguousBars(), "ambiguous bar");
        row(
                "Orders",
                Console.count(run.orders(), "order") + ", " + Console.count(run.fills(), "fill") + rejected
                        + ambiguous);
        row("Open positions", Terminal.line(positions(run)));
        Console.OUT.println();
        if (Files.exists(folder.resolve("report.html"))) {
            Console.OUT.println(Terminal.line("Report:  " + folder.resolve("report.html")));
        }
        Console.OUT.println("Replay:  " + Shell.command("replay", folder));
    }

    private static void row(String name, String value) {
        Console.OUT.printf(Locale.ROOT, "  %-16s%s%n", name, value);
    }

    private static String figure(Metrics metrics, Metric metric, String format, double scale) {
        return metrics.get(metric).isEmpty()
                ? "n/a"
                : String.format(Locale.ROOT, format, metrics.get(metric).getAsDouble() * scale);
    }

    private static String instruments(Summary run) {
        final Set<String> symbols = run.positions().keySet();
        return symbols.isEmpty() || symbols.size() > POSITIONS_SHOWN
                ? Console.count(symbols.size(), "instrument")
                : String.join(", ", symbols);
    }

    private static String positions(Summary run) {
        final List<String> open = run.positions().entrySet().stream()
                .filter(held -> held.getValue().signum() != 0)
                .map(held -> held.getKey() + " " + held.getValue().toPlainString())
                .toList();
        return open.isEmpty()
                ? "none"
                : open.size() > POSITIONS_SHOWN ? String.valueOf(open.size()) : String.join(", ", open);
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static String ending(@Nullable EndType endType) {
        return endType == null
                ? " (unfinished)"
                : switch (endType) {
                    case END_OF_DATA, END_TIME -> "";
                    case EXIT -> " (the strategy exited)";
                    case STOPPED -> " (stopped)";
                    case ERROR -> " (failed)";
                };
    }
}

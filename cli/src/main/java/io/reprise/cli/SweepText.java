package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.backtest.SweepResult;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A finished sweep, for a person. */
final class SweepText {
    private static final int ROWS = 5;

    private SweepText() {}

    static void print(SweepResult result, Path folder) {
        final Json summary = result.toJson();
        final String rank = summary.get("rank").asText();
        Console.OUT.printf(
                "%s: %s%s, ranked by %s%n",
                summary.get("strategy").asText(),
                Console.count(result.runs(), "run"),
                result.failures() == 0 ? "" : " (" + result.failures() + " failed)",
                rank);
        final List<Json> best = summary.get("best").elements();
        for (int i = 0; i < Math.min(ROWS, best.size()); i++) {
            final Json row = best.get(i);
            final String figures = Stream.of(rank, "netProfit", "sharpe", "maxDrawdown", "fills")
                    .distinct()
                    .map(name -> name + " " + figure(row.get(name)))
                    .collect(Collectors.joining("   "));
            final List<String> kinds = result.best().get(i).warningKinds();
            final String warned = kinds.isEmpty() ? "" : "   warnings: " + String.join(", ", kinds);
            Console.OUT.printf(
                    "%n%s. %s%s%n   %s%n",
                    i + 1, figures, warned, row.get("rerun").asText());
        }
        Console.OUT.println();
        result.deflatedSharpe()
                .ifPresent(ratio -> Console.OUT.printf(
                        Locale.ROOT, "Deflated Sharpe ratio of the best: %.2f (any under 0.95 may be luck)%n", ratio));
        if (!result.windows().isEmpty()) {
            Console.OUT.printf(
                    "Walk-forward over %s: net profit %s out of sample (the windows' profits added), %s in sample%n",
                    Console.count(result.windows().size(), "window"),
                    figure(summary.get("outOfSampleProfit")),
                    figure(summary.get("inSampleProfit")));
        }
        Console.OUT.printf("Results: %s%nPage:    %s%n", folder.resolve("results.csv"), folder.resolve("report.html"));
    }

    /** Whole, or to two decimals, or to three digits if that is more. */
    private static String figure(Json value) {
        if (value.isNull()) {
            return "-";
        }
        final BigDecimal number = value.asDecimal();
        final int decimals = number.scale() <= 0
                ? 0
                : Math.max(2, Math.min(number.scale(), 3 + number.scale() - number.precision()));
        return String.format(Locale.ROOT, "%,." + decimals + "f", number);
    }
}

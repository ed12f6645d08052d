package io.reprise.report.spi;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Cursor;
import io.reprise.report.Metrics;
import io.reprise.report.RunWarning;
import io.reprise.report.internal.Restatements;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.internal.page.CombinedPage;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Makes one report of several runs, as if they were one account. */
public final class CombinedReport {
    private CombinedReport() {}

    /**
     * Writes {@code report.html}, {@code summary.json}, {@code equity.csv} and {@code trades.csv}.
     *
     * @param journals opens the records of a run from the first, and is called twice for each
     */
    public static Metrics write(List<Path> runs, Function<Path, Cursor> journals, Path folder) {
        try (StagingFolder staging = new StagingFolder(folder)) {
            final Metrics metrics =
                    CombinedPage.write(runs, run -> Restatements.open(() -> journals.apply(run)), staging);
            staging.write("summary.json", summary(runs, metrics).toPrettyString() + "\n");
            staging.commit();
            return metrics;
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder, e);
        }
    }

    /** What {@code summary.json} holds. */
    public static Json summary(List<Path> runs, Metrics metrics) {
        final Map<String, Object> json = new LinkedHashMap<>();
        json.put("runs", runs);
        json.put("currency", metrics.currency());
        json.put("netProfit", metrics.toJson().get("all").get("netProfit"));
        json.put("fees", metrics.toJson().get("all").get("fees"));
        json.put("warnings", warnings(runs, (RunMetrics) metrics));
        json.put("metrics", metrics.toJson());
        return Json.of(json);
    }

    /** Each run's warnings, with the run's folder under the key {@code run}. */
    private static List<Map<String, Object>> warnings(List<Path> runs, RunMetrics metrics) {
        final List<Map<String, Object>> all = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            for (RunWarning warning : metrics.warningsByRun().get(i)) {
                final Json own = warning.toJson();
                final Map<String, Object> json = new LinkedHashMap<>(Map.of("run", runs.get(i)));
                own.keys().forEach(key -> json.put(key, own.get(key)));
                all.add(json);
            }
        }
        return all;
    }
}

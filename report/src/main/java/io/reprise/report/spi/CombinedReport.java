package io.reprise.report.spi;

import io.reprise.api.Json;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.report.Metrics;
import io.reprise.report.RunWarning;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.internal.measure.RunSummary;
import io.reprise.report.internal.page.CombinedPage;
import io.reprise.report.internal.progress.PendingPass;
import io.reprise.report.internal.progress.ProgressChangedException;
import io.reprise.report.internal.progress.StartingPoints;
import io.reprise.report.internal.rows.RowFile;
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
     * @param journals opens the records of a run from the first, and is called several times for each
     */
    public static Metrics write(List<Path> runs, Function<Path, ? extends JournalCursor> journals, Path folder) {
        return ProgressChangedException.retrying(lastAttempt -> {
            try (StagingFolder staging = new StagingFolder(folder)) {
                final CombinedPage page = new CombinedPage(runs, staging);
                runs.forEach(run -> page.add(read(new StartingPoints(() -> journals.apply(run), run), page)));
                final Metrics metrics = page.finish();
                staging.write("summary.json", summary(runs, metrics).toPrettyString() + "\n");
                staging.commit();
                return metrics;
            } catch (UncheckedIOException e) {
                throw StagingFolder.refusal(folder, e);
            }
        });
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

    /** Only a whole journal has every point of the curve, so saved progress serves only for a pruned one. */
    private static RunSummary read(StartingPoints starts, CombinedPage page) {
        if (!starts.isPruned()) {
            return starts.whole(false, page::listenTo).finish(Map.of());
        }
        final PendingPass pending = starts.forReport(true);
        final RunSummary summary = pending.finish(Map.of(RowFile.TRADES, page.tradeRows()));
        pending.pass().rows().flush();
        page.takeFrom(pending.pass().pages());
        return summary;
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

package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.backtest.SweepResult;
import io.reprise.report.Metric;
import io.reprise.report.Summary;
import io.reprise.report.spi.StagingFolder;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass over a finished sweep's rows, from which all its files are made. */
final class SweepReport {
    static final List<String> FILES =
            List.of("results.csv", "summary.json", "report.html", "walk-forward.csv", "curves.csv");
    private static final int BEST_ROWS = 20;

    final LoadedJob job;
    final SweepSettings settings;
    final RunPeriod wholePeriod;
    final RowStatistics statistics = new RowStatistics();
    final Ranking ranking;
    final List<HeatMap> maps;
    final WalkForward walk;
    final List<String> warnings = new ArrayList<>();

    @Nullable
    Summary summary;

    double deflatedSharpe = Double.NaN;

    private final DeflatedSharpe trials = new DeflatedSharpe();

    private final BooleanSupplier stop;

    SweepReport(LoadedJob job, SweepSettings settings, RunPeriod wholePeriod, BooleanSupplier stop) {
        this.job = job;
        this.settings = settings;
        this.wholePeriod = wholePeriod;

        this.stop = stop;
        ranking = new Ranking(settings, BEST_ROWS);
        maps = HeatMap.of(settings);
        walk = new WalkForward(job, settings, stop);
    }

    SweepResult write(Path folder, Checkpoint checkpoint, List<Fold> folds, Consumer<String> onWarning)
            throws IOException {
        try (StagingFolder staging = new StagingFolder(folder);
                Checkpoint.RowReader rows = checkpoint.read()) {
            readResults(rows, staging.create("results.csv"));
            examineBest();
            if (!folds.isEmpty()) {
                warnings.addAll(walk.run(rows, folds));
                ranking.first().ifPresent(walk::compareWith);
                staging.write("walk-forward.csv", walk.windowsCsv());
                staging.write("curves.csv", walk.curvesCsv());
            }
            final Json json = toJson(folder);
            staging.write("summary.json", json.toPrettyString() + "\n");
            staging.write("report.html", new SweepPage(this).render());
            staging.commit();
            if (statistics.allFailed()) {
                // There is nothing to keep, and the corrected command must not be refused for it.
                checkpoint.clear();
            }
            statistics.requireSomeAccepted();
            warnings.forEach(onWarning);
            return new SweepSummary(
                    true,
                    settings.grid().runs,
                    statistics.failures(),
                    List.copyOf(ranking.best()),
                    Double.isNaN(deflatedSharpe) ? OptionalDouble.empty() : OptionalDouble.of(deflatedSharpe),
                    List.copyOf(walk.steps),
                    json);
        }
    }

    private void readResults(Checkpoint.RowReader rows, OutputStream file) throws IOException {
        try (Writer csv = new BufferedWriter(new OutputStreamWriter(file, UTF_8), 1 << 16)) {
            csv.write(ResultsFile.header(settings.grid()));
            for (PrimitiveIterator.OfLong points = settings.grid().points().iterator(); points.hasNext(); ) {
                final long point = points.nextLong();
                final ResultRow row = rows.next();
                csv.write(ResultsFile.line(settings.grid(), row));
                statistics.add(row);
                final boolean best = ranking.add(row);
                final double score = row.number(settings.rank());
                maps.forEach(map -> map.add(point, score, best));
                if (row.error().isEmpty()) {
                    trials.add(row);
                }
            }
        }
        warnings.addAll(statistics.warnings());
        if (!statistics.kinds().isEmpty()) {
            warnings.add(statistics.kinds().describe("run", "results.csv"));
        }
    }

    /** Runs the best row again for its daily returns, which also shows whether a run depends on its inputs alone. */
    private void examineBest() {
        if (ranking.best().isEmpty()) {
            warnings.add("no run has a " + settings.rank().key() + ", so there is no best");
            return;
        }
        final ResultRow best = ranking.best().get(0);
        if (!best.warningKinds().isEmpty()) {
            warnings.add("the best run has warnings (" + String.join(", ", best.warningKinds())
                    + "); run it again as a backtest to read them");
        }
        final LoadedJob.RunResult again = job.run(wholePeriod.task(best.arguments()), stop);
        summary = again.summary();
        if (summary != null && again.row().digest().equals(best.digest())) {
            deflatedSharpe = trials.of(best, summary.metrics());
        } else {
            warnings.add(
                    "the best row decided otherwise when run again, so no row can be trusted; look in the strategy for"
                            + " a static field that changes, a clock, or chance that is not from random()");
        }
    }

    private Json toJson(Path folder) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("sweep", folder);
        json.put("finished", true);
        json.put("strategy", job.header().strategy());
        json.put("runs", settings.grid().runs);
        json.put("failures", statistics.failures());
        json.put("rank", settings.rank().key());
        json.put("best", ranking.best().stream().map(this::toJson).toList());
        json.put(
                "deflatedSharpe",
                Double.isNaN(deflatedSharpe)
                        ? null
                        : new BigDecimal(deflatedSharpe).setScale(6, RoundingMode.HALF_EVEN));
        if (!walk.steps.isEmpty()) {
            json.put("profits", "added");
            json.put("outOfSampleProfit", walk.outOfSampleProfit());
            json.put("inSampleProfit", walk.inSampleProfit());
            json.put("windows", walk.steps.size());
        }
        json.put("warnings", warnings);
        json.put("runsByWarningKind", statistics.kinds().rowsByKind());
        return Json.of(json);
    }

    private Json toJson(ResultRow row) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("arguments", row.arguments());
        for (Metric metric : List.of(settings.rank(), Metric.NET_PROFIT, Metric.SHARPE, Metric.MAX_DRAWDOWN)) {
            json.put(metric.key(), row.exact(metric));
        }
        json.put("fills", row.fills());
        json.put("digest", row.digest());
        json.put("warningKinds", row.warningKinds());
        json.put("rerun", settings.rerun(row.arguments(), wholePeriod));
        return Json.of(json);
    }
}

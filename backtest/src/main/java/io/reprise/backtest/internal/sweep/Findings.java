package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.backtest.SweepResult;
import io.reprise.report.Metric;
import io.reprise.report.Summary;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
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
final class Findings {
    static final List<String> FILES =
            List.of("results.csv", "summary.json", "report.html", "walk-forward.csv", "curves.csv");
    private static final int BEST_ROWS = 20;

    final Job job;
    final Plan plan;
    final Span whole;
    final Census census = new Census();
    final Ranking ranking;
    final List<HeatMap> maps;
    final WalkForward walk;
    final List<String> remarks = new ArrayList<>();

    /** Of the best row. */
    @Nullable
    Summary summary;

    double deflatedSharpe = Double.NaN;

    private final DeflatedSharpe trials = new DeflatedSharpe();
    private final Consumer<String> warnings;
    private final BooleanSupplier stop;

    Findings(Job job, Plan plan, Span whole, Consumer<String> warnings, BooleanSupplier stop) {
        this.job = job;
        this.plan = plan;
        this.whole = whole;
        this.warnings = warnings;
        this.stop = stop;
        ranking = new Ranking(plan, BEST_ROWS);
        maps = HeatMap.of(plan);
        walk = new WalkForward(job, plan, stop);
    }

    SweepResult write(Path folder, Checkpoint checkpoint, List<Fold> folds) throws IOException {
        try (StagingFolder staging = new StagingFolder(folder);
                Checkpoint.Rows rows = checkpoint.read()) {
            readResults(rows, staging.create("results.csv"));
            examineBest();
            if (!folds.isEmpty()) {
                walkForward(rows, folds);
                staging.write("walk-forward.csv", walk.windowsCsv());
                staging.write("curves.csv", walk.curvesCsv());
            }
            final Json json = toJson(folder);
            staging.write("summary.json", json.toPrettyString() + "\n");
            staging.write("report.html", new SweepPage(this).render());
            staging.commit();
            if (census.allFailed()) {
                // There is nothing to keep, and the corrected command must not be refused for it.
                checkpoint.clear();
            }
            census.requireSomeAccepted();
            remarks.forEach(warnings);
            return new Outcome(
                    true,
                    plan.grid().runs(),
                    census.failures(),
                    List.copyOf(ranking.best()),
                    Double.isNaN(deflatedSharpe) ? OptionalDouble.empty() : OptionalDouble.of(deflatedSharpe),
                    List.copyOf(walk.steps()),
                    json);
        }
    }

    private void readResults(Checkpoint.Rows rows, OutputStream file) throws IOException {
        try (Writer csv = new BufferedWriter(new OutputStreamWriter(file, UTF_8), 1 << 16)) {
            csv.write(ResultsFile.header(plan.grid()));
            for (PrimitiveIterator.OfLong points = plan.grid().points().iterator(); points.hasNext(); ) {
                final long point = points.nextLong();
                final Row row = rows.next();
                csv.write(ResultsFile.line(plan.grid(), row));
                census.add(row);
                final boolean best = ranking.add(row);
                final double score = row.number(plan.rank());
                maps.forEach(map -> map.add(point, score, best));
                if (row.error().isEmpty()) {
                    trials.add(row);
                }
            }
        }
        remarks.addAll(census.remarks());
    }

    /** Runs it again for its daily returns, which also shows whether a run depends on its inputs alone. */
    private void examineBest() {
        if (ranking.best().isEmpty()) {
            remarks.add("no run has a " + plan.rank().key() + ", so there is no best");
            return;
        }
        final Row best = ranking.best().get(0);
        final Job.Trial again = job.run(new Task(best.arguments().toString(), whole), stop);
        summary = again.summary();
        if (summary != null && again.row().digest().equals(best.digest())) {
            deflatedSharpe = trials.of(best, summary.metrics());
        } else {
            remarks.add(
                    "the best row decided otherwise when run again, so no row can be trusted; look in the strategy for"
                            + " a static field that changes, a clock, or chance that is not from random()");
        }
    }

    private void walkForward(Checkpoint.Rows rows, List<Fold> folds) throws IOException {
        long failures = 0;
        for (Fold fold : folds) {
            final Ranking training = new Ranking(plan, 1);
            for (long i = 0; i < plan.grid().runs(); i++) {
                final Row row = rows.next();
                training.add(row);
                failures += row.error().isPresent() ? 1 : 0;
            }
            walk.test(fold, training.best().stream().findFirst());
        }
        ranking.best().stream().findFirst().ifPresent(walk::compareWith);
        if (failures > 0) {
            remarks.add(Figures.count(failures, "training run") + " failed, and could not be chosen");
        }
        remarks.addAll(walk.remarks());
    }

    private Json toJson(Path folder) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("sweep", folder);
        json.put("finished", true);
        json.put("strategy", job.header().strategy());
        json.put("runs", plan.grid().runs());
        json.put("failures", census.failures());
        json.put("rank", plan.rank().key());
        json.put("best", ranking.best().stream().map(row -> toJson(row, whole)).toList());
        json.put(
                "deflatedSharpe",
                Double.isNaN(deflatedSharpe)
                        ? null
                        : new BigDecimal(deflatedSharpe).setScale(6, RoundingMode.HALF_EVEN));
        if (!walk.steps().isEmpty()) {
            json.put("outOfSampleProfit", walk.profit());
            json.put("inSampleProfit", walk.hindsight());
            json.put("windows", walk.steps().size());
        }
        json.put("warnings", remarks);
        return Json.of(json);
    }

    private Json toJson(Row row, Span span) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("arguments", row.arguments());
        for (Metric metric : List.of(plan.rank(), Metric.NET_PROFIT, Metric.SHARPE, Metric.MAX_DRAWDOWN)) {
            json.put(metric.key(), row.exact(metric));
        }
        json.put("fills", row.fills());
        json.put("digest", row.digest());
        json.put("rerun", plan.rerun(row.arguments(), span));
        return Json.of(json);
    }
}

package io.reprise.report.internal.page;

import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.internal.measure.MetricsMerger;
import io.reprise.report.internal.measure.ProfitCursor;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.internal.measure.RunSummary;
import io.reprise.report.internal.page.MetricTables.ComparisonRow;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The report of several runs as one account. They are added one after another, in their order. */
public final class CombinedPage {
    private final List<Caveats> runCaveats = new ArrayList<>();
    private final List<RunSummary> summaries = new ArrayList<>();
    private final List<ProfitCursor> curves = new ArrayList<>();
    private final List<Path> runs;
    private final StagingFolder staging;
    private final EquityAndTrades results;

    public CombinedPage(List<Path> runs, StagingFolder staging) {
        this.runs = runs;
        this.staging = staging;
        results = new EquityAndTrades(
                (file, heading) -> new CsvWriter(staging.create(file.fileName()), heading),
                runs.stream().map(Path::toString).toList(),
                false);
    }

    /** Takes every point and trade of the next run, from a pass over its whole journal. */
    public void listenTo(JournalPass pass) {
        final Caveats caveats = new Caveats(pass.header());
        final CurveFile curve = new CurveFile(staging, summaries.size());
        pass.addListeners(caveats, curve, new TradeRowBuilder(summaries.size(), results::trade));
        pass.logTo(caveats::append);
        runCaveats.add(caveats);
        curves.add(curve);
    }

    /** Where the next run's own {@code trades.csv} goes, if its journal is not whole. */
    public OutputStream tradeRows() {
        return results.tradeRowsOf(summaries.size());
    }

    /** Takes the rest of such a run from its own finished pass. */
    public void takeFrom(RunPages own) {
        results.addListed(own.results(), summaries.size());
        runCaveats.add(own.caveats());
        curves.add(own.results().points());
    }

    /** Ends a run. */
    public void add(RunSummary summary) {
        summaries.add(summary);
    }

    /** Stages the page, and completes the other files. */
    public Metrics finish() {
        final RunMetrics metrics = merge();
        staging.write("report.html", render(metrics));
        return metrics;
    }

    private RunMetrics merge() {
        final MetricsMerger merger =
                new MetricsMerger(summaries.stream().map(RunSummary::metrics).toList());
        results.begin(merger.start(), merger.money(), merger.money().of(merger.opening()));
        return merger.merge(curves, results::point);
    }

    private String render(RunMetrics metrics) {
        final String title = Figures.count(runs.size(), "run") + " combined";
        final Instant end =
                Collections.max(summaries.stream().map(RunSummary::lastTime).toList());
        final Html html = new Html();
        final MetricTables tables = new MetricTables(html, metrics);
        final List<ComparisonRow> rows = new ArrayList<>();
        final Set<String> cautions = new LinkedHashSet<>();
        final WarningList warnings = new WarningList();
        html.header("Portfolio", title);
        html.element("p.lead", Figures.period(Times.instant(metrics.start()), end))
                .close();
        for (int i = 0; i < runs.size(); i++) {
            runCaveats.get(i).drawAlert(html, summaries.get(i), runs.get(i) + ": ");
            warnings.add(runs.get(i) + ": ", summaries.get(i).warnings());
            cautions.addAll(runCaveats.get(i).cautions(summaries.get(i)));
            rows.add(new ComparisonRow(name(i), "", summaries.get(i).metrics()));
        }
        if (metrics.values().amount(Metric.FEES).signum() != 0 && cautions.remove(Caveats.NO_FEES)) {
            cautions.add("a run with no fees");
        }
        warnings.draw(html);
        tables.headline(metrics);
        Caveats.drawCautions(html, List.copyOf(cautions));
        tables.compare("runs", "Runs", "Run", rows);
        results.finish(html, metrics, runs);
        tables.metrics(metrics);
        html.section("basis", "What this rests on");
        html.element(
                "p.note",
                "The account starts with the sum of the runs' equity, and a run's money lies idle before it starts and after it ends.");
        for (int i = 0; i < runs.size(); i++) {
            runCaveats.get(i).draw(html.element("h3", name(i)), summaries.get(i));
        }
        return Page.withCharts(title + " · Reprise", html.close());
    }

    private String name(int run) {
        return runs.get(run) + " (" + summaries.get(run).strategy() + ")";
    }
}

package io.reprise.report.spi;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.Merger;
import io.reprise.report.internal.measure.Observer;
import io.reprise.report.internal.measure.Observers;
import io.reprise.report.internal.measure.RunAnalyzer;
import io.reprise.report.internal.measure.Scorecard;
import io.reprise.report.internal.page.Basis;
import io.reprise.report.internal.page.Results;
import io.reprise.report.internal.page.RunPages;
import io.reprise.report.internal.page.Spool;
import io.reprise.report.internal.page.Tables;
import io.reprise.report.internal.page.TradeRows;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The report of several runs as one account. Its curve is the sum of every point of theirs. */
public final class CombinedReport {
    private final List<Basis> bases = new ArrayList<>();
    private final List<Summary> summaries = new ArrayList<>();
    private final List<Spool> spools = new ArrayList<>();
    private final List<Path> runs;
    private final StagingFolder staging;
    private final Results results;

    private CombinedReport(List<Path> runs, StagingFolder staging) {
        this.runs = runs;
        this.staging = staging;
        results = new Results(staging, runs);
    }

    /**
     * Writes {@code report.html}, {@code summary.json}, {@code equity.csv} and {@code trades.csv}.
     *
     * @param journals opens the records of a run
     */
    public static Metrics write(List<Path> runs, Function<Path, Cursor> journals, Path folder) {
        try (StagingFolder staging = new StagingFolder(folder)) {
            final CombinedReport report = new CombinedReport(runs, staging);
            for (Path run : runs) {
                try (Cursor records = journals.apply(run)) {
                    report.read(run, records);
                }
            }
            final Scorecard metrics = report.merge();
            staging.write("report.html", report.render(metrics));
            staging.write("summary.json", summary(runs, metrics).toPrettyString() + "\n");
            staging.commit();
            return metrics;
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder, e);
        }
    }

    private void read(Path run, Cursor records) {
        final Event opened = records.next();
        if (opened == null) {
            throw RunAnalyzer.nothingToReport(run.toString());
        }
        final RunHeader header = RunAnalyzer.header(opened);
        final Basis basis = new Basis(header);
        final Spool spool = new Spool(staging, spools.size());
        final Observer observer = new Observers(basis, spool, new TradeRows(spools.size(), results::trade));
        final RunAnalyzer analysis = new RunAnalyzer(header, opened.time(), observer);
        for (Event event = records.next(); event != null; event = records.next()) {
            analysis.append(event);
            basis.append(event);
        }
        summaries.add(analysis.finish(run.toString()));
        bases.add(basis);
        spools.add(spool);
    }

    private Scorecard merge() {
        final List<Scorecard> parts =
                summaries.stream().map(summary -> (Scorecard) summary.metrics()).toList();
        final Merger merger = new Merger(parts);
        final double opening = merger.opening().doubleValue();
        final double[] weights = parts.stream()
                .mapToDouble(part ->
                        opening == 0 ? 0 : part.get(Metric.STARTING_EQUITY).orElse(0) / opening)
                .toArray();
        final double[] gains = new double[weights.length];
        results.begin(merger.start(), merger.money(), merger.money().of(merger.opening()));
        try {
            return merger.merge(spools, new Merger.Listener() {
                @Override
                public void onStep(int run) {
                    gains[run] = weights[run] * spools.get(run).buyAndHold();
                }

                @Override
                public void onPoint(long time, long profit, double drawdown) {
                    double gain = 0;
                    for (double part : gains) {
                        gain += part;
                    }
                    results.point(time, profit, drawdown, gain);
                }
            });
        } finally {
            spools.forEach(Spool::close);
        }
    }

    /** What {@code summary.json} holds. */
    public static Json summary(List<Path> runs, Metrics metrics) {
        final Map<String, Object> json = new LinkedHashMap<>();
        json.put("runs", runs);
        json.put("currency", metrics.currency());
        json.put("netProfit", metrics.toJson().get("all").get("netProfit"));
        json.put("fees", metrics.toJson().get("all").get("fees"));
        json.put("metrics", metrics.toJson());
        return Json.of(json);
    }

    private String render(Scorecard metrics) {
        final String title = Figures.count(runs.size(), "run") + " combined";
        final Instant end =
                Collections.max(summaries.stream().map(Summary::lastTime).toList());
        final Html html = new Html();
        final Tables tables = new Tables(html, metrics);
        final List<Tables.Part> parts = new ArrayList<>();
        final Set<String> cautions = new LinkedHashSet<>();
        html.open("header").element("p.eyebrow", "Reprise · Portfolio").element("h1", title);
        html.element("p.lead", Figures.period(Times.instant(metrics.start()), end))
                .close();
        for (int i = 0; i < runs.size(); i++) {
            bases.get(i).drawAlert(html, summaries.get(i), runs.get(i) + ": ");
            cautions.addAll(bases.get(i).cautions(summaries.get(i)));
            parts.add(new Tables.Part(name(i), "", summaries.get(i).metrics()));
        }
        if (metrics.sheet().amount(Metric.FEES).signum() != 0 && cautions.remove(Basis.NO_FEES)) {
            cautions.add("a run with no fees");
        }
        tables.headline(metrics);
        RunPages.drawCautions(html, List.copyOf(cautions));
        tables.compare("runs", "Runs", "Run", parts);
        results.finish(html, metrics);
        tables.metrics(metrics);
        html.section("basis", "What this rests on");
        html.element(
                "p.note",
                "The account starts with the sum of the runs' equity, and a run's money lies idle before it starts and after it ends.");
        for (int i = 0; i < runs.size(); i++) {
            bases.get(i).draw(html.element("h3", name(i)), summaries.get(i));
        }
        return Page.withCharts(title + " · Reprise", html.close());
    }

    private String name(int run) {
        return runs.get(run) + " (" + summaries.get(run).strategy() + ")";
    }
}

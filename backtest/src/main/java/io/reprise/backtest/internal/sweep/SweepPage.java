package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.Summary;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import io.reprise.report.spi.html.Page;
import io.reprise.report.spi.html.PageData;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sweep's page. */
final class SweepPage {
    private final Html html = new Html();
    private final SweepReport report;
    private final SweepSettings settings;
    private final String metric;
    private final String currency;
    private final MoneyFormat money;

    SweepPage(SweepReport report) {
        this.report = report;
        settings = report.settings;
        metric = settings.rank()
                .key()
                .replaceAll("(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^s(?=harpe|ortino)", "S");
        currency = report.job.header().config().account().currency();
        money = MoneyFormat.of(
                currency, report.job.header().config().account().cash().doubleValue());
    }

    String render() {
        header();
        headline();
        heatMaps();
        if (!report.walk.steps.isEmpty()) {
            walkForward(report.walk);
        }
        bestRuns();
        return Page.withCharts(
                report.job.header().strategy() + " · Sweep",
                html,
                Page.resource(SweepPage.class, "sweep.css"),
                Page.resource(SweepPage.class, "sweep.js"));
    }

    private void header() {
        final Grid grid = settings.grid();
        final Summary best = report.summary;
        html.header("Sweep", report.job.header().strategy());
        html.element(
                "p.lead",
                (grid.isSampled() ? "A random sample of " : "") + Figures.count(grid.runs, "run") + ", ranked by "
                        + metric + (best == null ? "" : " · " + Figures.period(best.firstTime(), best.lastTime())));
        html.open("p.chips");
        for (Axis axis : grid.axes) {
            final List<Json> values = axis.values();
            chip(axis.name() + " "
                    + (values.size() <= 4
                            ? values.stream().map(Axis::label).collect(Collectors.joining(", "))
                            : Axis.label(values.get(0)) + " … " + Axis.label(values.get(values.size() - 1)) + " ("
                                    + Figures.count(values.size(), "value") + ")"));
        }
        grid.constraintTexts.forEach(this::chip);
        grid.fixed.keys().forEach(name -> chip(name + " " + Axis.label(grid.fixed.get(name))));
        html.close().close();
        report.warnings.forEach(warning ->
                html.element("p.alert", Character.toUpperCase(warning.charAt(0)) + warning.substring(1) + "."));
    }

    private void chip(String text) {
        html.element("span", Figures.clip(text, 80));
    }

    private void headline() {
        final long succeeded = settings.grid().runs - report.statistics.failures();
        html.open("dl.headline");
        report.ranking
                .first()
                .ifPresent(best -> html.figure(
                        "Best " + metric,
                        "",
                        value(best, settings.rank()),
                        Figures.clip(RowStatistics.describe(best.arguments()), 60)));
        html.figure(
                "Runs in profit",
                "",
                Figures.percent((double) report.statistics.profitable() / succeeded),
                "of " + Figures.count(succeeded, "run"));
        html.figure(
                "Deflated Sharpe ratio",
                "",
                Figures.fixed(report.deflatedSharpe, 2),
                "any value under 0.95 may be luck");
        if (!report.walk.steps.isEmpty()) {
            final double profit = report.walk.outOfSampleProfit().doubleValue();
            final BigDecimal inSampleProfit = report.walk.inSampleProfit();
            html.figure(
                    "Out-of-sample profit",
                    Figures.tone(profit),
                    money.format(profit),
                    inSampleProfit == null
                            ? currency
                            : currency + ", against " + money.format(inSampleProfit.doubleValue()) + " in sample");
        }
        html.close();
    }

    private void heatMaps() {
        final var means = report.maps.stream().flatMapToDouble(HeatMap::means).summaryStatistics();
        if (means.getCount() == 0) {
            return;
        }
        final HeatMapScale scale = new HeatMapScale(means.getMin(), means.getMax(), settings.lessIsBetter());
        final boolean averaged = report.maps.stream().anyMatch(HeatMap::isAveraged);
        html.section("map", "Heat map of " + metric)
                .element(
                        "p.note",
                        (averaged
                                        ? "Each cell is the mean of all the runs that have its values; point at it for their range. "
                                        : "")
                                + "The outline marks the best run. Trust it more if its neighbours are good too.");
        scale.drawLegend(html);
        report.maps.forEach(map -> map.draw(html, scale));
        html.close();
    }

    private void walkForward(WalkForward walk) {
        html.section("walk", "Walk-forward")
                .element(
                        "p.note",
                        "Profit in " + currency
                                + ". Out of sample, each window has the arguments that were best in the training before it. In sample,"
                                + " all have those that were best over the whole period, which nobody could have known."
                                + " Each test starts flat with the opening cash, so the tests' profits are added.");
        if (walk.outOfSample().size() > 0) {
            html.open("div.walk")
                    .data(money.addTo(new PageData())
                            .objects("curves", List.of(curve(walk.inSample()), curve(walk.outOfSample()))))
                    .close();
        }
        html.element("h3", "Windows");
        final boolean warned = haveWarnings(walk.steps.stream().flatMap(step -> step.test().stream()));
        html.table(
                "table.runs",
                warned ? List.of("Test window", "Chosen", "Test warnings") : List.of("Test window", "Chosen"),
                List.of("Training " + metric, "Test " + metric, "Fills"));
        for (WalkForward.Step step : walk.steps) {
            html.open("tr").element("td.text", period(step));
            step.best()
                    .ifPresentOrElse(
                            row -> arguments(row, step.fold().test()), () -> html.element("td.text", "nothing"));
            if (warned) {
                html.element("td.text", step.test().map(SweepPage::warningKinds).orElse(""));
            }
            html.element(
                    "td", step.best().map(row -> value(row, settings.rank())).orElse(Figures.UNDEFINED));
            step.test().ifPresentOrElse(row -> cell(row, settings.rank()), () -> html.element("td", Figures.UNDEFINED));
            html.element(
                            "td",
                            step.test()
                                    .map(row ->
                                            row.error().isPresent() ? "failed" : Figures.fixed((double) row.fills(), 0))
                                    .orElse(""))
                    .close();
        }
        html.close().close().close().close();
    }

    /** Windows of whole days show as dates, even a short last one. */
    private String period(WalkForward.Step step) {
        final RunPeriod test = step.fold().test();
        return test.tradeFrom() % Times.DAY == 0 && settings.test() % Times.DAY == 0
                ? RunPeriod.first(test.tradeFrom()) + " to "
                        + Times.format(test.to()).substring(0, 10)
                : Figures.period(step.testFrom(), step.testTo());
    }

    private static PageData curve(DownsampledSeries series) {
        return new PageData()
                .times("time", series.size(), series::time)
                .numbers("profit", series.size(), 12, row -> series.value(row, 0));
    }

    private void bestRuns() {
        if (report.ranking.best().isEmpty()) {
            return;
        }
        final Map<Metric, String> columns = new LinkedHashMap<>();
        columns.put(settings.rank(), Character.toUpperCase(metric.charAt(0)) + metric.substring(1));
        columns.put(Metric.NET_PROFIT, "Net profit");
        columns.put(Metric.SHARPE, "Sharpe");
        columns.put(Metric.MAX_DRAWDOWN, "Max drawdown");
        columns.put(Metric.PROFIT_FACTOR, "Profit factor");
        columns.put(Metric.TRADES, "Trades");
        html.section("best", "Best runs")
                .open("p.note")
                .text("Open one for the command that runs it again, with a journal and a report. All are in ")
                .element("a", "results.csv", "href", "results.csv")
                .text(".")
                .close();
        final boolean warned = haveWarnings(report.ranking.best().stream());
        html.table("table.runs", warned ? List.of("Arguments", "Warnings") : List.of("Arguments"), columns.values());
        for (ResultRow row : report.ranking.best()) {
            html.open("tr");
            arguments(row, report.wholePeriod);
            if (warned) {
                html.element("td.text", warningKinds(row));
            }
            columns.keySet().forEach(column -> cell(row, column));
            html.close();
        }
        html.close().close().close().close();
    }

    private void arguments(ResultRow row, RunPeriod period) {
        html.open("td.text.arguments")
                .open("details")
                .element("summary", Figures.clip(RowStatistics.describe(row.arguments()), 200))
                .element("code", settings.rerun(row.arguments(), period))
                .close()
                .close();
    }

    private void cell(ResultRow row, Metric of) {
        html.element("td." + (of == Metric.NET_PROFIT ? Figures.tone(row.number(of)) : ""), value(row, of));
    }

    private String value(ResultRow row, Metric of) {
        return Figures.metric(of, row.number(of), money.decimals(row.number(of)));
    }

    private static boolean haveWarnings(Stream<ResultRow> rows) {
        return rows.anyMatch(row -> !row.warningKinds().isEmpty());
    }

    private static String warningKinds(ResultRow row) {
        return String.join(", ", row.warningKinds());
    }
}

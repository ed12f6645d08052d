package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.Trace;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import io.reprise.report.spi.html.PageData;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A sweep's page. */
final class SweepPage {
    private final Html html = new Html();
    private final Findings findings;
    private final Plan plan;
    private final String metric;
    private final String currency;
    private final int decimals;

    SweepPage(Findings findings) {
        this.findings = findings;
        plan = findings.plan;
        metric = plan.rank()
                .key()
                .replaceAll("(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^s(?=harpe|ortino)", "S");
        currency = findings.job.header().config().account().currency();
        decimals = Figures.moneyDecimals(
                findings.job.header().config().account().cash().doubleValue());
    }

    String render() {
        header();
        headline();
        heatMaps();
        if (!findings.walk.steps().isEmpty()) {
            walkForward(findings.walk);
        }
        bestRuns();
        return Page.withCharts(
                findings.job.header().strategy() + " · Sweep", html, resource("sweep.css"), resource("sweep.js"));
    }

    private void header() {
        final Grid grid = plan.grid();
        final Summary best = findings.summary;
        html.open("header")
                .element("p.eyebrow", "Reprise · Sweep")
                .element("h1", findings.job.header().strategy());
        html.element(
                "p.lead",
                (grid.isSampled() ? "A random sample of " : "") + Figures.count(grid.runs(), "run") + ", ranked by "
                        + metric + (best == null ? "" : " · " + Figures.period(best.firstTime(), best.lastTime())));
        html.open("p.chips");
        for (Axis axis : grid.axes()) {
            final List<Json> values = axis.values();
            chip(axis.name() + " "
                    + (values.size() <= 4
                            ? values.stream().map(Axis::label).collect(Collectors.joining(", "))
                            : Axis.label(values.get(0)) + " … " + Axis.label(values.get(values.size() - 1)) + " ("
                                    + Figures.count(values.size(), "value") + ")"));
        }
        grid.rules().forEach(this::chip);
        grid.fixed()
                .keys()
                .forEach(name -> chip(name + " " + Axis.label(grid.fixed().get(name))));
        html.close().close();
        findings.remarks.forEach(
                remark -> html.element("p.alert", Character.toUpperCase(remark.charAt(0)) + remark.substring(1) + "."));
    }

    private void chip(String text) {
        html.element("span", Figures.clip(text, 80));
    }

    private void headline() {
        final long sound = plan.grid().runs() - findings.census.failures();
        html.open("dl.headline");
        findings.ranking.best().stream()
                .findFirst()
                .ifPresent(best -> figure(
                        "Best " + metric,
                        "",
                        value(best, plan.rank()),
                        Figures.clip(Census.describe(best.arguments()), 60)));
        figure(
                "Runs in profit",
                "",
                Figures.percent((double) findings.census.profitable() / sound),
                "of " + Figures.count(sound, "run"));
        figure(
                "Deflated Sharpe ratio",
                "",
                Figures.fixed(findings.deflatedSharpe, 2),
                "any value under 0.95 may be luck");
        if (!findings.walk.steps().isEmpty()) {
            final double profit = findings.walk.profit().doubleValue();
            final BigDecimal hindsight = findings.walk.hindsight();
            figure(
                    "Out-of-sample profit",
                    Figures.tone(profit),
                    Figures.fixed(profit, decimals),
                    hindsight == null
                            ? currency
                            : currency + ", against " + Figures.fixed(hindsight.doubleValue(), decimals)
                                    + " in sample");
        }
        html.close();
    }

    private void figure(String label, String tone, String value, String beside) {
        html.open("div")
                .element("dt", label)
                .element("dd.figure." + tone, value)
                .element("dd", beside)
                .close();
    }

    private void heatMaps() {
        final var means = findings.maps.stream().flatMapToDouble(HeatMap::means).summaryStatistics();
        if (means.getCount() == 0) {
            return;
        }
        final Shades shades = new Shades(means.getMin(), means.getMax(), plan.lessIsBetter());
        final boolean averaged = findings.maps.stream().anyMatch(HeatMap::isAveraged);
        html.section("map", "Heat map of " + metric)
                .element(
                        "p.note",
                        (averaged
                                        ? "Each cell is the mean of all the runs that have its values; point at it for their range. "
                                        : "")
                                + "The outline marks the best run. Trust it more if its neighbours are good too.");
        shades.drawLegend(html);
        findings.maps.forEach(map -> map.draw(html, shades));
        html.close();
    }

    private void walkForward(WalkForward walk) {
        html.section("walk", "Walk-forward")
                .element(
                        "p.note",
                        "Profit in " + currency
                                + ". Out of sample, each window has the arguments that were best in the training before it. In sample,"
                                + " all have those that were best over the whole period, which nobody could have known.");
        if (walk.outOfSample().size() > 0) {
            html.open("div.walk")
                    .data(new PageData()
                            .put("decimals", decimals)
                            .objects("curves", List.of(curve(walk.inSample()), curve(walk.outOfSample()))))
                    .close();
        }
        html.element("h3", "Windows");
        table(List.of("Test window", "Chosen"), List.of("Training " + metric, "Test " + metric, "Fills"));
        for (WalkForward.Step step : walk.steps()) {
            html.open("tr").element("td.text", period(step));
            step.best()
                    .ifPresentOrElse(
                            row -> arguments(row, step.fold().test()), () -> html.element("td.text", "nothing"));
            html.element("td", step.best().map(row -> value(row, plan.rank())).orElse(Figures.UNDEFINED));
            step.test().ifPresentOrElse(row -> cell(row, plan.rank()), () -> html.element("td", Figures.UNDEFINED));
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
        final Span test = step.fold().test();
        return test.tradeFrom() % Times.DAY == 0 && plan.test() % Times.DAY == 0
                ? Span.first(test.tradeFrom()) + " to "
                        + Times.format(test.to()).substring(0, 10)
                : Figures.period(step.testFrom(), step.testTo());
    }

    private static PageData curve(Trace trace) {
        return new PageData()
                .times("time", trace.size(), trace::time)
                .numbers("profit", trace.size(), 12, row -> trace.value(row, 0));
    }

    private void bestRuns() {
        if (findings.ranking.best().isEmpty()) {
            return;
        }
        final Map<Metric, String> columns = new LinkedHashMap<>();
        columns.put(plan.rank(), Character.toUpperCase(metric.charAt(0)) + metric.substring(1));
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
        table(List.of("Arguments"), columns.values());
        for (Row row : findings.ranking.best()) {
            html.open("tr");
            arguments(row, findings.whole);
            columns.keySet().forEach(column -> cell(row, column));
            html.close();
        }
        html.close().close().close().close();
    }

    /** Leaves three elements open. */
    private void table(List<String> texts, Collection<String> numbers) {
        html.open("div.scroll").open("table.runs").open("thead").open("tr");
        texts.forEach(heading -> html.element("th.text", heading));
        numbers.forEach(heading -> html.element("th", heading));
        html.close().close().open("tbody");
    }

    private void arguments(Row row, Span span) {
        html.open("td.text.arguments")
                .open("details")
                .element("summary", Figures.clip(Census.describe(row.arguments()), 200))
                .element("code", plan.rerun(row.arguments(), span))
                .close()
                .close();
    }

    private void cell(Row row, Metric of) {
        html.element("td." + (of == Metric.NET_PROFIT ? Figures.tone(row.number(of)) : ""), value(row, of));
    }

    private String value(Row row, Metric of) {
        final double value = row.number(of);
        return switch (of) {
            case TRADES, WINNERS, LOSERS, MAX_CONSECUTIVE_WINS, MAX_CONSECUTIVE_LOSSES -> Figures.fixed(value, 0);
            case WIN_RATE, TOTAL_RETURN, BUY_AND_HOLD_RETURN, CAGR, VOLATILITY, MAX_DRAWDOWN_FRACTION, EXPOSURE ->
                Figures.percent(value);
            case AVERAGE_TRADE_SECONDS, LONGEST_DRAWDOWN_SECONDS -> Figures.duration(value);
            case SHARPE, SORTINO, CALMAR, PROFIT_FACTOR, PAYOFF_RATIO -> Figures.fixed(value, 2);
            default -> Figures.fixed(value, decimals);
        };
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(SweepPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.reprise.report.internal.page;

import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Performance;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.util.List;
import java.util.Locale;

/** The metrics on a page: the headline, the full tables, and the rows that compare instruments or runs. */
final class MetricTables {
    private static final List<Metric> COMPARED = List.of(
            Metric.TRADES,
            Metric.WIN_RATE,
            Metric.PROFIT_FACTOR,
            Metric.MAX_DRAWDOWN,
            Metric.SHARPE,
            Metric.BUY_AND_HOLD_RETURN,
            Metric.NET_PROFIT);

    private final Html html;
    private final String currency;
    private final int decimals;

    /** A row of a comparison. An empty link is none. */
    record ComparisonRow(String name, String link, Performance metrics) {}

    MetricTables(Html html, Metrics metrics) {
        this.html = html;
        currency = metrics.currency();
        decimals = moneyDecimals(metrics);
    }

    static int moneyDecimals(Metrics metrics) {
        return Figures.moneyDecimals(metrics.get(Metric.STARTING_EQUITY).orElse(0));
    }

    void headline(Performance of) {
        final double profit = value(of, Metric.NET_PROFIT);
        final double total = value(of, Metric.TOTAL_RETURN);
        final double fees = value(of, Metric.FEES);
        html.open("dl.headline");
        html.figure(
                "Net profit",
                Figures.tone(profit),
                brief(profit),
                currency + (fees == 0 ? ", with no fees" : ", after " + brief(fees) + " in fees"));
        html.figure(
                "Return",
                Figures.tone(total),
                Figures.percent(total),
                "buy and hold " + text(of, Metric.BUY_AND_HOLD_RETURN));
        html.figure(
                "Max drawdown",
                "",
                text(of, Metric.MAX_DRAWDOWN_FRACTION),
                brief(value(of, Metric.MAX_DRAWDOWN)) + " " + currency);
        html.figure("Sharpe ratio", "", text(of, Metric.SHARPE), "Sortino " + text(of, Metric.SORTINO));
        html.figure(
                "Profit factor",
                "",
                text(of, Metric.PROFIT_FACTOR),
                "average trade " + brief(value(of, Metric.AVERAGE_TRADE)));
        html.figure(
                "Win rate",
                "",
                text(of, Metric.WIN_RATE),
                "of " + Figures.count((long) value(of, Metric.TRADES), "trade"));
        html.close();
    }

    void metrics(Performance of) {
        html.section("metrics", "Metrics").element("p.note", "Money is in " + currency + ". A dash is undefined.");
        html.open("div.columns");
        table(of, true, "Trades", List.of("All", "Long", "Short"));
        table(of, false, "Equity curve", List.of(""));
        html.close().close();
    }

    void compare(String id, String heading, String kind, List<ComparisonRow> parts) {
        html.section(id, heading)
                .table(
                        "table.sortable",
                        List.of(kind),
                        COMPARED.stream().map(MetricTables::label).toList());
        for (ComparisonRow part : parts) {
            html.open("tr").open("td.text");
            if (part.link.isEmpty()) {
                html.text(part.name);
            } else {
                html.element("a", part.name, "href", part.link);
            }
            html.close();
            for (Metric metric : COMPARED) {
                final double value = value(part.metrics, metric);
                html.element(
                        cell(metric, value),
                        Figures.metric(metric, value, decimals),
                        "data-value",
                        Double.toString(value));
            }
            html.close();
        }
        html.close().close().close().close();
    }

    private void table(Performance of, boolean byDirection, String title, List<String> headings) {
        html.table("table", List.of(title), headings);
        for (Metric metric : Metric.values()) {
            if (metric.isByDirection() == byDirection) {
                html.open("tr").element("th.text", label(metric), "scope", "row", "title", metric.key());
                for (Direction direction : byDirection ? List.of(Direction.values()) : List.of(Direction.ALL)) {
                    final double value = of.get(metric, direction).orElse(Double.NaN);
                    html.element(cell(metric, value), Figures.metric(metric, value, decimals));
                }
                html.close();
            }
        }
        html.close().close().close();
    }

    /** Large sums lose their cents. */
    private String brief(double money) {
        return Figures.fixed(money, Math.abs(money) >= 100_000 || money == 0 ? 0 : decimals);
    }

    private String text(Performance of, Metric metric) {
        return Figures.metric(metric, value(of, metric), decimals);
    }

    private static String cell(Metric metric, double value) {
        return metric == Metric.NET_PROFIT ? "td." + Figures.tone(value) : "td";
    }

    private static double value(Performance of, Metric metric) {
        return of.get(metric).orElse(Double.NaN);
    }

    private static String label(Metric metric) {
        return switch (metric) {
            case TRADES -> "Closed trades";
            case MAX_CONSECUTIVE_WINS -> "Most wins in a row";
            case MAX_CONSECUTIVE_LOSSES -> "Most losses in a row";
            case AVERAGE_TRADE_SECONDS -> "Average time in a trade";
            case BUY_AND_HOLD_RETURN -> "Buy and hold";
            case CAGR -> "Annual growth (CAGR)";
            case VOLATILITY -> "Annual volatility";
            case SHARPE, SORTINO, CALMAR -> words(metric) + " ratio";
            case MAX_DRAWDOWN_FRACTION -> "Max drawdown, share of peak";
            case LONGEST_DRAWDOWN_SECONDS -> "Longest drawdown";
            case TURNOVER -> "Turnover, times equity";
            default -> words(metric);
        };
    }

    private static String words(Metric metric) {
        final String name = metric.name().replace('_', ' ');
        return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT);
    }
}

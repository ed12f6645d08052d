package io.reprise.report.internal.page;

import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Performance;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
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
    private final MoneyFormat money;

    /** A row of a comparison. An empty link is none. */
    record ComparisonRow(String name, String link, Performance metrics) {}

    MetricTables(Html html, Metrics metrics) {
        this.html = html;
        currency = metrics.currency();
        money = moneyFormat(metrics);
    }

    static MoneyFormat moneyFormat(Metrics metrics) {
        return MoneyFormat.of(
                metrics.currency(), metrics.get(Metric.STARTING_EQUITY).orElse(0));
    }

    void headline(Performance of) {
        final double profit = value(of, Metric.NET_PROFIT);
        final double total = value(of, Metric.TOTAL_RETURN);
        final double fees = value(of, Metric.FEES);
        html.open("dl.headline");
        html.figure(
                "Net profit",
                Figures.tone(profit),
                money.format(profit),
                currency + (fees == 0 ? ", with no fees" : ", after " + money.format(fees) + " in fees"));
        html.figure(
                "Return",
                Figures.tone(total),
                Figures.percent(total),
                applies(of, Metric.BUY_AND_HOLD_RETURN)
                        ? "buy and hold " + text(of, Metric.BUY_AND_HOLD_RETURN)
                        : "on " + text(of, Metric.STARTING_EQUITY) + " " + currency);
        html.figure(
                "Max drawdown",
                "",
                text(of, Metric.MAX_DRAWDOWN_FRACTION),
                money.format(value(of, Metric.MAX_DRAWDOWN)) + " " + currency);
        html.figure("Sharpe ratio", "", text(of, Metric.SHARPE), "Sortino " + text(of, Metric.SORTINO));
        html.figure(
                "Profit factor",
                "",
                text(of, Metric.PROFIT_FACTOR),
                "average trade " + money.format(value(of, Metric.AVERAGE_TRADE)));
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
        final List<Metric> columns = COMPARED.stream()
                .filter(metric -> parts.stream().anyMatch(part -> applies(part.metrics, metric)))
                .toList();
        html.section(id, heading)
                .table(
                        "table.sortable",
                        List.of(kind),
                        columns.stream().map(MetricTables::label).toList());
        for (ComparisonRow part : parts) {
            html.open("tr").open("td.text");
            if (part.link.isEmpty()) {
                html.text(part.name);
            } else {
                html.element("a", part.name, "href", part.link);
            }
            html.close();
            for (Metric metric : columns) {
                final double value = value(part.metrics, metric);
                html.element(cell(metric, value), text(metric, value), "data-value", Double.toString(value));
            }
            html.close();
        }
        html.close().close().close().close();
    }

    private void table(Performance of, boolean byDirection, String title, List<String> headings) {
        html.table("table", List.of(title), headings);
        for (Metric metric : Metric.values()) {
            if (metric.isByDirection() == byDirection && applies(of, metric)) {
                html.open("tr").element("th.text", label(metric), "scope", "row", "title", metric.key());
                for (Direction direction : byDirection ? List.of(Direction.values()) : List.of(Direction.ALL)) {
                    final double value = of.get(metric, direction).orElse(Double.NaN);
                    html.element(cell(metric, value), text(metric, value));
                }
                html.close();
            }
        }
        html.close().close().close();
    }

    private String text(Performance of, Metric metric) {
        return text(metric, value(of, metric));
    }

    private String text(Metric metric, double value) {
        return Figures.metric(metric, value, money.decimals(value));
    }

    /** Buy-and-hold is left out where it has no meaning. Any other metric that is undefined shows as a dash. */
    private static boolean applies(Performance of, Metric metric) {
        return metric != Metric.BUY_AND_HOLD_RETURN || of.get(metric).isPresent();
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

package io.reprise.report.internal.page;

import io.reprise.report.Metric;
import io.reprise.report.internal.measure.DailyProfits;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The table of monthly returns. */
final class MonthlyReturns {
    private static final List<String> HEADINGS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Year");

    private static final double[] NO_RETURNS =
            HEADINGS.stream().mapToDouble(heading -> Double.NaN).toArray();

    private MonthlyReturns() {}

    static void draw(Html html, RunMetrics metrics) {
        final Map<Integer, double[]> years = returns(metrics);
        final boolean idle = metrics.get(Metric.TURNOVER).orElse(0) == 0
                && metrics.get(Metric.EXPOSURE).orElse(0) == 0;
        if (metrics.dailyProfits().size() < 2 || idle) {
            return;
        }
        final double[] sizes = years.values().stream()
                .flatMapToDouble(months -> Arrays.stream(months, 0, 12))
                .map(Math::abs)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        // One wild month should not wash out the colour of the rest.
        final double large = sizes.length == 0 ? 0 : sizes[sizes.length * 19 / 20];
        final int decimals = Figures.percentDecimals(large);
        html.section("months", "Monthly returns")
                .element("p.note", "In percent of the equity at the start of each month, or year.");
        html.table("table.heat", List.of(""), HEADINGS);
        years.forEach((year, months) -> {
            html.open("tr").element("th.text", year.toString(), "scope", "row");
            for (int month = 0; month < 12; month++) {
                cell(html, months[month], large, decimals);
            }
            html.element("td.total." + Figures.tone(months[12]), Figures.fixed(100 * months[12], decimals))
                    .close();
        });
        html.close().close().close().close();
    }

    /** For each year, the returns of its twelve months and then of the whole year; NaN where there was no data, or no equity. */
    private static Map<Integer, double[]> returns(RunMetrics metrics) {
        final Map<Integer, double[]> years = new TreeMap<>();
        final DailyProfits dailyProfits = metrics.dailyProfits();
        final double opening = metrics.values().amount(Metric.STARTING_EQUITY).doubleValue();
        LocalDate previous = LocalDate.MIN;
        double profit = 0;
        double beforeMonth = 0;
        double beforeYear = 0;
        for (int i = 0; i < dailyProfits.size(); i++) {
            final LocalDate date = LocalDate.ofEpochDay(dailyProfits.date(i));
            final boolean newYear = date.getYear() != previous.getYear();
            beforeYear = newYear ? profit : beforeYear;
            beforeMonth = newYear || date.getMonth() != previous.getMonth() ? profit : beforeMonth;
            profit = metrics.money().toDouble(dailyProfits.profit(i));
            final double[] year = years.computeIfAbsent(date.getYear(), key -> NO_RETURNS.clone());
            year[date.getMonthValue() - 1] = change(opening, beforeMonth, profit);
            year[12] = change(opening, beforeYear, profit);
            previous = date;
        }
        return years;
    }

    private static double change(double opening, double before, double after) {
        return opening + before > 0 ? (after - before) / (opening + before) : Double.NaN;
    }

    private static void cell(Html html, double change, double large, int decimals) {
        if (Double.isNaN(change)) {
            html.element("td", "");
        } else if (change == 0) {
            html.element("td.muted", Figures.fixed(0, decimals));
        } else {
            final String heat = Figures.fixed(Math.min(1, Math.abs(change) / large), 2);
            html.element(
                    change > 0 ? "td.warm" : "td.cold",
                    Figures.fixed(100 * change, decimals),
                    "style",
                    "--heat:" + heat);
        }
    }
}

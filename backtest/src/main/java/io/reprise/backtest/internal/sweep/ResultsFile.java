package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.spi.Csv;
import io.reprise.report.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The lines of {@code results.csv}. */
final class ResultsFile {
    private static final List<Metric> OTHER_METRICS = ResultRow.METRICS.stream()
            .filter(metric -> metric != Metric.NET_PROFIT)
            .toList();
    private static final List<String> COLUMNS = Stream.of(
                    List.of("netProfit", "fills", "digest"),
                    OTHER_METRICS.stream().map(Metric::key).toList(),
                    List.of("error", "warning", "warningKinds"))
            .flatMap(List::stream)
            .toList();

    private ResultsFile() {}

    static String header(Grid grid) {
        return header(grid.names, COLUMNS);
    }

    /** An argument that has the name of another column gets a prefix. */
    static String header(List<String> arguments, List<String> columns) {
        final List<String> cells = new ArrayList<>();
        arguments.forEach(name -> cells.add(Csv.text(columns.contains(name) ? "arg." + name : name)));
        cells.addAll(columns);
        return join(cells);
    }

    static String line(Grid grid, ResultRow row) {
        final List<String> cells = new ArrayList<>();
        grid.axes.forEach(axis -> cells.add(cell(row.arguments().get(axis.name()))));
        grid.fixed.keys().forEach(name -> cells.add(cell(grid.fixed.get(name))));
        cells.add(row.text(Metric.NET_PROFIT));
        cells.add(fills(row));
        cells.add(row.digest());
        OTHER_METRICS.forEach(metric -> cells.add(row.text(metric)));
        cells.add(Csv.text(row.problem()));
        cells.add(Csv.text(row.warning()));
        cells.add(warningKinds(row));
        return join(cells);
    }

    static String join(List<String> cells) {
        return String.join(",", cells) + "\n";
    }

    static String fills(ResultRow row) {
        return row.error().isPresent() ? "" : Long.toString(row.fills());
    }

    static String warningKinds(ResultRow row) {
        return String.join(" ", row.warningKinds());
    }

    static String cell(Json value) {
        return value.isNumber() ? value.toString() : Csv.text(Axis.label(value));
    }
}

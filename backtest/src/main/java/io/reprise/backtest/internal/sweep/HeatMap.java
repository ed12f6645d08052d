package io.reprise.backtest.internal.sweep;

import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The ranked metric over two axes. Where several runs share a cell it shows their mean, since their best would make
 * every spike look like a plateau.
 */
final class HeatMap {
    private static final int MAX_AXES = 4;
    private static final int MAX_CELLS_A_SIDE = 40;
    private static final int MAX_COLUMNS_WITH_FIGURES = 16;

    private final SweepSettings settings;
    private final MapAxis rows;
    private final MapAxis columns;
    private final DoubleSummaryStatistics[] cells;
    private final int[] runs;
    private int best = -1;

    /** An axis, whose neighbouring values share a cell if it is long; or, as -1, no axis. */
    private record MapAxis(Grid grid, int axis) {
        int values() {
            return axis < 0 ? 1 : grid.axes.get(axis).values().size();
        }

        int width() {
            return (values() - 1) / MAX_CELLS_A_SIDE + 1;
        }

        int cells() {
            return (values() - 1) / width() + 1;
        }

        int cellOf(long point) {
            return axis < 0 ? 0 : grid.index(point, axis) / width();
        }

        String name() {
            return axis < 0 ? "" : grid.axes.get(axis).name();
        }

        String label(int cell) {
            final int first = cell * width();
            final int last = Math.min(values(), first + width()) - 1;
            return axis < 0 ? "" : value(first) + (last == first ? "" : "…" + value(last));
        }

        private String value(int index) {
            return Figures.clip(Axis.label(grid.axes.get(axis).values().get(index)), 16);
        }
    }

    private HeatMap(SweepSettings settings, int rowAxis, int columnAxis) {
        this.settings = settings;
        rows = new MapAxis(settings.grid(), rowAxis);
        columns = new MapAxis(settings.grid(), columnAxis);
        runs = new int[rows.cells() * columns.cells()];
        cells = new DoubleSummaryStatistics[runs.length];
        Arrays.setAll(cells, cell -> new DoubleSummaryStatistics());
    }

    /** One for each pair of the longest axes. */
    static List<HeatMap> of(SweepSettings settings) {
        final List<Axis> axes = settings.grid().axes;
        final List<Integer> shown = IntStream.range(0, axes.size())
                .boxed()
                .filter(axis -> axes.get(axis).values().size() > 1)
                .sorted(Comparator.comparingInt(axis -> -axes.get(axis).values().size()))
                .limit(MAX_AXES)
                .sorted()
                .toList();
        if (shown.size() == 1) {
            return List.of(new HeatMap(settings, -1, shown.get(0)));
        }
        final List<HeatMap> maps = new ArrayList<>();
        for (int i = 0; i < shown.size(); i++) {
            for (int j = i + 1; j < shown.size(); j++) {
                // A narrow map lies on its side, where it takes far less of the page.
                final boolean narrow = axes.get(shown.get(j)).values().size() <= 4
                        && axes.get(shown.get(i)).values().size() > 10;
                maps.add(new HeatMap(settings, shown.get(narrow ? j : i), shown.get(narrow ? i : j)));
            }
        }
        return maps;
    }

    /** @param value NaN if the run has none */
    void add(long point, double value, boolean isBest) {
        final int cell = rows.cellOf(point) * columns.cells() + columns.cellOf(point);
        runs[cell]++;
        best = isBest ? cell : best;
        if (!Double.isNaN(value)) {
            cells[cell].accept(value);
        }
    }

    boolean isAveraged() {
        return Arrays.stream(runs).anyMatch(count -> count > 1);
    }

    DoubleStream means() {
        return Arrays.stream(cells)
                .filter(cell -> cell.getCount() > 0)
                .mapToDouble(DoubleSummaryStatistics::getAverage);
    }

    void draw(Html html, HeatMapScale scale) {
        final boolean dense = columns.cells() > MAX_COLUMNS_WITH_FIGURES;
        html.element(
                "h3",
                rows.axis < 0 ? columns.name() + " across" : rows.name() + " down, " + columns.name() + " across");
        html.open("div.scroll").open(dense ? "table.map.dense" : "table.map", "style", "--columns:" + columns.cells());
        html.open("thead").open("tr").element("th", "");
        for (int column = 0; column < columns.cells(); column++) {
            html.open("th", "scope", "col")
                    .element("span", columns.label(column))
                    .close();
        }
        html.close().close().open("tbody");
        for (int row = 0; row < rows.cells(); row++) {
            html.open("tr").element("th", rows.label(row), "scope", "row");
            for (int column = 0; column < columns.cells(); column++) {
                drawCell(html, row, column, scale, dense);
            }
            html.close();
        }
        html.close().close().close();
    }

    private void drawCell(Html html, int row, int column, HeatMapScale scale, boolean dense) {
        final int at = row * columns.cells() + column;
        final DoubleSummaryStatistics cell = cells[at];
        final String where = (rows.axis < 0 ? "" : rows.name() + " " + rows.label(row) + ", ") + columns.name() + " "
                + columns.label(column) + ": ";
        final String without = runs[at] == cell.getCount()
                ? ""
                : Figures.count(runs[at] - cell.getCount(), "run") + " with no "
                        + settings.rank().key();
        if (cell.getCount() == 0) {
            html.element("td.muted", runs[at] == 0 ? "" : "×", "title", where + (runs[at] == 0 ? "not run" : without));
            return;
        }
        final String mean = scale.format(cell.getAverage());
        final String spread = cell.getCount() == 1
                ? ""
                : ", the mean of " + Figures.count(cell.getCount(), "run") + " from " + scale.format(cell.getMin())
                        + " to " + scale.format(cell.getMax());
        html.element(
                "td." + scale.tone(cell.getAverage()) + (at == best ? ".best" : ""),
                dense ? "" : mean,
                "style",
                scale.style(cell.getAverage()),
                "title",
                where + mean + spread + (without.isEmpty() ? "" : "; " + without));
    }
}

package io.reprise.report.internal.page;

import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.PageData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;

/** The series that a strategy plotted. Each is drawn on its instrument's page, or else on the run's. */
final class StrategyPlots {
    static final int RUN = -1;

    private static final int MOST_ON_A_PAGE = 12;
    private static final int MOST_ROWS = 1_600_000;

    private final Int2ObjectHashMap<DownsampledSeries> seriesByPlot = new Int2ObjectHashMap<>();
    private final Map<Integer, List<Line>> pages = new HashMap<>();
    private final Map<Integer, Integer> leftOut = new HashMap<>();
    private int rows;

    private record Line(String name, DownsampledSeries series) {
        int rowsBefore(long time) {
            int rows = 0;
            while (rows < series.size() && series.time(rows) < time) {
                rows++;
            }
            return rows;
        }
    }

    /** @param page a stream, or {@link #RUN} */
    void define(int plot, int page, String name, int capacity) {
        final List<Line> lines = pages.computeIfAbsent(page, key -> new ArrayList<>());
        if (lines.size() == MOST_ON_A_PAGE || rows + capacity > MOST_ROWS) {
            leftOut.merge(page, 1, Integer::sum);
        } else {
            final DownsampledSeries series = new DownsampledSeries(1, capacity);
            rows += capacity;
            seriesByPlot.put(plot, series);
            lines.add(new Line(name, series));
        }
    }

    void add(int plot, long time, double value) {
        final DownsampledSeries series = seriesByPlot.get(plot);
        if (series != null && Double.isFinite(value)) {
            series.add(time, value);
        }
    }

    /** The lines of an instrument's page, placed among its candles, with each one's first row after each split. */
    List<PageData> data(int stream, Candles candles, List<ChartSplit> splits) {
        return lines(stream).stream()
                .map(line -> values(line)
                        .numbers("at", line.series.size(), 9, row -> candles.place(line.series.time(row)))
                        .numbers(
                                "splitRows",
                                splits.size(),
                                9,
                                i -> line.rowsBefore(splits.get(i).from())))
                .toList();
    }

    /** Draws those that belong to no instrument. */
    void draw(Html html) {
        final List<Line> lines = lines(RUN);
        if (!lines.isEmpty()) {
            html.section("plots", "Plots").element("p.note", "Values that the strategy plotted." + omission(RUN));
            for (Line line : lines) {
                html.open("div.plot")
                        .data(values(line).times("time", line.series.size(), line.series::time))
                        .close();
            }
            html.close();
        }
    }

    /** A sentence on the plots that a page lacks, or nothing. */
    String omission(int page) {
        final Integer count = leftOut.get(page);
        return count == null ? "" : " There was no room for " + Figures.count(count, "more plot") + ".";
    }

    private List<Line> lines(int page) {
        return pages.getOrDefault(page, List.of()).stream()
                .filter(line -> line.series.finish().size() > 0)
                .toList();
    }

    private static PageData values(Line line) {
        return new PageData()
                .put("name", line.name)
                .numbers("value", line.series.size(), 8, row -> line.series.value(row, 0));
    }
}

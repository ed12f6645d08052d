package io.reprise.bench.latency;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import io.reprise.report.spi.html.PageData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** A page with the percentile plots, and an HdrHistogram log for each rate, in which each histogram has a tag. */
final class LatencyFiles {
    /** The plot's x axis is the number of nines in the percentile. */
    private static final int NINES = 5;

    private static final int POINTS_PER_NINE = 20;

    private LatencyFiles() {}

    static void write(Path folder, String strategy, String method, List<LatencyResult> results) {
        try {
            for (LatencyResult result : results) {
                writeLog(folder.resolve("latency-" + result.rate() + ".hlog"), result);
            }
            Files.writeString(folder.resolve("latency.html"), page(strategy, method, results));
        } catch (IOException e) {
            throw new BadInputException("cannot write in " + folder + ": " + TextFiles.describe(e), e);
        }
    }

    private static void writeLog(Path file, LatencyResult result) throws IOException {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final HistogramLogWriter log = new HistogramLogWriter(new PrintStream(bytes, true, UTF_8));
        final SendSchedule schedule = result.engine().schedule;
        final double seconds = (schedule.count - schedule.warmUp) * (schedule.period / 1e9);
        log.outputLogFormatVersion();
        log.outputComment("Values are in nanoseconds.");
        log.outputLegend();
        result.histograms().forEach((name, histogram) -> {
            histogram.setTag(name.replace(' ', '-'));
            log.outputIntervalHistogram(0, seconds, histogram);
        });
        Files.write(file, bytes.toByteArray());
    }

    private static String page(String strategy, String method, List<LatencyResult> results) {
        final Html html = new Html();
        html.header("Latency", strategy).element("p.lead", method).close();
        if (results.size() > 1) {
            html.section("rates", "Where the tail bends")
                    .element("p.note", "The engine's total at each rate, in microseconds.");
            final Map<String, Histogram> totals = new LinkedHashMap<>();
            results.forEach(result ->
                    totals.put(perSecond(result), result.engine().timings.total()));
            show(html, totals);
            html.close();
        }
        for (LatencyResult result : results) {
            html.section("rate-" + result.rate(), perSecond(result))
                    .element(
                            "p.note",
                            "In microseconds. Total runs from an event's intended send time, and service from its leaving the ring. "
                                    + result.allocationSummary() + ".");
            show(html, result.histograms());
            html.close();
        }
        html.section("machine", "The machine").open("dl.facts");
        HostInfo.describe()
                .forEach((name, value) -> html.element("dt", Character.toUpperCase(name.charAt(0)) + name.substring(1))
                        .element("dd", value));
        html.close().close();
        return Page.withCharts(strategy + " · Latency", html, "", Page.resource(LatencyFiles.class, "percentiles.js"));
    }

    private static void show(Html html, Map<String, Histogram> lines) {
        final List<PageData> curves = new ArrayList<>();
        lines.forEach((name, histogram) -> curves.add(new PageData()
                .put("name", name)
                .numbers(
                        "micros",
                        NINES * POINTS_PER_NINE + 1,
                        3,
                        point -> Math.max(10, histogram.getValueAtPercentile(percentileAt(point))) / 1e3)));
        html.open("div.percentiles")
                .data(new PageData().put("pointsPerNine", POINTS_PER_NINE).objects("curves", curves))
                .close();
        html.open("div.scroll").open("table").open("thead").open("tr").element("th", "");
        Stream.of("50%", "90%", "99%", "99.9%", "99.99%", "Max", "Count").forEach(head -> html.element("th", head));
        html.close().close().open("tbody");
        lines.forEach((name, histogram) -> {
            html.open("tr").element("th.text", name);
            for (double percentile : LatencyHistograms.PERCENTILES) {
                html.element("td", LatencyResult.micros(histogram.getValueAtPercentile(percentile)));
            }
            html.element("td", Figures.fixed((double) histogram.getTotalCount(), 0))
                    .close();
        });
        html.close().close().close();
    }

    private static double percentileAt(int point) {
        return 100 - 100 * Math.pow(10, -(double) point / POINTS_PER_NINE);
    }

    private static String perSecond(LatencyResult result) {
        return Figures.count(result.rate(), "event") + " a second";
    }
}

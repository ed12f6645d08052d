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

    static void write(Path folder, String strategy, String method, List<Reading> readings) {
        try {
            for (Reading reading : readings) {
                writeLog(folder.resolve("latency-" + reading.rate() + ".hlog"), reading);
            }
            Files.writeString(folder.resolve("latency.html"), page(strategy, method, readings));
        } catch (IOException e) {
            throw new BadInputException("cannot write in " + folder + ": " + TextFiles.describe(e), e);
        }
    }

    private static void writeLog(Path file, Reading reading) throws IOException {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final HistogramLogWriter log = new HistogramLogWriter(new PrintStream(bytes, true, UTF_8));
        final Timetable timetable = reading.engine().timetable;
        final double seconds = (timetable.count() - timetable.warmUp()) * (timetable.period() / 1e9);
        log.outputLogFormatVersion();
        log.outputComment("Values are in nanoseconds.");
        log.outputLegend();
        reading.lines().forEach((name, histogram) -> {
            histogram.setTag(name.replace(' ', '-'));
            log.outputIntervalHistogram(0, seconds, histogram);
        });
        Files.write(file, bytes.toByteArray());
    }

    private static String page(String strategy, String method, List<Reading> readings) {
        final Html html = new Html();
        html.header("Latency", strategy).element("p.lead", method).close();
        if (readings.size() > 1) {
            html.section("rates", "Where the tail bends")
                    .element("p.note", "The engine's total at each rate, in microseconds.");
            final Map<String, Histogram> totals = new LinkedHashMap<>();
            readings.forEach(reading ->
                    totals.put(perSecond(reading), reading.engine().timings.total()));
            show(html, totals);
            html.close();
        }
        for (Reading reading : readings) {
            html.section("rate-" + reading.rate(), perSecond(reading))
                    .element(
                            "p.note",
                            "In microseconds. Total runs from an event's intended send time, and service from its leaving the ring. "
                                    + reading.garbage() + ".");
            show(html, reading.lines());
            html.close();
        }
        html.section("machine", "The machine").open("dl.facts");
        Machine.describe()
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
            for (double percentile : Timings.PERCENTILES) {
                html.element("td", Reading.micros(histogram.getValueAtPercentile(percentile)));
            }
            html.element("td", Figures.fixed((double) histogram.getTotalCount(), 0))
                    .close();
        });
        html.close().close().close();
    }

    private static double percentileAt(int point) {
        return 100 - 100 * Math.pow(10, -(double) point / POINTS_PER_NINE);
    }

    private static String perSecond(Reading reading) {
        return Figures.count(reading.rate(), "event") + " a second";
    }
}

package io.reprise.report.internal.measure;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.config.Config.ReportSettings;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.StagingFolder;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Saved metrics, as one JSON value a line: a heading with the run's metrics and the number of each kind of line to come,
 * then the instruments, the profit at each date's end, and the profit at each point of the curve.
 */
public final class MetricsFile {
    private static final String FORMAT = "reprise-metrics";
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 64 << 20;

    private final Iterator<String> lines;
    private int line;

    private MetricsFile(String text) {
        lines = text.lines().iterator();
    }

    /** @throws BadInputException naming the line at fault */
    public static RunMetrics read(Path file) {
        final MetricsFile in = new MetricsFile(TextFiles.read(file, MAX_BYTES));
        try {
            return in.read();
        } catch (JsonException | BadInputException | DateTimeException e) {
            throw new BadInputException(file + ":" + in.line + ": " + e.getMessage(), e);
        }
    }

    static void write(RunMetrics metrics, Path file) {
        final Path target = file.toAbsolutePath();
        if (Files.isDirectory(target)) {
            throw new BadInputException("cannot write " + file + ": it is a folder");
        }
        try (StagingFolder staging = new StagingFolder(requireNonNull(target.getParent()))) {
            staging.write(target.getFileName().toString(), text(metrics));
            staging.commit();
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(file, e);
        }
    }

    private static String text(RunMetrics metrics) {
        final StringBuilder text = new StringBuilder().append(heading(metrics)).append('\n');
        final DailyProfits dailyProfits = metrics.dailyProfits();
        final DownsampledSeries curve = metrics.curve();
        metrics.instrumentValues().forEach((symbol, values) -> line(text, symbol, values.toJson()));
        for (int i = 0; i < dailyProfits.size(); i++) {
            line(
                    text,
                    LocalDate.ofEpochDay(dailyProfits.date(i)),
                    metrics.money().toDecimal(dailyProfits.profit(i)));
        }
        for (int i = 0; i < curve.size(); i++) {
            line(text, Times.format(curve.time(i)), metrics.money().toDecimal((long) curve.value(i, 0)));
        }
        return text.toString();
    }

    private static void line(StringBuilder text, Object key, Object value) {
        text.append(Json.of(List.of(key, value))).append('\n');
    }

    private static Json heading(RunMetrics metrics) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("version", VERSION);
        json.put("currency", metrics.currency());
        json.put("decimals", metrics.money().decimals());
        json.put("riskFreeRate", metrics.settings().riskFreeRate());
        json.put("periodsPerYear", metrics.settings().periodsPerYear());
        json.put("drawdownMultiplier", metrics.settings().drawdownMultiplier());
        json.put("start", Times.format(metrics.start()));
        json.put("instruments", metrics.instrumentValues().size());
        json.put("dates", metrics.dailyProfits().size());
        json.put("points", metrics.curve().size());
        json.put("metrics", metrics.toJson());
        return Json.of(json);
    }

    private RunMetrics read() {
        final Json heading = readHeading();
        final int decimals = heading.get("decimals").asInt();
        if (decimals < 0 || decimals > Exact.MAX_POWER) {
            throw heading.get("decimals").mustBe("from 0 to " + Exact.MAX_POWER);
        }
        final RunMetrics metrics = new RunMetrics(
                heading.get("currency").asText(),
                new Scale("money", decimals),
                new ReportSettings(
                        heading.get("riskFreeRate").asDecimal(),
                        heading.has("periodsPerYear")
                                ? heading.get("periodsPerYear").asDecimal()
                                : null,
                        heading.get("drawdownMultiplier").asDecimal()),
                Times.parse(heading.get("start").asText()),
                MetricValues.of(heading.get("metrics")),
                new LinkedHashMap<>(),
                new DailyProfits(),
                new DownsampledSeries(1, RunMetrics.CURVE_CAPACITY),
                List.of());
        readPairs(
                heading.get("instruments"),
                (symbol, json) -> metrics.instrumentValues().put(symbol, MetricValues.of(json)));
        readPairs(
                heading.get("dates"),
                (date, json) -> addClose(metrics, LocalDate.parse(date).toEpochDay(), json));
        readPairs(heading.get("points"), (time, json) -> addPoint(metrics, Times.parse(time), json));
        while (lines.hasNext()) {
            line++;
            if (!lines.next().isBlank()) {
                throw new BadInputException("more follows the saved metrics; keep each in a file of its own");
            }
        }
        return metrics;
    }

    private Json readHeading() {
        final Json heading = next();
        if (!heading.isObject() || !heading.get("format").equals(Json.of(FORMAT))) {
            throw new BadInputException("this is not a file of saved metrics; write one with Metrics.save");
        }
        final int version = heading.get("version").asInt();
        if (version != VERSION) {
            throw new BadInputException("the metrics have format version " + version + ", and this release reads "
                    + VERSION + "; use a newer Reprise");
        }
        return heading;
    }

    private void readPairs(Json count, BiConsumer<String, Json> reader) {
        for (int i = 0; i < count.asInt(); i++) {
            final Json json = next();
            final List<Json> pair = json.elements();
            if (pair.size() != 2) {
                throw json.mustBe("a pair");
            }
            reader.accept(pair.get(0).asText(), pair.get(1));
        }
    }

    private Json next() {
        line++;
        if (!lines.hasNext()) {
            throw new BadInputException("the file ends too soon; save the metrics again");
        }
        return Json.parse(lines.next());
    }

    private static void addClose(RunMetrics metrics, long date, Json profit) {
        final DailyProfits dailyProfits = metrics.dailyProfits();
        if (dailyProfits.size() > 0 && date <= dailyProfits.date(dailyProfits.size() - 1)) {
            throw new BadInputException("the dates are out of order; save the metrics again");
        }
        dailyProfits.add(date, metrics.money().of(profit.asDecimal()));
    }

    private static void addPoint(RunMetrics metrics, long time, Json profit) {
        final DownsampledSeries curve = metrics.curve();
        if (time < (curve.size() == 0 ? metrics.start() : curve.time(curve.size() - 1))) {
            throw new BadInputException("the times are out of order; save the metrics again");
        }
        curve.add(time, (double) metrics.money().of(profit.asDecimal()));
    }
}

package io.reprise.bench.latency;

import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * All that was measured at one rate.
 *
 * @param floor null over a socket, where a ring hop and an append are not the lower bound
 */
record LatencyResult(int rate, LatencyRun engine, @Nullable LatencyHistograms floor, Histogram jitter) {
    /** Each histogram by its name, in the order in which they are shown. */
    Map<String, Histogram> histograms() {
        final Map<String, Histogram> lines = new LinkedHashMap<>();
        lines.put("engine total", engine.timings.total());
        if (floor != null) {
            lines.put("floor total", floor.total());
        }
        lines.put("machine jitter", jitter);
        lines.put("engine service", engine.timings.service());
        if (floor != null) {
            lines.put("floor service", floor.service());
        }
        return lines;
    }

    String allocationSummary() {
        return String.format(
                Locale.ROOT,
                "%.3f bytes an event on the engine thread, and %s",
                engine.bytesPerEvent(),
                Figures.count(engine.allocations.collections(), "collection"));
    }

    Map<String, Object> toJson() {
        final Map<String, Object> ours = engine.timings.toJson();
        ours.put("first", engine.firstServiceNanos());
        ours.put("bytesPerEvent", BigDecimal.valueOf(engine.bytesPerEvent()).setScale(4, RoundingMode.UP));
        ours.put("collections", engine.allocations.collections());
        final Map<String, Object> all = new LinkedHashMap<>();
        all.put("rate", rate);
        all.put("engine", ours);
        if (floor != null) {
            all.put("floor", floor.toJson());
        }
        all.put("jitter", LatencyHistograms.toJson(jitter));
        return all;
    }

    /** Microseconds, to three digits or so. */
    static String micros(long nanos) {
        return Figures.fixed(nanos / 1e3, nanos < 10_000 ? 2 : nanos < 100_000 ? 1 : 0);
    }
}

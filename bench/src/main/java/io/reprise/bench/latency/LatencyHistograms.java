package io.reprise.bench.latency;

import io.reprise.core.spi.time.Times;
import java.util.LinkedHashMap;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Nanoseconds to an event's end: {@code total} from when it was meant to be sent, {@code service} from leaving the ring. */
record LatencyHistograms(Histogram total, Histogram service) {
    static final double[] PERCENTILES = {50, 90, 99, 99.9, 99.99, 100};
    static final String[] NAMES = {"p50", "p90", "p99", "p999", "p9999", "max"};

    private static final long LONGEST = 3_600 * Times.SECOND;

    LatencyHistograms() {
        this(histogram(), histogram());
    }

    static Histogram histogram() {
        return new Histogram(LONGEST, 3);
    }

    static void record(Histogram histogram, long nanos) {
        histogram.recordValue(Math.max(0, Math.min(nanos, LONGEST)));
    }

    static Map<String, Object> toJson(Histogram histogram) {
        final Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < NAMES.length; i++) {
            values.put(NAMES[i], histogram.getValueAtPercentile(PERCENTILES[i]));
        }
        values.put("count", histogram.getTotalCount());
        return values;
    }

    Map<String, Object> toJson() {
        final Map<String, Object> both = new LinkedHashMap<>();
        both.put("total", toJson(total));
        both.put("service", toJson(service));
        return both;
    }
}

package io.reprise.bench.latency;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.Quote;
import io.reprise.api.Strategy;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.core.spi.config.Config;
import io.reprise.live.spi.ScratchRun;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.EncodableHistogram;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every bound here is a lower one, so a slow machine cannot break it. */
class HarnessTest {
    private static final long PERIOD = 100_000;
    private static final long STALL = 10_000_000;
    private static final int QUOTES = 400;

    @TempDir
    Path folder;

    /** Orders on every quote, and stalls on one of them. */
    public static final class Stalling extends Strategy {
        private int quotes;

        @Override
        protected void onQuote(Quote quote) {
            long start = System.nanoTime();
            quotes++;
            while (quotes == 200 && System.nanoTime() - start < STALL) {
                Thread.onSpinWait();
            }
            quote.instrument().buy(1);
        }
    }

    @Test
    void shouldChargeAStallToEveryEventThatItDelays() {
        LatencyRun measurement = measurement();
        InProcessDriver.run(measurement, null, warning -> {});
        assertStallIsCharged(measurement);
    }

    @Test
    void shouldChargeAStallOverASocketToo() {
        LatencyRun measurement = measurement();
        new SocketDriver(measurement, new SyntheticQuotes(QUOTES)).run(Config.defaults(), folder, warning -> {});
        assertStallIsCharged(measurement);
    }

    @Test
    void shouldWriteLogsThatHdrHistogramReadsAndKeepANameAsText() throws IOException {
        LatencyRun measurement = measurement();
        InProcessDriver.run(measurement, null, warning -> {});
        LatencyHistograms floor =
                LatencyBaselines.hopAndAppend(new SendSchedule(PERIOD, 10, 50), folder.resolve("floor"));
        LatencyResult result = new LatencyResult(
                10_000, measurement, floor, LatencyBaselines.jitter(new SendSchedule(PERIOD, 10, 20)));
        LatencyFiles.write(folder, "<b>mine</b>", "", List.of(result));

        Map<String, Long> counts = new LinkedHashMap<>();
        try (HistogramLogReader log =
                new HistogramLogReader(folder.resolve("latency-10000.hlog").toFile())) {
            for (EncodableHistogram next = log.nextIntervalHistogram();
                    next != null;
                    next = log.nextIntervalHistogram()) {
                counts.put(next.getTag(), ((Histogram) next).getTotalCount());
            }
        }
        assertThat(counts)
                .isEqualTo(Map.of(
                        "engine-total",
                        300L,
                        "engine-service",
                        300L,
                        "floor-total",
                        50L,
                        "floor-service",
                        50L,
                        "machine-jitter",
                        20L));
        assertThat(folder.resolve("latency.html"))
                .content()
                .contains("&lt;b&gt;mine")
                .doesNotContain("<b>mine");
    }

    private LatencyRun measurement() {
        ScratchRun run = new ScratchRun(
                folder.resolve("run"), StrategyCode.of(Stalling.class), Json.of(Map.of()), Config.defaults());
        return new LatencyRun(run, new SendSchedule(PERIOD, 100, QUOTES - 100));
    }

    /** The n-th quote after the stalled one was due n periods into the stall, so it waited at least for the rest. */
    private static void assertStallIsCharged(LatencyRun measurement) {
        Histogram total = measurement.timings.total();
        assertThat(total.getTotalCount()).isEqualTo(QUOTES - 100);
        for (int after = 0; after < STALL / PERIOD; after++) {
            assertThat(total.getCountBetweenValues(STALL - after * PERIOD, total.getMaxValue()))
                    .isGreaterThan(after);
        }
        assertThat(measurement.timings.service().getMaxValue()).isGreaterThanOrEqualTo(STALL);
    }
}

package io.reprise.bench.longrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongRunsTest {
    @TempDir
    Path folder;

    @Test
    void shouldCrashAtTheDistancePastASnapshotAndRecoverTheSameEachTime() {
        CrashedRun run = new CrashedRun(folder.resolve("run"), new CrashPlan(9_000, 2_500, 5_000));
        run.recover();
        Map<String, Object> first = run.figures();
        run.recover();
        assertThat(run.figures()).isEqualTo(first);

        run.report();
        run.replay();
        Json figures = Json.of(run.figures());
        assertThat(figures.get("fromSeq").asLong()).isBetween(10_000L, 10_010L);
        assertThat(figures.get("replayed").asLong()).isBetween(2_500L, 2_510L);
        assertThat(figures.get("fills").asLong()).isEqualTo(12);
    }

    @Test
    void shouldMeasureQuotesOnlyOnceTheyAreCompressed() throws IOException {
        StringBuilder rows = new StringBuilder("time,bid,ask,bid_size,ask_size\n");
        for (int i = 0; i < 1_000; i++) {
            rows.append("2024-01-02T10:%02d:%02dZ,100.%02d,101,5,7\n".formatted(i / 60, i % 60, i % 7));
        }
        Path file = Files.writeString(folder.resolve("quotes.csv"), rows);
        Json figures = Json.of(new QuoteStorage(file).measure(folder.resolve("run")));

        assertThat(figures.get("quotes").asLong()).isEqualTo(1_000);
        // Two times and four decimals are 52 bytes before any framing.
        assertThat(figures.get("plainBytesPerQuote").asDouble()).isGreaterThan(52);
        assertThat(figures.get("bytesPerQuote").asDouble()).isBetween(1.0, 52.0);
    }

    @Test
    void shouldRefuseAFileWithNoQuotes() throws IOException {
        Path file = Files.writeString(folder.resolve("bars.csv"), "date,open,high,low,close\n2024-01-02,1,2,1,2\n");
        assertThatThrownBy(() -> new QuoteStorage(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("has no quotes");
    }

    @Test
    void shouldReportAKeptRunAtEachSixth() {
        List<Json> points = Json.of(KeptRun.measure(folder.resolve("run"), 1)).elements();

        assertThat(points).hasSize(6);
        for (int i = 0; i < points.size(); i++) {
            // A sixth of a second is 16 whole bursts of 2,000 quotes.
            long quotes = (i + 1) * 32_000L;
            assertThat(points.get(i).get("events").asLong()).isBetween(quotes, quotes + quotes / 100);
            assertThat(points.get(i).get("diskBytes").asLong()).isGreaterThan(52 * (quotes - 32_000));
            assertThat(points.get(i).get("pruned").asLong()).isZero();
            assertThat(points.get(i).get("heapBytes").asLong()).isPositive();
        }
    }
}

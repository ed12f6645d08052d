package io.reprise.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.time.Times;
import io.reprise.report.spi.RunReport;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongReportTest {
    private static final int BARS = 3_000_000;

    @TempDir
    Path run;

    /** Holds one unit throughout, with one spike and one dip, and makes a trade in another instrument every 40 bars. */
    public static void main(String[] args) {
        RunReport.write(() -> ScriptedJournal.of(records()), Path.of(args[0]), Path.of(args[0]), true);
    }

    /** Makes each bar's records only when they are read, as they would not all fit in the heap. */
    private static Cursor records() {
        final Deque<Event> pending = new ArrayDeque<>();
        final JournalScript script = new JournalScript("{}", event -> pending.add(event.copy()))
                .instrument("X")
                .instrument("Y")
                .definePlot(0, 0, "price")
                .trade(1, 5000);
        final Random random = new Random(1);
        final PrimitiveIterator.OfInt bars = IntStream.range(0, BARS).iterator();
        return () -> {
            if (pending.isEmpty() && bars.hasNext()) {
                final int i = bars.nextInt();
                final double price =
                        i == 1_234_567 ? 9000 : i == 1_234_568 ? 1000 : 5000 + random.nextInt(10_000) / 100.0;
                script.after(60 * Times.SECOND).bar(0, price).end().plot(0, price);
                if (i % 40 == 0) {
                    script.trade(1, 1, 10, 0, "in").trade(1, -1, 10, 0, "out");
                }
            }
            return pending.poll();
        };
    }

    @Test
    void shouldReportThreeMillionBarsInLittleMemoryAndKeepTheExtremes() throws Exception {
        final String java =
                Path.of(System.getProperty("java.home"), "bin", "java").toString();
        final String options = "@" + Path.of(System.getProperty("reprise.root"), "jvm.options");
        final Process process = new ProcessBuilder(
                        java,
                        options,
                        "-Xmx64m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        run.toString())
                .redirectErrorStream(true)
                .start();
        final String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();

        final Path page = run.resolve("report.html");
        final Path instrument = run.resolve("instruments/X/report.html");
        final Json metrics = Json.parse(Files.readString(run.resolve("summary.json")))
                .get("metrics")
                .get("all");
        assertThat(Files.size(page) + Files.size(instrument) + Files.size(run.resolve("instruments/Y/report.html")))
                .isLessThan(5_000_000);
        assertThat(metrics.get("maxDrawdown").asInt()).isEqualTo(8000);
        assertThat(metrics.get("trades").asInt()).isEqualTo(BARS / 40);
        assertThat(PageReader.numbers(page, "equity", "profit")).contains(4000, -4000);
        assertThat(PageReader.numbers(instrument, "candles", "high")).contains(9000);
        assertThat(PageReader.numbers(instrument, "candles", "low")).contains(1000);
        assertThat(PageReader.numbers(instrument, "candles", "value")).contains(9000, 1000);
    }

    @Test
    void shouldAllocateNothingForABarOrAFillInMemory() {
        final JournalScript script = new JournalScript("{}").instrument("X");
        for (int i = 0; i < 120_000; i++) {
            script.after(Times.SECOND).bar(0, 100 + i % 17).end();
            if (i % 20 == 0) {
                script.trade(i % 40 == 0 ? 1 : -1, 100);
            }
        }
        final com.sun.management.ThreadMXBean threads =
                (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        final long warm = 170_000;
        final long last = 250_000;
        final long[] allocated = new long[2];
        final EventLog sampler = event -> {
            if (event.sequence() == warm || event.sequence() == last) {
                allocated[event.sequence() == warm ? 0 : 1] = threads.getCurrentThreadAllocatedBytes();
            }
        };

        script.summary(sampler);

        assertThat(allocated[1]).isPositive();
        assertThat(allocated[1] - allocated[0]).isLessThan(10_000);
    }
}

package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.bench.longrun.CrashPlan;
import io.reprise.bench.longrun.CrashedRun;
import io.reprise.bench.longrun.KeptRun;
import io.reprise.bench.longrun.QuoteStorage;
import io.reprise.core.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "recovery",
        sortOptions = false,
        description = "The time to recover a long live run that has crashed, beside a short one; and what a long run"
                + " takes of disk and memory.",
        footer = "%nExample:%n  reprise bench recovery --events 10000000 --quotes quotes.csv")
final class RecoveryTimeCommand extends BenchmarkCommand {
    private static final int MAX_EVENTS = 100_000_000;
    private static final int MAX_DISTANCE = 495_000;
    private static final int MAX_SECONDS = 86_400;
    private static final int WARM_UPS = 2;
    private static final int ROUNDS = 5;

    @Option(
            names = "--events",
            paramLabel = "N",
            description = "At least this many records in the long run; 100 million by default.")
    private int events = MAX_EVENTS;

    @Option(
            names = "--short",
            paramLabel = "N",
            description = "At least this many in the short run; a fiftieth of the long run's by default.")
    private @Nullable Integer shortEvents;

    @Option(
            names = "--distance",
            paramLabel = "N",
            description = "How many records past its newest snapshot each run crashes; 250,000 by default.")
    private int distance = CrashPlan.DEFAULT_SNAPSHOT_EVERY / 2;

    @Option(names = "--quotes", paramLabel = "FILE", description = "Real quotes, to find the bytes that each takes.")
    private @Nullable Path quotes;

    @Option(
            names = "--keep-seconds",
            paramLabel = "N",
            description = "How long to watch a run with --keep; 60 by default, and 0 to leave it out.")
    private int keepSeconds = 60;

    @Override
    public Integer call() {
        final int fewer = shortEvents != null ? shortEvents : Math.max(2, events / 50);
        require("--events", events, 2, MAX_EVENTS);
        require("--short", fewer, 2, events);
        require("--distance", distance, 10_000, MAX_DISTANCE);
        require("--keep-seconds", keepSeconds, 0, MAX_SECONDS);
        final QuoteStorage storage = quotes == null ? null : new QuoteStorage(quotes);
        final Map<String, Object> figures = new LinkedHashMap<>();
        try (TempFolder temp = new TempFolder()) {
            // It comes first, so that this process's memory is that run's alone.
            if (keepSeconds > 0) {
                System.err.println("Watching a run with --keep for " + keepSeconds + " s...");
                figures.put("keep", KeptRun.measure(temp.resolve("kept"), keepSeconds));
            }
            if (storage != null) {
                System.err.println("Journaling " + quotes + "...");
                figures.put("storage", storage.measure(temp.resolve("quotes")));
            }
            temp.clear();
            System.err.println("Building two runs, and recovering them...");
            figures.putAll(compare(
                    new CrashedRun(temp.resolve("short"), plan(fewer)),
                    new CrashedRun(temp.resolve("long"), plan(events))));
        }
        if (json) {
            printJson(figures);
        } else {
            print(Json.of(figures));
        }
        return 0;
    }

    private CrashPlan plan(int records) {
        return new CrashPlan(records, distance, CrashPlan.DEFAULT_SNAPSHOT_EVERY);
    }

    private static Map<String, Object> compare(CrashedRun shorter, CrashedRun longer) {
        final Map<String, Double> recoveries = new InterleavedTimer(WARM_UPS, ROUNDS, () -> {})
                .addSelfTimed("short", shorter::recover)
                .addSelfTimed("long", longer::recover)
                .run();
        final Map<String, Double> reports = new InterleavedTimer(WARM_UPS, ROUNDS, () -> {})
                .addSelfTimed("short", shorter::report)
                .addSelfTimed("long", longer::report)
                .run();
        final double recovery = requireNonNull(recoveries.get("long"));
        final double replay = longer.replay() / 1e9;

        final Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("events", longer.figures().get("events"));
        figures.put("replaySeconds", rounded(replay));
        figures.put("recoverySeconds", rounded(recovery));
        figures.put("ratio", rounded(recovery / replay));
        figures.put("longOverShort", rounded(recovery / requireNonNull(recoveries.get("short"))));
        recoveries.forEach((name, seconds) -> {
            final Map<String, Object> run = (name.equals("long") ? longer : shorter).figures();
            run.put("recoverySeconds", rounded(seconds));
            run.put("reportSeconds", rounded(requireNonNull(reports.get(name))));
            figures.put(name, run);
        });
        return figures;
    }

    private void print(Json figures) {
        printf("%-40s%14s%14s%n", "The median of " + ROUNDS + " rounds", "short", "long");
        printRow(figures, "events", "%,14.0f", "events");
        printRow(figures, "recovered from the snapshot at", "%,14.0f", "fromSeq");
        printRow(figures, "records replayed", "%,14.0f", "replayed");
        printRow(figures, "recovery, s", "%14.3f", "recoverySeconds");
        printRow(figures, "closing report, s", "%14.3f", "reportSeconds");
        printRow(figures, "fills in that report", "%,14.0f", "fills");
        printRow(figures, "bytes on disk", "%,14.0f", "bytesOnDisk");
        printRow(figures, "building, s", "%14.1f", "buildSeconds");
        printRow(figures, "the follower's greatest lag, records", "%,14.0f", "followerMostBehind");
        printRow(figures, "waiting for it before the crash, s", "%14.1f", "followerCatchUpSeconds");
        printf(
                "%nThe long run recovers in %.2f times the short one's time. Its whole replay takes %.1f s.%n",
                figures.get("longOverShort").asDouble(),
                figures.get("replaySeconds").asDouble());
        if (figures.has("storage")) {
            final Json storage = figures.get("storage");
            printf(
                    "%nEach of %,d quotes takes %.2f bytes in a closed segment, and %.2f before it is compressed.%n",
                    storage.get("quotes").asLong(),
                    storage.get("bytesPerQuote").asDouble(),
                    storage.get("plainBytesPerQuote").asDouble());
        }
        if (figures.has("keep")) {
            printKeep(figures.get("keep"));
        }
    }

    private void printRow(Json figures, String label, String format, String key) {
        printf(
                "%-40s" + format + format + "%n",
                label,
                figures.get("short").get(key).asDouble(),
                figures.get("long").get(key).asDouble());
    }

    private void printKeep(Json points) {
        printf("%nWith --keep %ds, at %,d quotes a second, in MB%n", KeptRun.KEEP.toSeconds(), KeptRun.RATE);
        printf(
                "%14s%14s%16s%10s%10s%10s%20s%n",
                "events", "pruned", "follower's lag", "disk", "heap", "resident", "follower resident");
        for (Json point : points.elements()) {
            printf(
                    "%,14d%,14d%,16d%10.1f%10.1f%10.1f%20.1f%n",
                    point.get("events").asLong(),
                    point.get("pruned").asLong(),
                    point.get("followerBehind").asLong(),
                    point.get("diskBytes").asLong() / 1e6,
                    point.get("heapBytes").asLong() / 1e6,
                    point.get("residentBytes").asLong() / 1e6,
                    point.get("followerResidentBytes").asLong() / 1e6);
        }
    }

    private static double rounded(double value) {
        return Math.round(value * 1000) / 1000.0;
    }

    private static void require(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(option + " takes a number from " + least + " to " + most + ", not " + value);
        }
    }
}

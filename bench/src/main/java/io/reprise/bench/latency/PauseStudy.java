package io.reprise.bench.latency;

import io.reprise.live.spi.ScratchRun;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** The engine thread's pauses in a run that rolls and takes snapshots far more often than a real one. */
final class PauseStudy implements Study {
    private static final long SEGMENT_BYTES = 8 << 20;
    private static final long SNAPSHOT_EVERY = 50_000;

    private final PauseMeter with;
    private final PauseMeter without;

    PauseStudy(Trial trial) {
        this(trial, SEGMENT_BYTES, SNAPSHOT_EVERY);
    }

    PauseStudy(Trial trial, long segmentBytes, long snapshotEvery) {
        with = measure(trial, true, segmentBytes, snapshotEvery);
        without = measure(trial, false, segmentBytes, snapshotEvery);
    }

    @Override
    public Map<String, Object> toJson() {
        final Map<String, Object> all = new LinkedHashMap<>();
        all.put("withFollower", toJson(with));
        all.put("withoutFollower", toJson(without));
        return all;
    }

    @Override
    public void print(PrintWriter text) {
        text.println("The engine thread's longest turn for each market event, in microseconds.");
        print(text, "With the follower", with);
        print(text, "With no follower", without);
    }

    /** Neither thread spins, so that the follower has the processor that it needs to keep up. */
    private static PauseMeter measure(Trial trial, boolean follower, long segmentBytes, long snapshotEvery) {
        final ScratchRun run = trial.runs()
                .get()
                .snapshots(follower)
                .snapshotEvery(snapshotEvery)
                .segmentSize(segmentBytes);
        final SendSchedule schedule = trial.schedule().sleeping();
        final PauseMeter meter = new PauseMeter(run, schedule, snapshotEvery);
        trial.run(new LatencyRun(run, schedule), meter);
        return meter;
    }

    private static Map<String, Object> toJson(PauseMeter meter) {
        final Map<String, Object> side = new LinkedHashMap<>();
        side.put("snapshots", meter.snapshots());
        for (PauseMeter.Pauses pauses : meter.all()) {
            final Map<String, Object> clocks = new LinkedHashMap<>();
            clocks.put("cpu", LatencyHistograms.toJson(pauses.cpu()));
            clocks.put("wall", LatencyHistograms.toJson(pauses.wall()));
            side.put(pauses.name(), clocks);
        }
        return side;
    }

    private static void print(PrintWriter text, String title, PauseMeter meter) {
        text.printf("%n%-34s", title + ", " + meter.snapshots() + " snapshots");
        text.printf("%9s%9s%9s%9s%9s%9s%12s%n", "50%", "90%", "99%", "99.9%", "99.99%", "max", "events");
        meter.all().forEach(pauses -> print(text, pauses.name() + ", CPU", pauses.cpu()));
        meter.all().forEach(pauses -> print(text, pauses.name() + ", wall", pauses.wall()));
    }

    private static void print(PrintWriter text, String name, Histogram histogram) {
        text.printf("%-34s", name);
        for (double percentile : LatencyHistograms.PERCENTILES) {
            text.printf(" %8s", LatencyResult.micros(histogram.getValueAtPercentile(percentile)));
        }
        text.printf(Locale.ROOT, "%,12d%n", histogram.getTotalCount());
    }
}

package io.reprise.bench.longrun;

import io.reprise.api.Json;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.Feed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A run with {@code --keep}, at a steady rate that its follower can match, and what it takes of disk and memory. */
public final class KeptRun {
    public static final int RATE = 200_000;
    public static final Duration KEEP = Duration.ofSeconds(5);

    private static final int POINTS = 6;
    private static final int BURSTS_A_SECOND = 100;
    private static final int BURSTS_BETWEEN_LOOKS = 25;

    private final List<Map<String, Object>> points = new ArrayList<>();
    private final Path folder;
    private final WatchedRun run;
    private long disk;
    private long resident;
    private long followerResident;

    private KeptRun(Path folder) {
        this.folder = folder;
        run = new WatchedRun(folder);
    }

    /**
     * Gives the figures at the end of each sixth of the run. Disk and resident sizes rise and fall with each segment, so
     * each is the greatest of its sixth.
     */
    public static List<Map<String, Object>> measure(Path folder, int seconds) {
        final KeptRun kept = new KeptRun(folder);
        kept.run.live.keep(KEEP);
        kept.run.run(WatchedRun.SYMBOLS, feed -> kept.play(feed, (long) seconds * BURSTS_A_SECOND / POINTS));
        return kept.points;
    }

    private void play(Feed feed, long burstsToAPoint) {
        long due = System.nanoTime();
        for (int point = 0; point < POINTS; point++) {
            for (long burst = 0; burst < burstsToAPoint; burst++) {
                due += Times.SECOND / BURSTS_A_SECOND;
                WatchedRun.sleepUntil(due);
                run.playSynthetic(feed, RATE / BURSTS_A_SECOND);
                if (burst % BURSTS_BETWEEN_LOOKS == 0) {
                    look();
                }
            }
            endPoint(run.awaitPlayed());
        }
    }

    private void look() {
        final ProcessHandle engine = ProcessHandle.current();
        disk = Math.max(disk, Footprint.onDisk(folder));
        resident = Math.max(resident, Footprint.resident(engine));
        followerResident = Math.max(
                followerResident,
                engine.children().mapToLong(Footprint::resident).sum());
    }

    private void endPoint(Json status) {
        final long events = status.get("events").asLong();
        final Map<String, Object> point = new LinkedHashMap<>();
        point.put("events", events);
        point.put("followerBehind", events - status.get("verifiedSeq").asLong());
        point.put("pruned", pruned());
        point.put("diskBytes", disk);
        point.put("heapBytes", Footprint.heapAfterCollection());
        point.put("residentBytes", resident);
        point.put("followerResidentBytes", followerResident);
        points.add(point);
        disk = 0;
        resident = 0;
        followerResident = 0;
    }

    private long pruned() {
        try (JournalReader journal = JournalReader.open(folder)) {
            final JournalMark through = journal.prunedThrough();
            return through == null ? 0 : through.sequence();
        }
    }
}

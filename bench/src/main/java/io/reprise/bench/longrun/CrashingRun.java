package io.reprise.bench.longrun;

import io.reprise.api.Json;
import io.reprise.core.RepriseException;
import io.reprise.live.Feed;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The process that builds a run, prints what it saw as JSON, and dies with nothing closed. Quotes come faster than the
 * follower proves them, as no market's do for long, so they wait for its last snapshot before they go on to the crash.
 */
final class CrashingRun {
    private static final int QUOTES_BETWEEN_LOOKS = 100_000;

    private final WatchedRun run;
    private final CrashPlan plan;
    private long mostBehind;

    private CrashingRun(Path folder, CrashPlan plan) {
        this.plan = plan;
        run = new WatchedRun(folder);
        if (plan.snapshotEvery() != CrashPlan.DEFAULT_SNAPSHOT_EVERY) {
            run.live.snapshotEvery(plan.snapshotEvery());
        }
    }

    public static void main(String[] args) {
        final CrashPlan plan = new CrashPlan(Long.parseLong(args[1]), Long.parseLong(args[2]), Long.parseLong(args[3]));
        final CrashingRun crashing = new CrashingRun(Path.of(args[0]), plan);
        try {
            crashing.run.run(WatchedRun.SYMBOLS, crashing::playAndCrash);
        } catch (RepriseException e) {
            System.err.println("error: " + e.getMessage());
        }
        System.exit(1);
    }

    private void playAndCrash(Feed feed) {
        final long start = System.nanoTime();
        final long played = playUntil(feed, plan.pastLastSnapshot());
        final long playedAt = System.nanoTime();
        final long snapshot = run.await(status -> plan.pastLastSnapshot() == 0
                        || status.get("verifiedSeq").asLong() >= played)
                .get("snapshotSeq")
                .asLong();
        final long caughtUpAt = System.nanoTime();
        playUntil(feed, plan.crashAt(snapshot));

        final Map<String, Object> seen = new LinkedHashMap<>();
        seen.put("buildSeconds", (System.nanoTime() - start) / 1e9);
        seen.put("followerMostBehind", mostBehind);
        seen.put("followerCatchUpSeconds", (caughtUpAt - playedAt) / 1e9);
        System.out.println(Json.of(seen));
        // It would end by itself, but perhaps not before its folder is copied.
        ProcessHandle.current().children().forEach(follower -> {
            follower.destroyForcibly();
            follower.onExit().join();
        });
        Runtime.getRuntime().halt(0);
    }

    /** Orders add records of their own, so each pass aims a little short. Gives the number of the last record. */
    private long playUntil(Feed feed, long record) {
        long reached = run.awaitPlayed().get("events").asLong();
        while (reached < record) {
            final long gap = record - reached;
            for (long left = gap - gap / 100; left > 0; left -= QUOTES_BETWEEN_LOOKS) {
                run.playSynthetic(feed, (int) Math.min(left, QUOTES_BETWEEN_LOOKS));
                noteLag(run.status());
            }
            final Json status = run.awaitPlayed();
            noteLag(status);
            reached = status.get("events").asLong();
        }
        return reached;
    }

    private void noteLag(Json status) {
        mostBehind = Math.max(
                mostBehind,
                status.get("events").asLong() - status.get("verifiedSeq").asLong());
    }
}

package io.reprise.bench.latency;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.BusySpinIdleStrategy;

/**
 * Tick to order with and without the follower, in turns. The run without it takes no snapshots, whose pauses would hide
 * the follower's cost. Each figure is the median of the rounds.
 */
final class FollowerCostStudy implements Study {
    private static final int ROUNDS = 3;

    private final List<LatencyHistograms> with = new ArrayList<>();
    private final List<LatencyHistograms> without = new ArrayList<>();
    private final List<FollowerMeter> followers = new ArrayList<>();

    FollowerCostStudy(Trial trial) {
        for (int round = 0; round < ROUNDS; round++) {
            final LatencyRun followed = new LatencyRun(trial.runs().get().snapshots(true), trial.schedule());
            followers.add(followed.meterFollower());
            trial.run(followed, new BusySpinIdleStrategy());
            with.add(followed.timings);

            final LatencyRun alone = new LatencyRun(trial.runs().get(), trial.schedule());
            trial.run(alone, new BusySpinIdleStrategy());
            without.add(alone.timings);
        }
    }

    @Override
    public Map<String, Object> toJson() {
        final Map<String, Object> follower = new LinkedHashMap<>();
        follower.put("cpu", median(followers, FollowerMeter::cpuNanos));
        follower.put("elapsed", median(followers, FollowerMeter::elapsedNanos));
        follower.put("verified", median(followers, FollowerMeter::recordsVerified));
        follower.put("lag", median(followers, FollowerMeter::lag));
        final Map<String, Object> all = new LinkedHashMap<>();
        all.put("rounds", ROUNDS);
        all.put("withFollower", toJson(with));
        all.put("withoutFollower", toJson(without));
        all.put("followerProcess", follower);
        return all;
    }

    @Override
    public void print(PrintWriter text) {
        text.printf("From tick to order in microseconds, the median of %d rounds.%n%n", ROUNDS);
        text.printf("%-24s%9s%9s%9s%9s%9s%9s%n", "", "50%", "90%", "99%", "99.9%", "99.99%", "max");
        print(text, "total, with follower", percentiles(with, LatencyHistograms::total));
        print(text, "total, without", percentiles(without, LatencyHistograms::total));
        print(text, "service, with follower", percentiles(with, LatencyHistograms::service));
        print(text, "service, without", percentiles(without, LatencyHistograms::service));
        text.printf(
                Locale.ROOT,
                "%nThe follower used %.2f s of CPU in %.1f s, verified %,d records, and ended %,d behind.%n",
                median(followers, FollowerMeter::cpuNanos) / 1e9,
                median(followers, FollowerMeter::elapsedNanos) / 1e9,
                median(followers, FollowerMeter::recordsVerified),
                median(followers, FollowerMeter::lag));
    }

    private static void print(PrintWriter text, String name, Map<String, Long> percentiles) {
        text.printf("%-24s", name);
        percentiles.values().forEach(nanos -> text.printf(" %8s", LatencyResult.micros(nanos)));
        text.println();
    }

    private static Map<String, Object> toJson(List<LatencyHistograms> rounds) {
        final Map<String, Object> side = new LinkedHashMap<>();
        side.put("total", percentiles(rounds, LatencyHistograms::total));
        side.put("service", percentiles(rounds, LatencyHistograms::service));
        side.put("count", median(rounds, round -> round.total().getTotalCount()));
        return side;
    }

    private static Map<String, Long> percentiles(
            List<LatencyHistograms> rounds, Function<LatencyHistograms, Histogram> which) {
        final Map<String, Long> values = new LinkedHashMap<>();
        for (int i = 0; i < LatencyHistograms.NAMES.length; i++) {
            final double percentile = LatencyHistograms.PERCENTILES[i];
            values.put(
                    LatencyHistograms.NAMES[i],
                    median(rounds, round -> which.apply(round).getValueAtPercentile(percentile)));
        }
        return values;
    }

    private static <T> long median(List<T> rounds, ToLongFunction<T> figure) {
        return rounds.stream().mapToLong(figure).sorted().toArray()[rounds.size() / 2];
    }
}

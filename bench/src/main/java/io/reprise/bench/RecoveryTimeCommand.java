package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.live.Live;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "recovery",
        description = "The time to recover a live run that has crashed, beside a plain replay of the same journal.",
        footer = "%nExample:%n  reprise bench recovery --events 1000000")
final class RecoveryTimeCommand extends BenchmarkCommand {
    private static final int MAX_EVENTS = 100_000_000;

    @Option(names = "--events", paramLabel = "N", description = "At least this many records; ten million by default.")
    private int events = 10_000_000;

    private long replayed;

    @Override
    public Integer call() {
        if (events < 2 || events > MAX_EVENTS) {
            throw new BadInputException("--events takes a number from 2 to " + MAX_EVENTS + ", not " + events);
        }
        final Map<String, Double> seconds;
        try (TempFolder temp = new TempFolder()) {
            final Path run = temp.resolve("run");
            // Each bar is followed by the end of its interval.
            runUntilCrash(run, (events + 1) / 2);
            seconds = new InterleavedTimer(1, 5, () -> {})
                    .add("replay", () -> replay(run))
                    .add("recovery", () -> runUntilCrash(run, 0))
                    .run();
        }
        final double replay = requireNonNull(seconds.get("replay"));
        final double recovery = requireNonNull(seconds.get("recovery"));
        final Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("events", replayed);
        figures.put("replaySeconds", Math.round(replay * 1000) / 1000.0);
        figures.put("recoverySeconds", Math.round(recovery * 1000) / 1000.0);
        figures.put("ratio", Math.round(100 * recovery / replay) / 100.0);
        if (json) {
            printJson(figures);
        } else {
            printf("%,d events, the median of 5 rounds%n", replayed);
            printf("replay    %8.3f s%n", replay);
            printf("recovery  %8.3f s, %.2f times the replay%n", recovery, recovery / replay);
        }
        return 0;
    }

    /** With no bars, this is a recovery alone: it locks the folder, replays, starts the platform, and unlocks. */
    private static void runUntilCrash(Path run, int bars) {
        final CrashingPlatform platform = new CrashingPlatform(bars);
        try {
            Live.in(run)
                    .strategy(StrategyCode.find("sma-cross"))
                    .platform(platform)
                    .warmUp(false)
                    .onWarning(line -> {})
                    .run();
        } catch (BadInputException e) {
            if (!platform.hasCrashed()) {
                throw e;
            }
        }
    }

    private void replay(Path run) {
        final ReplayResult result = Replay.of(run).run();
        if (!result.isIdentical() || result.isFinished() || result.events() < events) {
            throw new IllegalStateException("the benchmark's run is not as it should be: " + result.toJson());
        }
        replayed = result.events();
    }
}

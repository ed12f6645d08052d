package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.backtest.Backtest;
import io.reprise.backtest.Sweep;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "sweep",
        description = "A whole sweep of the crossover on two threads and on one, and its memory as runs grow.",
        footer = "%nExample:%n  reprise bench sweep")
final class SweepRatesCommand extends BenchmarkCommand {
    private static final int WARM_UPS = 1;
    private static final int ROUNDS = 5;
    private static final int FEW_RUNS = 5_000;
    private static final int MANY_RUNS = 50_000;
    private static final int SHORT_RUN_BARS = 50;

    @Option(names = "--bars", paramLabel = "N", description = "Bars in each run; 50,000 by default.")
    private int bars = 50_000;

    @Option(names = "--runs", paramLabel = "N", description = "Runs in each sweep; 600 by default.")
    private int runs = 600;

    @Override
    public Integer call() {
        try (TempFolder temp = new TempFolder()) {
            final Map<String, Double> seconds = new InterleavedTimer(WARM_UPS, ROUNDS, temp::clear)
                    .add("one", () -> sweep(bars, runs).threads(1).run(temp.resolve("one")))
                    .add("two", () -> sweep(bars, runs).threads(2).run(temp.resolve("two")))
                    .run();
            final double all = (double) bars * runs;
            print(
                    all / requireNonNull(seconds.get("one")),
                    all / requireNonNull(seconds.get("two")),
                    heapAfter(FEW_RUNS, temp.resolve("few")),
                    heapAfter(MANY_RUNS, temp.resolve("many")));
        }
        return 0;
    }

    private static Sweep sweep(int bars, int runs) {
        return Sweep.of(Backtest.of(StrategyCode.find("sma-cross"))
                        .data(MarketData.synthetic(0, bars))
                        .onWarning(line -> {}))
                .grid("quantity", "1.." + runs);
    }

    /** What is still live when the last run is done. */
    private static long heapAfter(int runs, Path folder) {
        final AtomicLong bytes = new AtomicLong();
        sweep(SHORT_RUN_BARS, runs)
                .threads(2)
                .onProgress(share -> {
                    if (share == 1) {
                        System.gc();
                        bytes.set(Runtime.getRuntime().totalMemory()
                                - Runtime.getRuntime().freeMemory());
                    }
                })
                .run(folder);
        return bytes.get();
    }

    private void print(double one, double two, long few, long many) {
        if (json) {
            printJson(Map.of(
                    "oneThread", Map.of("barsPerSecond", Math.round(one)),
                    "twoThreads", Map.of("barsPerSecond", Math.round(two)),
                    "twoOverOne", Math.round(100 * two / one) / 100.0,
                    "heapBytesByRuns", Map.of(FEW_RUNS, few, MANY_RUNS, many)));
            return;
        }
        printf("%,d runs of %,d bars, median of %d rounds%n%n", runs, bars, ROUNDS);
        printf("one thread  %,15.0f bars a second%n", one);
        printf("two threads %,15.0f bars a second, %.2f times one%n%n", two, two / one);
        printf("live heap: %.1f MB after %,d runs, %.1f MB after %,d%n", few / 1e6, FEW_RUNS, many / 1e6, MANY_RUNS);
    }
}

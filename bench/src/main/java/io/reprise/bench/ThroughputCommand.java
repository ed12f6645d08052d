package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "throughput",
        description = "The 10/30 crossover on loaded bars, beside ta4j and beside bare Chronicle appends.",
        footer = "%nExample:%n  reprise bench throughput")
final class ThroughputCommand extends BenchmarkCommand {
    private static final int WARM_UPS = 6;
    private static final int ROUNDS = 7;

    @Option(names = "--bars", paramLabel = "N", description = "How many bars; 1,000,000 by default.")
    private int bars = 1_000_000;

    /** Both sides' orders, which show that they did the same work. */
    private final Map<String, Long> orders = new LinkedHashMap<>();

    @Override
    public Integer call() {
        final Source market =
                Sources.loaded(Dataset.of(MarketData.synthetic(0, bars)).source(note -> {}));
        final Crossover reprise = new Crossover(market);
        final Ta4jCrossover ta4j = new Ta4jCrossover(market);
        try (TempFolder temp = new TempFolder()) {
            print(new InterleavedTimer(WARM_UPS, ROUNDS, temp::clear)
                    .add("backtest", () -> reprise.backtest(temp.resolve("run")))
                    .add("sweep", reprise::sweep)
                    .add("replay", () -> orders.put("replay", Crossover.replay(temp.resolve("run"))))
                    .add("floor", () -> ChronicleBaseline.run(temp.resolve("floor"), bars))
                    .add("ta4j", () -> orders.put("ta4j", (long) ta4j.run()))
                    .run());
        }
        return 0;
    }

    private void print(Map<String, Double> seconds) {
        final double peer = requireNonNull(seconds.get("ta4j"));
        final double floor = requireNonNull(seconds.get("floor"));
        if (json) {
            final Map<String, Object> all = new LinkedHashMap<>();
            seconds.forEach((name, time) -> all.put(name, Map.of("barsPerSecond", Math.round(bars / time))));
            all.put("bars", bars);
            all.put("orders", orders);
            printJson(all);
            return;
        }
        printf("%,d bars, median of %d rounds; orders %s%n%n", bars, ROUNDS, orders);
        printf("%-10s%15s%9s%9s%n", "", "bars a second", "x ta4j", "x floor");
        seconds.forEach(
                (name, time) -> printf("%-10s%,15.0f%9.2f%9.2f%n", name, bars / time, peer / time, floor / time));
    }
}

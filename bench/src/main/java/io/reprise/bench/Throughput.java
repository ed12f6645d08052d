package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "throughput",
        description = "The 10/30 crossover on loaded bars, beside ta4j and beside bare Chronicle appends.",
        footer = "%nExample:%n  reprise bench throughput")
@SuppressWarnings("NullAway.Init")
final class Throughput implements Callable<Integer> {
    private static final int WARM_UPS = 6;
    private static final int ROUNDS = 7;

    @Spec
    private CommandSpec spec;

    @Option(names = "--bars", paramLabel = "N", description = "How many bars; 1,000,000 by default.")
    private int bars = 1_000_000;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean json;

    /** Both sides' orders, which show that they did the same work. */
    private final Map<String, Long> orders = new LinkedHashMap<>();

    @Override
    public Integer call() {
        final Source market =
                Sources.loaded(Dataset.of(MarketData.synthetic(0, bars)).source(note -> {}));
        final Crossover reprise = new Crossover(market);
        final Ta4jCrossover ta4j = new Ta4jCrossover(market);
        try (Scratch scratch = new Scratch()) {
            print(new Race(WARM_UPS, ROUNDS, scratch::clear)
                    .add("backtest", () -> reprise.backtest(scratch.resolve("run")))
                    .add("sweep", reprise::sweep)
                    .add("replay", () -> orders.put("replay", Crossover.replay(scratch.resolve("run"))))
                    .add("floor", () -> BareAppends.run(scratch.resolve("floor"), bars))
                    .add("ta4j", () -> orders.put("ta4j", (long) ta4j.run()))
                    .run());
        }
        return 0;
    }

    private void print(Map<String, Double> seconds) {
        final PrintWriter out = spec.commandLine().getOut();
        final double peer = requireNonNull(seconds.get("ta4j"));
        final double floor = requireNonNull(seconds.get("floor"));
        if (json) {
            final Map<String, Object> all = new LinkedHashMap<>();
            seconds.forEach((name, time) -> all.put(name, Map.of("barsPerSecond", Math.round(bars / time))));
            all.put("bars", bars);
            all.put("orders", orders);
            out.println(Json.of(all));
            return;
        }
        out.printf(
                Locale.ROOT,
                "%,d bars, median of %d rounds; orders %s%n%n%-10s%15s%9s%9s%n",
                bars,
                ROUNDS,
                orders,
                "",
                "bars a second",
                "x ta4j",
                "x floor");
        seconds.forEach((name, time) ->
                out.printf(Locale.ROOT, "%-10s%,15.0f%9.2f%9.2f%n", name, bars / time, peer / time, floor / time));
    }
}

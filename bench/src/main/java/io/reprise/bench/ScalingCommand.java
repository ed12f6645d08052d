package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.backtest.spi.BareBacktest;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

@Command(
        name = "scaling",
        description =
                "The cost of a bar with 500 instruments beside one, and of a tick with 10,000 resting orders beside 10.",
        footer = "%nExample:%n  reprise bench scaling")
final class ScalingCommand extends BenchmarkCommand {
    private static final int EVENTS = 2_000_000;
    private static final int INSTRUMENTS = 500;
    private static final Map<String, Object> LARGE_ACCOUNT = Map.of("account", Map.of("cash", 1e9));

    /** Rests limits and stops on both sides, far from the market. */
    private static final class RestingOrdersStrategy extends Strategy {
        private final int orders;

        RestingOrdersStrategy(int orders) {
            this.orders = orders;
        }

        @Override
        protected void onNext() {
            for (int i = 0; first() && i < orders; i++) {
                final double away = 1 + i / 1000.0;
                final Ticket ticket =
                        i % 2 == 0 ? instrument(0).toBuy(1) : instrument(0).toSell(1);
                (switch (i % 4) {
                            case 0 -> ticket.limit(away);
                            case 1 -> ticket.limit(1000 + away);
                            case 2 -> ticket.stop(1000 + away);
                            default -> ticket.stop(away);
                        })
                        .send();
            }
        }

        @Override
        protected void onEnd() {
            if (activeOrderCount() != orders) {
                throw new IllegalStateException(activeOrderCount() + " orders rested, not " + orders);
            }
        }
    }

    @Override
    public Integer call() {
        final Source one = bars(1);
        final Source many = bars(INSTRUMENTS);
        final Source quotes = Sources.loaded(new SyntheticQuotes(EVENTS));
        final StrategyCode crossover = StrategyCode.find("sma-cross");
        final Map<String, Double> seconds;
        try (TempFolder temp = new TempFolder()) {
            seconds = new InterleavedTimer(5, 7, temp::clear)
                    .add("1 instrument", () -> backtest(crossover, one, temp.resolve("one")))
                    .add("500 instruments", () -> backtest(crossover, many, temp.resolve("many")))
                    .add("10 orders", () -> backtest(resting(10), quotes, temp.resolve("few")))
                    .add("10000 orders", () -> backtest(resting(10_000), quotes, temp.resolve("lots")))
                    .run();
        }
        final Map<String, Object> figures = new LinkedHashMap<>();
        seconds.forEach((name, time) -> figures.put(name + ", ns an event", Math.round(time * 1e9 / EVENTS)));
        figures.put("500 instruments / 1", ratio(seconds, "500 instruments", "1 instrument"));
        figures.put("10000 orders / 10", ratio(seconds, "10000 orders", "10 orders"));
        if (json) {
            printJson(figures);
        } else {
            figures.forEach((name, value) -> printf("%-30s%8s%n", name, value));
        }
        return 0;
    }

    private static void backtest(StrategyCode code, Source data, Path folder) {
        BareBacktest.run(code, data, LARGE_ACCOUNT, folder);
    }

    private static StrategyCode resting(int orders) {
        return StrategyCode.of(new RestingOrdersStrategy(orders));
    }

    /** The same number of bars in all. Each instrument is loaded by itself, so the run merges them as it would files. */
    private static Source bars(int instruments) {
        return Sources.merge(IntStream.range(0, instruments)
                .mapToObj(i -> Sources.loaded(
                        Dataset.of(MarketData.synthetic(i, EVENTS / instruments).as("S" + i))
                                .source(note -> {})))
                .toList());
    }

    private static double ratio(Map<String, Double> seconds, String large, String small) {
        return Math.round(100 * requireNonNull(seconds.get(large)) / requireNonNull(seconds.get(small))) / 100.0;
    }
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.Quote;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.api.TimeInForce;
import io.reprise.backtest.Backtest;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On seeded markets, a strategy that trades at random fills on paper exactly as in a backtest. */
class PaperPropertyTest extends SocketFixture {

    private static final Instant START = Instant.parse("2024-01-02T00:00:00Z");
    private static final Duration BAR = Duration.ofHours(6);
    private static final int BARS = 40;
    private static final String CRASH_POINT = "crash here";

    /** Trades from every kind of handler, in sizes that depend on all that it has seen, and in which order. */
    public static final class Restless extends Strategy {
        private final List<Long> sent = new ArrayList<>();
        private int fills;

        @Override
        protected void onPrepare() {
            if (arg("timers", false)) {
                every("often", Duration.ofMinutes(150));
                every("with the bars", BAR);
            }
            switch (arg("schedule", 0)) {
                case 1 -> scheduleWithAnyInstrument();
                case 2 -> scheduleWith(instrument(0).resample(BAR.multipliedBy(2)));
                default -> {}
            }
        }

        @Override
        protected void onNext() {
            act(1);
            act(2);
            if (count() == arg("exitAt", 0)) {
                exit();
            }
        }

        @Override
        protected void onQuote(Quote quote) {
            act(6);
        }

        @Override
        protected void onTransaction(Fill fill) {
            if (++fills == 9) {
                logWarning(CRASH_POINT);
            }
            act(3);
        }

        @Override
        protected void onOrderStatusChanged(long orderId, OrderStatus status) {
            act(12);
        }

        @Override
        protected void onTimer(String name) {
            act(3);
        }

        private void act(int oneIn) {
            if (random().nextInt(oneIn) > 0) {
                return;
            }
            Instrument share = instrument(random().nextInt(instruments().size()));
            double seen = instruments().stream()
                    .mapToDouble(Instrument::lastPrice)
                    .filter(Double::isFinite)
                    .sum();
            double price = Math.rint(share.lastPrice());
            if (Double.isNaN(price)) {
                return;
            }
            int side = random().nextBoolean() ? 1 : -1;
            double size = 1 + Math.round(seen) % 17;
            long earlier = sent.isEmpty() ? 0 : sent.get(Math.max(0, sent.size() - 1 - random().nextInt(4)));
            int kind = random().nextInt(9);
            if (kind == 0 && isActive(earlier)) {
                cancel(earlier);
            } else if (kind == 1 && isActive(earlier)) {
                replace(earlier, 20 + size, Order.KEEP, Order.KEEP);
            } else {
                Ticket ticket = side > 0 ? share.toBuy(size) : share.toSell(size);
                switch (kind) {
                    case 2 -> ticket.limit(price - side);
                    case 3 -> ticket.stop(price + side);
                    case 4 -> ticket.stopLoss(price - 3 * side).takeProfit(price + 3 * side);
                    case 5 -> ticket.trail(2);
                    case 6 -> ticket.limit(price - 2 * side).timeInForce(TimeInForce.DAY);
                    default -> {}
                }
                sent.add(ticket.send());
            }
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("reprise.seeds", 25));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldFillAsABacktestDoesInLockstepAndThroughACrash(int seed) throws IOException {
        compare(seed, true);
    }

    /**
     * Timers go by the wall clock here, so there are none. The run cannot look ahead, so nothing shares its instant with a tick
     * or a split, and no bar is missing among ticks.
     */
    @ParameterizedTest
    @MethodSource("seeds")
    void shouldFillAsABacktestDoesAtAPace(int seed) throws IOException {
        compare(seed, false);
    }

    private void compare(int seed, boolean lockstep) throws IOException {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<Boolean> quoted = random.ints(1 + random.nextInt(3), 0, 3)
                .mapToObj(kind -> kind == 0)
                .toList();
        boolean gaps = lockstep || !quoted.contains(true);
        Instant start = lockstep ? START : START.minusSeconds(1);
        List<MarketData> data = IntStream.range(0, quoted.size())
                .mapToObj(i ->
                        quoted.get(i) ? quotes("S" + i, random, lockstep) : bars("S" + i, random, start, gaps && i > 0))
                .toList();
        Json config = Json.parse("{\"simulator\": {\"latency\": \"%s\", \"volumeShare\": 0.1}}"
                .formatted(List.of("0s", "0s", "1ms", "100m").get(random.nextInt(4))));
        int schedule = random.nextInt(3);
        int exitAt = seed % 6 == 4 ? 15 : 0;
        StrategyCode code = StrategyCode.of(Restless.class);
        Backtest backtest = Backtest.of(code)
                .config(config)
                .seed(seed)
                .arg("timers", lockstep)
                .arg("schedule", schedule)
                .arg("exitAt", exitAt)
                .out(folder.resolve("backtest"))
                .reports(false)
                .onWarning(warning -> {});
        data.forEach(backtest::data);
        backtest.run();

        serve(options -> {
            data.forEach(options::data);
            return lockstep ? options.lockstep(true) : options.rate(5_000);
        });
        UnaryOperator<Live> paper = options -> options.strategy(code)
                .config(config)
                .seed(seed)
                .arg("timers", lockstep)
                .arg("schedule", schedule)
                .arg("exitAt", exitAt)
                .paper(true)
                .grace(Duration.ofHours(1));
        if (lockstep && seed % 2 == 1) {
            FaultInjectingPlatform crashing = tap();
            Consumer<String> crash = warning -> {
                if (warning.equals(CRASH_POINT)) {
                    crashing.feed.failed("crashed");
                }
            };
            assertThatThrownBy(start(
                            run(), crashing, options -> paper.apply(options).onWarning(crash))::end)
                    .hasMessage("crashed");
        }
        RunningLive live = start(paper);
        live.end();
        // An order that is still on its way when the run stops is lost to a backtest, while the paper venue answers it.
        long stop = live.records().stream()
                .filter(record -> record.get("type").asText().equals("Stop"))
                .findFirst()
                .orElseThrow()
                .get("seq")
                .asLong();

        assertThat(fillsBefore(stop, run()))
                .isNotEmpty()
                .containsExactlyElementsOf(fillsBefore(Long.MAX_VALUE, folder.resolve("backtest")));
    }

    /** Each row without its record's number. */
    private static List<String> fillsBefore(long sequence, Path run) throws IOException {
        return Files.readAllLines(run.resolve("fills.csv")).stream()
                .skip(1)
                .filter(row -> Long.parseLong(row.substring(0, row.indexOf(','))) < sequence)
                .map(row -> row.substring(row.indexOf(',')))
                .toList();
    }

    /** With a split and a dividend, each at midnight. */
    private static MarketData bars(String symbol, Random random, Instant start, boolean withGaps) {
        DataBuilder.Bars bars =
                MarketData.bars(symbol, BAR).split("2024-01-06", 3, 2).dividend("2024-01-08", 0.5);
        double price = 150;
        for (int i = 1; i <= BARS; i++) {
            double open = Math.rint(i == 17 ? price * 2 / 3 : price) + random.nextInt(3) - 1;
            price = open + random.nextInt(7) - 3;
            if (!withGaps || i == 1 || i == BARS || random.nextInt(8) > 0) {
                bars.add(
                        start.plus(BAR.multipliedBy(i)).toString(),
                        open,
                        Math.max(open, price) + random.nextInt(3),
                        Math.min(open, price) - random.nextInt(3),
                        price,
                        50 + random.nextInt(200));
            }
        }
        return bars.build();
    }

    /** @param withBars whether some share their instants with bars, and with other instruments' quotes */
    private static MarketData quotes(String symbol, Random random, boolean withBars) {
        DataBuilder.Quotes quotes = MarketData.quotes(symbol).split("2024-01-07", 3, 2);
        Instant first = START.plusSeconds(withBars ? 0 : 1 + symbol.charAt(1));
        double price = 150;
        for (int i = 1; i < 3 * BARS; i++) {
            price = Math.rint(i == 60 ? price * 2 / 3 : price) + random.nextInt(5) - 2;
            quotes.add(
                    first.plus(BAR.multipliedBy(i).dividedBy(3)).toString(),
                    price - 1,
                    price + 1,
                    1 + random.nextInt(20),
                    1 + random.nextInt(20));
        }
        return quotes.build();
    }
}

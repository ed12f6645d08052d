package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.OrderStatus;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changing any data after a time changes nothing that the strategy saw or did up to it. */
class LookAheadTest extends BacktestFixture {
    private static final Instant START = Instant.parse("2024-03-07T00:00:00Z");

    private class Watcher extends Probe {
        private final List<Series> watched = new ArrayList<>();

        @Override
        protected void onPrepare() {
            Instrument fast = instrument(0);
            Instrument slow = instrument(1);
            watched.addAll(List.of(
                    fast.high(),
                    fast.close().ema(5),
                    fast.atr(4),
                    fast.vwap(),
                    fast.resample(Duration.ofHours(4)).high(),
                    slow.close(),
                    slow.low().lowest(2),
                    fast.close().minus(slow.close()).zScore(6),
                    fast.close().minus(slow.close()).resample(Duration.ofHours(3)),
                    instrument(2).resample(Duration.ofHours(1)).close(),
                    fast.resample(Duration.ofHours(2))
                            .resample(Duration.ofDays(1))
                            .close()));
            every("look", Duration.ofMinutes(47));
        }

        @Override
        protected void onPreManagedCode() {
            look("pre");
        }

        @Override
        protected void onNext() {
            look("next");
            Instrument any = instrument(random().nextInt(3));
            double price = any.roundToTick(any.lastPrice());
            (random().nextBoolean()
                            ? any.toBuy(1).stopLoss(price - 2)
                            : any.toSell(1).takeProfit(price - 2))
                    .limit(price)
                    .send();
        }

        @Override
        protected void onTimer(String name) {
            look(name);
        }

        @Override
        protected void onQuote(Quote quote) {
            look("quote");
        }

        @Override
        protected void onOrderStatusChanged(long id, OrderStatus status) {
            look(id + " " + status);
        }

        private void look(String why) {
            say(
                    time(),
                    why,
                    netProfit(),
                    buyingPower(),
                    watched.stream()
                            .map(series -> series.isReady() ? series.now() : null)
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void shouldSeeAndDoTheSameUpToTheChange(long seed) {
        Instant cut = START.plus(Duration.ofMinutes(15L * (150 + new Random(seed).nextInt(200))));
        List<List<String>> runs = new ArrayList<>();
        for (long future : new long[] {100, 200}) {
            seen.clear();
            backtest(
                            new Watcher(),
                            bars("A", 15, seed, future, cut),
                            bars("B", 180, seed + 50, future, cut),
                            quotes(seed, future, cut))
                    .set("instruments.A.zone", "America/New_York")
                    .set("simulator.latency", "3m")
                    .run();
            runs.add(List.copyOf(seen));
        }
        List<List<String>> past = runs.stream()
                .map(run -> run.stream()
                        .takeWhile(line -> !Instant.parse(line.substring(0, line.indexOf(' ')))
                                .isAfter(cut))
                        .toList())
                .toList();

        assertThat(past.get(0)).anyMatch(line -> line.contains("FILLED")).isEqualTo(past.get(1));
        assertThat(runs.get(0)).isNotEqualTo(runs.get(1));
    }

    /** After the cut, the prices and which records exist both depend on {@code future}. */
    private static MarketData bars(String symbol, int minutes, long seed, long future, Instant cut) {
        DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofMinutes(minutes));
        Random before = new Random(seed);
        Random after = new Random(seed + future);
        for (int minute = minutes; minute < 6_000; minute += minutes) {
            Instant end = START.plus(Duration.ofMinutes(minute));
            Random random = end.isAfter(cut) ? after : before;
            int open = 95 + random.nextInt(10);
            int close = 95 + random.nextInt(10);
            if (random.nextInt(10) > 0) {
                bars.add(
                        end.toString(),
                        open,
                        Math.max(open, close) + random.nextInt(3),
                        Math.min(open, close) - random.nextInt(3),
                        close,
                        1 + random.nextInt(99));
            }
        }
        return bars.build();
    }

    private static MarketData quotes(long seed, long future, Instant cut) {
        DataBuilder.Quotes quotes = MarketData.quotes("Q");
        Random before = new Random(-seed);
        Random after = new Random(future - seed);
        for (int minute = 20; minute < 6_000; minute += 20) {
            Instant time = START.plus(Duration.ofMinutes(minute));
            int bid = 95 + (time.isAfter(cut) ? after : before).nextInt(10);
            quotes.add(time.toString(), bid, bid + 1, 5, 5);
        }
        return quotes.build();
    }
}

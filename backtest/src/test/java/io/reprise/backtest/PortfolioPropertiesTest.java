package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Strategy;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import io.reprise.report.Summary;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random portfolios of daily bars, whose instruments start late, end early and have gaps. Each case is a seed. */
class PortfolioPropertiesTest extends BacktestFixture {
    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 2, 20);
    private static final int DAYS = 60;

    private record Bar(int open, int close) {}

    /** One instrument's bars by date. */
    private record Share(String symbol, NavigableMap<LocalDate, Bar> bars) {}

    static LongStream seeds() {
        return LongStream.rangeClosed(1, 25);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldGiveTheSumOfItsPartsInAnyOrderOfData(long seed) throws IOException {
        List<Share> shares = portfolio(seed);
        BigDecimal sumOfParts = BigDecimal.ZERO;
        for (Share share : shares) {
            sumOfParts = sumOfParts.add(
                    crossover(List.of(share), ZoneOffset.UTC).run().summary().netProfit());
        }

        Summary given = crossover(shares, ZoneOffset.UTC).run().summary();
        Collections.rotate(shares, 1 + (int) seed % (shares.size() - 1));
        Summary rotated = crossover(shares, ZoneOffset.UTC).run().summary();

        assertThat(given.fills()).isPositive().isEqualTo(rotated.fills());
        assertThat(given.netProfit()).isEqualByComparingTo(sumOfParts);
        assertSameMetrics(rotated, given);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldChangeOnlyTimesWithAZone(long seed) throws IOException {
        ZoneId zone = ZoneId.of(List.of("America/New_York", "Asia/Tokyo", "Pacific/Auckland", "Europe/London")
                .get((int) seed % 4));
        List<BacktestResult> results = new ArrayList<>();
        for (ZoneId each : List.of(ZoneOffset.UTC, zone)) {
            results.add(crossover(portfolio(seed), each)
                    .from(FIRST_DAY.plusDays(3))
                    .tradeFrom(FIRST_DAY.plusDays(10))
                    .to(FIRST_DAY.plusDays(DAYS - 5))
                    .run());
        }

        String[] columns = {"symbol", "side", "quantity", "price"};
        assertThat(rows(results.get(1), "fills.csv", columns))
                .isNotEmpty()
                .isEqualTo(rows(results.get(0), "fills.csv", columns));
        assertThat(results.get(1).summary().bars())
                .isEqualTo(results.get(0).summary().bars());
        assertSameMetrics(results.get(1).summary(), results.get(0).summary());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldNeverGoShortWhenShortsAreForbidden(long seed) throws IOException {
        BacktestResult result = randomOrders(seed)
                .set("account.allowShort", false)
                .set("simulator.volumeShare", seed % 2 == 0 ? 1 : 0.007)
                .run();

        Map<String, Integer> held = new HashMap<>();
        List<String> fills = rows(result, "fills.csv", "symbol", "side", "quantity");
        for (String fill : fills) {
            String[] cells = fill.split(" ", -1);
            assertThat(held.merge(cells[0], signed(cells[1], cells[2]), Integer::sum))
                    .as(fill)
                    .isNotNegative();
        }
        assertThat(fills).anyMatch(fill -> fill.contains("sell"));
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    /** The strategy goes by the default schedule, so many bars end no interval. */
    @ParameterizedTest
    @MethodSource("seeds")
    void shouldHaveTheDrawdownOfAModelThatMarksEveryBar(long seed) throws IOException {
        BacktestResult result = randomOrders(seed).run();

        List<String> fills = rows(result, "fills.csv", "time", "symbol", "side", "quantity", "price");
        Map<String, Share> shares = portfolio(seed).stream().collect(Collectors.toMap(Share::symbol, share -> share));
        double peak = 0;
        double deepest = 0;
        for (LocalDate day : FIRST_DAY.datesUntil(FIRST_DAY.plusDays(DAYS)).toList()) {
            double profit = 0;
            for (String fill : fills) {
                String[] cells = fill.split(" ", -1);
                if (!LocalDate.parse(cells[0].substring(0, 10)).isAfter(day)) {
                    int close = shares.get(cells[1]).bars.floorEntry(day).getValue().close;
                    profit += signed(cells[2], cells[3]) * (close - Double.parseDouble(cells[4]));
                }
            }
            peak = Math.max(peak, profit);
            deepest = Math.max(deepest, peak - profit);
        }
        assertThat(deepest).isPositive();
        assertThat(result.summary().metrics().get(Metric.MAX_DRAWDOWN)).hasValue(deepest);
    }

    private static void assertSameMetrics(Summary actual, Summary expected) {
        for (Metric metric : Metric.values()) {
            OptionalDouble value = expected.metrics().get(metric);
            if (value.isEmpty()) {
                assertThat(actual.metrics().get(metric)).as(metric.name()).isEmpty();
            } else {
                assertThat(actual.metrics().get(metric))
                        .as(metric.name())
                        .hasValueCloseTo(value.getAsDouble(), Offset.offset(1e-9 * Math.abs(value.getAsDouble())));
            }
        }
    }

    private static int signed(String side, String quantity) {
        return (side.equals("buy") ? 1 : -1) * Integer.parseInt(quantity);
    }

    private Backtest crossover(List<Share> shares, ZoneId zone) throws IOException {
        return backtest(StrategyCode.find("sma-cross"), files(shares, zone))
                .arg("fast", 2)
                .arg("slow", 5);
    }

    private Backtest randomOrders(long seed) throws IOException {
        return backtest(new RandomTrader(), files(portfolio(seed), ZoneOffset.UTC))
                .seed(seed);
    }

    private MarketData[] files(List<Share> shares, ZoneId zone) throws IOException {
        List<MarketData> data = new ArrayList<>();
        for (Share share : shares) {
            StringBuilder text = new StringBuilder("date,open,high,low,close,volume\n");
            share.bars.forEach(
                    (day, bar) -> text.append(day + "," + bar.open + "," + (Math.max(bar.open, bar.close) + 2) + ","
                            + (Math.min(bar.open, bar.close) - 2) + "," + bar.close + ",1000\n"));
            Path file = Files.writeString(base.resolve(share.symbol + ".csv"), text);
            data.add(MarketData.file(file, ReadOptions.defaults().withZone(zone)));
        }
        return data.toArray(MarketData[]::new);
    }

    private static List<Share> portfolio(long seed) {
        Random random = new Random(seed * 7919);
        List<Share> shares = new ArrayList<>();
        for (int count = 2 + random.nextInt(3); shares.size() < count; ) {
            NavigableMap<LocalDate, Bar> bars = new TreeMap<>();
            int price = 500;
            for (int day = random.nextInt(20), end = DAYS - random.nextInt(20); day < end; day++) {
                int open = price + random.nextInt(7) - 3;
                price = open + random.nextInt(11) - 5;
                if (random.nextInt(6) > 0) {
                    bars.put(FIRST_DAY.plusDays(day), new Bar(open, price));
                }
            }
            shares.add(new Share("S" + shares.size(), bars));
        }
        return shares;
    }

    /** Brackets, and sales of every kind that compete for the same shares. */
    private static final class RandomTrader extends Strategy {
        @Override
        protected void onNext() {
            instruments().stream().filter(Instrument::hasBegun).forEach(this::trade);
        }

        private void trade(Instrument share) {
            double last = share.lastPrice();
            int size = 1 + random().nextInt(20);
            int distance = 1 + random().nextInt(8);
            switch (random().nextInt(9)) {
                case 0, 1 ->
                    share.toBuy(size)
                            .stopLoss(last - distance)
                            .takeProfit(last + distance)
                            .send();
                case 2 ->
                    share.toBuy(size)
                            .limit(last - 1)
                            .stopLoss(last - 1 - distance)
                            .send();
                case 3 -> share.sell(size);
                case 4 -> share.toSell(size).limit(last + distance).send();
                case 5 -> share.toSell(size).trail(distance).send();
                case 6 -> share.toSell(size).stop(last - distance).reduceOnly().send();
                case 7 -> share.toSell(size).onClose().send();
                default -> share.flatten();
            }
        }
    }
}

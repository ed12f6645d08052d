package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkingTest extends BacktestFixture {
    private static final int DAYS = 120;

    /** Each instrument trades at random, from commands that do not depend on the schedule. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void shouldGiveTheSameMetricsInAnyOrderAndZone(int seed) throws IOException {
        Random random = new Random(seed);
        Map<String, double[]> data = new HashMap<>();
        List<String> symbols = Arrays.asList("A", "B", "C");
        StringBuilder script = new StringBuilder();
        for (String symbol : symbols) {
            double[] closes = new double[DAYS];
            int first = random.nextInt(20);
            int last = DAYS - random.nextInt(30);
            Arrays.setAll(
                    closes,
                    day -> day < first || day > last || random.nextInt(6) == 0 ? Double.NaN : 90 + random.nextInt(20));
            data.put(symbol, closes);
            for (int day = 25; day < 85; day += 4) {
                script.append(day + " {'do': '" + (day % 8 == 1 ? "buy" : "sell") + "', 'symbol': '" + symbol
                        + "', 'quantity': 7}\n");
            }
        }
        Json expected = metrics(script.toString(), symbols, data, "UTC");

        assertThat(expected.get("all").get("trades").asInt()).isGreaterThan(10);
        for (String zone : List.of("UTC", "America/New_York", "Asia/Tokyo")) {
            Collections.rotate(symbols, 1);
            assertThat(metrics(script.toString(), symbols, data, zone)).as(zone).isEqualTo(expected);
        }
    }

    @Test
    void shouldDateEachBarByItsOwnZoneWhicheverComesFirst() throws IOException {
        MarketData tokyo = inZone("Asia/Tokyo", "T", 100, 100, 101, 103);
        MarketData newYork = inZone("America/New_York", "N", 100, 100, 110, 130);
        String script = "1 {'do': 'buy', 'symbol': 'N', 'quantity': 1}";
        for (MarketData[] order : new MarketData[][] {{tokyo, newYork}, {newYork, tokyo}}) {
            Metrics metrics =
                    manual(script, order).set("account.cash", 1000).run().metrics();

            assertThat(metrics.dailyEquity().firstKey()).isEqualTo("2024-01-01");
            assertThat(metrics.dailyEquity().values())
                    .extracting(BigDecimal::intValue)
                    .containsExactly(1000, 1000, 1010, 1030);
        }
    }

    @Test
    void shouldKeepTheDatesOfDailyBarsThatAConfiguredZoneDoesNotMove() {
        Backtest backtest = manual("1 {'do': 'flatten'}", flat("A", 2)).set("instruments.A.zone", "Asia/Tokyo");

        assertThat(backtest.run().metrics().dailyEquity().firstKey()).isEqualTo("2024-01-01");
    }

    /** 5 are bought or sold at 90, and what the split leaves is closed at the last price. */
    @ParameterizedTest
    @CsvSource({
        "buy,  3:2,  66,  5 7.5 60 65.6 42",
        "sell, 3:2,  66,  5 7.5 60 65.6 -42",
        "buy,  1:10, 990, 4 0.5 900 900 0",
        "buy,  1:2,  200, 5 2.5 180 196 40"
    })
    void shouldCountTheFractionThatASplitPaysAsPartOfTheTrade(String side, String ratio, double after, String trade) {
        String script = "1 {'do': '" + side + "', 'quantity': 5}\n4 {'do': 'flatten'}";
        BacktestResult result = manual(script, daily("A", 90, 90, 90, after, after))
                .config(json(
                        "{'instruments': {'A': {'splits': [{'exDate': '2024-01-04', 'ratio': '" + ratio + "'}]}}}"))
                .reports(true)
                .run();

        assertThat(rows(result, "trades.csv", "exitTime", "quantity", "entryPrice", "exitPrice", "profit"))
                .extracting(row -> row.charAt(9) + row.substring(row.indexOf(' ')))
                .containsExactly(trade);
        assertThat(result.netProfit()).isEqualByComparingTo(trade.substring(trade.lastIndexOf(' ') + 1));
        assertThat(result.metrics().get(Metric.OPEN_PROFIT)).hasValue(0);
    }

    @Test
    void shouldGiveNoBuyAndHoldReturnWhereItHasNoMeaning() {
        String script = "1 {'do': 'flatten'}";
        Metrics share = manual(script, daily("A", 100, 110)).run().metrics();
        Metrics future = manual(script, daily("A", 100, 110), daily("F", 100, 110))
                .set("instruments.F.margin", 10)
                .run()
                .metrics();
        Metrics negative = manual(script, daily("A", 20, -37, 10)).run().metrics();

        assertThat(share.get(Metric.BUY_AND_HOLD_RETURN)).hasValue(0.1);
        assertThat(future.instruments().get("A").get(Metric.BUY_AND_HOLD_RETURN))
                .hasValue(0.1);
        assertThat(List.of(future, future.instruments().get("F"), negative, Metrics.merge(List.of(share, negative))))
                .allMatch(metrics -> metrics.get(Metric.BUY_AND_HOLD_RETURN).isEmpty());
    }

    /** As {@link #daily}, from a file of dates alone that is read in a zone. */
    private MarketData inZone(String zone, String symbol, double... closes) throws IOException {
        List<String> lines = new ArrayList<>(List.of("date,open,high,low,close"));
        for (int day = 0; day < closes.length; day++) {
            if (!Double.isNaN(closes[day])) {
                lines.add(LocalDate.of(2024, 1, 1).plusDays(day) + ("," + closes[day]).repeat(4));
            }
        }
        return MarketData.file(
                Files.write(base.resolve(symbol + ".csv"), lines),
                ReadOptions.defaults().withZone(ZoneId.of(zone)));
    }

    private Json metrics(String script, List<String> symbols, Map<String, double[]> closes, String zone)
            throws IOException {
        Backtest backtest = backtest(StrategyCode.find("manual"));
        for (String symbol : symbols) {
            backtest.data(inZone(zone, symbol, closes.get(symbol)));
        }
        script.lines().map(line -> line.split(" ", 2)).forEach(words -> {
            Instant noon = LocalDate.of(2023, 12, 31)
                    .plusDays(Long.parseLong(words[0]))
                    .atTime(12, 0)
                    .atZone(ZoneId.of(zone))
                    .toInstant();
            backtest.command(noon, json(words[1]));
        });
        return backtest.run().metrics().toJson();
    }
}

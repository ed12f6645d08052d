package io.reprise.backtest;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunWarningsTest extends BacktestFixture {
    private static final String BUY_TEN = "1 {'do': 'buy', 'quantity': 10}\n";

    @Test
    void shouldGiveACleanRunAnEmptyList() {
        Summary summary =
                manual(BUY_TEN, flat("A", 3)).set("account.cash", 1000).run().summary();

        assertThat(summary.toJson().get("warnings")).isEqualTo(json("[]"));
    }

    @Test
    void shouldCountRejectionsOfEngineAndVenueOnceForASymbolByReason() {
        Backtest backtest = backtest(StrategyCode.find("manual"), hourly("A", 9, 12))
                .set("account.cash", 1000)
                .command(Instant.parse("2024-01-01T09:00:00Z"), json("{'do': 'buy', 'quantity': 11}"))
                .command(Instant.parse("2024-01-01T10:00:00Z"), json("{'do': 'buy', 'quantity': 12}"))
                .command(Instant.parse("2024-01-01T10:00:00Z"), json("{'do': 'buy', 'quantity': 1, 'onClose': true}"));

        assertThat(backtest.run().summary().warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.kind()).isEqualTo("rejected");
            assertThat(warning.symbol()).contains("A");
            assertThat(warning.count()).isEqualTo(3);
            assertThat(warning.time()).isEqualTo("2024-01-01T09:00:00Z");
            assertThat(warning.text()).contains("2 for lack of buying power, 1 for a kind of order");
        });
    }

    @Test
    void shouldNotCountRejectionsBeforeTradingOrAfterTheEnd() {
        Strategy eager = new Strategy() {
            @Override
            protected void onNext() {
                instrument(0).targetPosition(1);
            }

            @Override
            protected void onEnd() {
                instrument(0).flatten();
            }
        };
        Summary summary = backtest(eager, flat("A", 5))
                .tradeFrom(endOf(2).plusSeconds(1))
                .run()
                .summary();

        assertThat(summary.rejectedOrders()).isEqualTo(3);
        assertThat(summary.warnings()).isEmpty();
    }

    @Test
    void shouldNameTheInstrumentThatHeldBackOnNext() {
        Strategy averages = new Strategy() {
            @Override
            protected void onPrepare() {
                instrument(0).close().sma(2);
                instrument(1).close().sma(2);
            }
        };

        assertThat(found(backtest(averages, flat("A", 6), daily("B", NaN, NaN, NaN, 1, 1, 1))))
                .containsExactly("warmUp B 3");
    }

    @ParameterizedTest
    @CsvSource({"12, false", "13, true"})
    void shouldSayWhenAHeldInstrumentMissesTheLastTenIntervals(int days, boolean warned) {
        String script = """
                1 {'do': 'buy', 'symbol': 'B', 'quantity': 1}
                1 {'do': 'buy', 'symbol': 'C', 'quantity': 1, 'limit': 1}
                """;

        assertThat(found(manual(script, flat("A", days), flat("B", 3), flat("C", 3), flat("D", 3))))
                .isEqualTo(warned ? List.of("dataEnded B 1", "dataEnded C 1") : List.of());
    }

    @Test
    void shouldNotTakeAFasterLeadForTheEndOfData() {
        String script = "1 {'do': 'buy', 'symbol': 'B', 'quantity': 1}";

        assertThat(found(manual(script, hourly("A", 1, 71), hourly("B", 1, 50))))
                .isEmpty();
        assertThat(found(manual(script, hourly("A", 1, 71), hourly("B", 1, 48))))
                .containsExactly("dataEnded B 1");
        // The run ends at 20:00, before that date's daily bar.
        assertThat(found(manual(script, hourly("A", 1, 68), flat("B", 2)))).isEmpty();
        assertThat(found(manual(script, hourly("A", 1, 92), flat("B", 2)))).containsExactly("dataEnded B 1");
    }

    /** The order is for 10, sent at 100 with 1,000 of cash. Each case has the open that it meets, and the next close. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            buy  | 100 | 50  | {}                                            | ""
            buy  | 101 | 200 | {}                                            | by 10 USD
            buy  | 100 | 100 | {'feePerUnit': 0.5}                           | by 5 USD
            buy  | 99  | 99  | {'feePerUnit': 1}                             | ""
            sell | 100 | 150 | {}                                            | ""
            sell | 102 | 90  | {}                                            | by 20 USD
            buy  | 150 | 145 | {'margin': 100, 'multiplier': 2}              | ""
            buy  | 100 | 100 | {'margin': 100, 'multiplier': 2, 'minFee': 3} | by 3 USD
            """)
    void shouldJudgeAnOverdraftAtTheFill(String side, double open, double close, String contract, String shortfall) {
        MarketData bars = MarketData.bars("A", Duration.ofDays(1))
                .add("2024-01-01", 100, 100, 100, 100, 1)
                .add("2024-01-02", open, Math.max(open, close), Math.min(open, close), close, 1)
                .build();
        List<RunWarning> found = manual("1 {'do': '" + side + "', 'quantity': 10}", bars)
                .config(json("{'account': {'cash': 1000}, 'instruments': {'A': " + contract + "}}"))
                .run()
                .summary()
                .warnings();

        assertThat(found).hasSize(shortfall.isEmpty() ? 0 : 1).allSatisfy(warning -> {
            assertThat(warning.kind()).isEqualTo("overdrawn");
            assertThat(warning.text()).contains(shortfall);
        });
    }

    @Test
    void shouldAllowForLeverageAndForARate() {
        UnaryOperator<Backtest> setUp = backtest -> backtest.config(
                json("{'account': {'cash': 1000, 'leverage': 2}, 'instruments': {'A': {'currency': 'EUR'}}}"));

        assertThat(found(setUp.apply(manual(BUY_TEN, daily("A", 100, 100, 90), daily("EURUSD", 2, 3, 3)))))
                .isEmpty();
        assertThat(found(setUp.apply(manual(BUY_TEN, daily("A", 100, 101, 101), daily("EURUSD", 2, 1, 1)))))
                .containsExactly("overdrawn 1");
    }

    @Test
    void shouldNotBlameAFillThatReducesWhatTheMarketHasOverdrawn() {
        String script = "1 {'do': 'sell', 'quantity': 10}\n3 {'do': 'buy', 'quantity': 1}";

        assertThat(found(manual(script, daily("A", 100, 100, 150, 150)).set("account.cash", 1000)))
                .isEmpty();
    }

    @Test
    void shouldNotCountWorkingOrdersAsAnOverdraft() {
        String script = "1 {'do': 'buy', 'quantity': 5}\n1 {'do': 'buy', 'quantity': 10, 'limit': 50}";

        assertThat(found(manual(script, daily("A", 100, 110, 110)).set("account.cash", 1000)))
                .isEmpty();
    }

    /** All of A is sold for 20 of B at 50. A's sale fills on the third day or, if it has no bar then, on the fourth. */
    @ParameterizedTest
    @CsvSource({"100, 100, 0", "99, 99, 1", "NaN, 100, 0", "NaN, 99, 1"})
    void shouldJudgeARotationOnceItsSaleHasFilled(double third, double fourth, int overdrafts) {
        String script = """
                1 {'do': 'buy', 'symbol': 'A', 'quantity': 10}
                2 {'do': 'sell', 'symbol': 'A', 'quantity': 10}
                2 {'do': 'buy', 'symbol': 'B', 'quantity': 20}
                """;
        MarketData a = daily("A", 100, 100, third, fourth);
        MarketData b = daily("B", 50, 50, 50, 50);

        assertThat(found(manual(script, a, b).set("account.cash", 1000))).hasSize(overdrafts);
        assertThat(found(manual(script, b, a).set("account.cash", 1000))).hasSize(overdrafts);
    }

    @Test
    void shouldGiveNoRatioOfReturnsAfterRuinWithinADate() {
        MarketData bars = MarketData.bars("A", Duration.ofHours(12))
                .add("2024-01-01T12:00:00Z", 100, 100, 100, 100, 1)
                .add("2024-01-02T00:00:00Z", 100, 100, 100, 100, 1)
                .add("2024-01-02T12:00:00Z", 200, 200, 200, 200, 1)
                .add("2024-01-03T00:00:00Z", 90, 90, 90, 90, 1)
                .add("2024-01-03T12:00:00Z", 95, 95, 95, 95, 1)
                .build();
        Summary summary = backtest(StrategyCode.find("manual"), bars)
                .command(Instant.parse("2024-01-01T12:00:00Z"), json("{'do': 'sell', 'quantity': 10}"))
                .set("account.cash", 1000)
                .run()
                .summary();

        assertThat(summary.warnings()).extracting(RunWarning::kind).containsExactly("ruin");
        assertThat(summary.warnings().get(0).time()).isEqualTo("2024-01-02T12:00:00Z");
        assertThat(List.of(Metric.SHARPE, Metric.SORTINO, Metric.VOLATILITY, Metric.CAGR, Metric.CALMAR))
                .allMatch(metric -> summary.metrics().get(metric).isEmpty());
        assertThat(summary.metrics().get(Metric.TOTAL_RETURN)).hasValue(0.05);
    }

    @ParameterizedTest
    @CsvSource({"5 0 0 0, 2", "0 0 0 5, 2", "0 5 0 0, 1", "0 5 5 0, 0", "0 0 0 0, 0"})
    void shouldCountFillsOnBarsWithoutVolume(String volumes, int fills) {
        DataBuilder.Bars bars = MarketData.bars("A", Duration.ofDays(1));
        for (int day = 1; day <= 4; day++) {
            bars.add("2024-01-0" + day, 1, 1, 1, 1, volumes.charAt(2 * day - 2) - '0');
        }

        assertThat(found(manual(BUY_TEN + "2 {'do': 'buy', 'quantity': 1}", bars.build())))
                .isEqualTo(fills == 0 ? List.of() : List.of("noVolume A " + fills));
    }

    /** The order meets the hourly bar that starts when it is sent. */
    @ParameterizedTest
    @CsvSource({
        "10:00-16:00, 09, 1",
        "10:00-16:00, 10, 0",
        "10:00-16:00, 15, 0",
        "10:00-16:00, 16, 1",
        "09:30-15:30, 09, 0",
        "09:30-15:30, 15, 0",
        "17:00-16:00, 16, 1",
        "17:00-16:00, 17, 0",
        "17:00-16:00, 23, 0",
        "08:00-24:00, 23, 0"
    })
    void shouldSayWhenAFillsBarIsOutsideTheSession(String session, String hour, int count) {
        Backtest backtest = backtest(StrategyCode.find("manual"), hourly("A", 1, 30))
                .set("instruments.A.session", session)
                .command(Instant.parse("2024-01-01T" + hour + ":00:00Z"), json("{'do': 'buy', 'quantity': 1}"));

        assertThat(found(backtest)).isEqualTo(count == 0 ? List.of() : List.of("outsideSession A 1"));
    }

    @Test
    void shouldTakeADailyBarToBeInItsSession() {
        assertThat(found(manual(BUY_TEN, flat("A", 3)).set("instruments.A.session", "09:30-16:00")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'A': {'lot': 1}, '*': {'feeRate': 0.01, 'tick': 1}   | tick, feeRate
            'A': {'feeRate': 0.02}, '*': {'feeRate': 0.01}       | ""
            'A': {'feeRate': 0.02}, '*': {}                      | ""
            'A': {'multiplier': 2, 'lot': 1}, '*': {'lot': 1}    | ""
            'Z': {'lot': 1}, '*': {'feeRate': 0.01}              | ""
            'A': {'lot': 1}                                      | ""
            """)
    void shouldNameTheKeysThatAnEntryHides(String instruments, String keys) {
        List<RunWarning> found = manual(BUY_TEN, flat("A", 3), flat("B", 3))
                .config(json("{'instruments': {" + instruments + "}}"))
                .run()
                .summary()
                .warnings();

        assertThat(found).hasSize(keys.isEmpty() ? 0 : 1).allSatisfy(warning -> {
            assertThat(warning.kind()).isEqualTo("defaultsUnused");
            assertThat(warning.symbol()).contains("A");
            assertThat(warning.text()).contains("get " + keys + " from");
        });
    }

    @Test
    void shouldLetAnEntryOptOutOfADefaultByStatingItsOwnValue() {
        BacktestResult result = manual(BUY_TEN, flat("A", 3))
                .config(json("{'instruments': {'A': {'feeRate': 0}, '*': {'feeRate': 0.01}}}"))
                .set("account.cash", 5000)
                .run();

        assertThat(result.summary().warnings()).isEmpty();
        assertThat(Reports.write(result.folder()).warnings()).isEmpty();
    }

    @Test
    void shouldCarryEachRunsWarningsIntoACombinedReport() throws IOException {
        Path clean = manual(BUY_TEN, flat("A", 3)).run().folder();
        Path poor = manual(BUY_TEN, flat("A", 3)).set("account.cash", 1).run().folder();

        Reports.combine(List.of(clean, poor), base.resolve("both"));

        Json summary = Json.parse(Files.readString(base.resolve("both/summary.json")));
        assertThat(summary.get("warnings").elements())
                .extracting(warning ->
                        warning.get("run").asText() + " " + warning.get("kind").asText())
                .containsExactly(poor + " rejected");
    }

    private static List<String> found(Backtest backtest) {
        return backtest.run().summary().warnings().stream()
                .map(warning ->
                        warning.kind() + warning.symbol().map(" "::concat).orElse("") + " " + warning.count())
                .toList();
    }

    /** Bars at 100 that end at these hours, counted from the start of 2024. */
    private static MarketData hourly(String symbol, int first, int last) {
        DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofHours(1));
        for (int hour = first; hour <= last; hour++) {
            bars.add(
                    Instant.parse("2024-01-01T00:00:00Z")
                            .plusSeconds(3600L * hour)
                            .toString(),
                    100,
                    100,
                    100,
                    100,
                    1);
        }
        return bars.build();
    }
}

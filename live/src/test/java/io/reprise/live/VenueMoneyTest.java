package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.Comparison;
import io.reprise.replay.Replay;
import io.reprise.report.Metric;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pairs at an exchange that keeps balances, and takes its fees in any asset. The expected amounts are worked by hand. */
class VenueMoneyTest extends ScriptedVenueFixture {
    private static final InstrumentTerms PAIR = InstrumentTerms.ANY
            .withCurrency("USDT")
            .withTick(d("0.01"))
            .withLot(d("0.01"))
            .withMinNotional(d("5"))
            .withDecimals(8, 8)
            .withoutShortSales();

    private final Map<String, BigDecimal> balances = new ConcurrentHashMap<>(Map.of("USDT", d("10000")));

    @BeforeEach
    void listThePairs() {
        terms.put("BTCUSDT", PAIR.withBaseAsset("BTC"));
        terms.put("BNBUSDT", PAIR.withBaseAsset("BNB"));
        account = to -> to.balances(balances, Map.of("BTCUSDT", d("100"), "BNBUSDT", d("10")));
    }

    @Test
    void shouldTakeAFeeFromTheBaseAssetOnceAndLeaveTheDustAlone() throws IOException {
        options = live -> live.config(Json.parse("{\"risk\": {\"maxPosition\": 5}}"));
        start(100, 10);
        command("buy 0 1");
        expect("send 1 MARKET BUY 1.0 GTC");
        fill(1, "1", "100", "0.001", "BTC");
        fill(1, "1", "100", "0.001", "BTC");
        balances.put("BTC", d("0.999"));
        assertThat(show(0)).isEqualTo("holds 0.999, cash 9900.0, equity 9999.9");
        recover();
        fill(1, "1", "100", "0.001", "BTC");
        price(0, 110);
        command("flatten 0");
        expect("send 2 MARKET SELL 0.99 GTC");
        fill(2, "0.97", "110", "0.1067", "USDT");
        fill(2, "0.02", "110", "0.0022", "USDT");
        balances.put("BTC", d("0.009"));
        command("flatten 0");
        assertThat(show(0)).isEqualTo("holds 0.009 flat, cash 10008.7911, equity 10009.7811");
        assertThat(heard()).startsWith("filled to 0.999 for 0.1").endsWith("flatten gave 0");
        command("target 0 1");
        expect("send 3 MARKET BUY 0.99 GTC");
        fill(3, "0.99", "110", "0", "BTC");
        command("flatten 0");
        expect("send 4 MARKET SELL 0.99 GTC");
        fill(4, "0.99", "110", "0", "USDT");
        show(0);
        final Summary summary = stop();

        assertThat(summary.currency()).isEqualTo("USDT");
        assertThat(summary.netProfit()).isEqualByComparingTo("9.7811");
        assertThat(summary.fees()).isEqualByComparingTo("0.2089");
        assertThat(columns("trades.csv", "firstOrder", "lastOrder", "exitPrice"))
                .containsExactly("1 2 110", "3 4 110");
        assertThat(columns("trades.csv", "profit").get(0)).isEqualTo("9.6911");
    }

    @Test
    void shouldSizeABracketsExitByWhatTheFeeLeaves() {
        start(100, 10);
        command("bracket 0 1 120");
        expect("send 1 MARKET BUY 1.0 GTC");
        fill(1, "1", "100", "0.001", "BTC");
        expect("send 2 LIMIT SELL 0.99 GTC");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldPayAFeeFromAnotherPositionAndRefundItOnABust(boolean takenOver) {
        balances.put("BNB", d("5"));
        options = live -> live.adopt(true);
        start(100, 10);
        options = live -> live;
        command("buy 0 1");
        expect("send 1 MARKET BUY 1.0 GTC");
        fill(1, "1", "100", "0.02", "BNB");
        balances.putAll(Map.of("BNB", d("4.98"), "BTC", d("1")));
        assertThat(show(1)).isEqualTo("holds 4.98, cash 9900.0, equity 10049.8");
        if (takenOver) {
            takeOver();
        }
        feed.cancelled(1);
        feed.corrected(1, "bust", "E1", now(), 0, Double.NaN, Double.NaN);
        assertThat(show(1)).isEqualTo("holds 5.0, cash 10000.0, equity 10050.0");
        final Summary summary = stop();

        assertThat(summary.positions()).isEqualTo(Map.of("BTCUSDT", d("0"), "BNBUSDT", d("5")));
        assertThat(summary.netProfit()).isEqualByComparingTo(takenOver ? "0.2" : "0");
    }

    @Test
    void shouldTotalAFeeThatNothingPrices() {
        start(100, 10);
        command("buy 0 3");
        expect("send 1 MARKET BUY 3.0 GTC");
        Stream.of("1", "1", "2").forEach(quantity -> fill(1, quantity, "100", "0.25", "ABC"));
        show(0);
        final Summary summary = stop();

        assertThat(summary.unvaluedFees().get("ABC")).isEqualByComparingTo("0.5");
        assertThat(summary.fees()).isZero();
        assertThat(summary.warnings()).extracting(RunWarning::kind).containsExactly("unvaluedFees");
    }

    @Test
    void shouldOpenBesideDustAndRefuseAPosition() {
        balances.put("BTC", d("0.05"));
        assertThat(refusal()).isInstanceOf(BadInputException.class).hasMessageContainingAll("0.05", "--adopt");

        balances.put("BTC", d("0.04"));
        start(1000, 10);
        takeOver();
        price(0, 1000);
        recover();

        assertThat(show(0)).isEqualTo("holds 0.0 flat, cash 10000.0, equity 10000.0");
    }

    @Test
    void shouldReportADifferenceThatTheOperatorAcceptsAsATradeWithNoOrder() throws IOException {
        start(100, 10);
        command("buy 0 1");
        expect("send 1 MARKET BUY 1.0 GTC");
        fill(1, "1", "100", "0", "");
        price(0, 110);
        show(0);
        stop();
        final Path undisturbed = run;
        run = run.resolveSibling("adjusted");

        start(100, 10);
        command("buy 0 1");
        expect("send 1 MARKET BUY 1.0 GTC");
        fill(1, "1", "100", "0", "");
        price(0, 104);
        show(0);
        Operator.of(run).reconcile(false);
        awaitState("positions differ");
        Operator.of(run).reconcile(true);
        awaitState("live");
        price(0, 110);
        show(0);
        final Summary summary = stop();
        final Comparison comparison = Comparison.of(undisturbed, run, Duration.ofHours(1));

        assertThat(summary.netProfit()).isEqualByComparingTo("4");
        assertThat(summary.warnings()).extracting(RunWarning::kind).containsExactly("adjusted");
        assertThat(columns("trades.csv", "firstOrder", "lastOrder", "profit")).containsExactly("1 0 4");
        assertThat(comparison.differentDecisions()).isEqualByComparingTo("-6");
        assertThat(comparison.price()).isZero();
    }

    @Test
    void shouldFollowABalanceThatIsAnotherPairsCurrency() {
        terms.put("BNBBTC", PAIR.withBaseAsset("BNB").withCurrency("BTC").withMinNotional(d("0.01")));
        balances.put("BTC", d("2"));
        options = live -> live.adopt(true);
        start(100, 10, 0.1);
        options = live -> live;
        command("buy 2 10");
        expect("send 1 MARKET BUY 10.0 GTC");
        fill(1, "10", "0.1", "0.1", "BNB");
        balances.putAll(Map.of("BTC", d("1"), "BNB", d("9.9")));
        assertThat(show(2)).isEqualTo("holds 9.9, cash 9900.0, equity 10199.0");
        recover();
        takeOver();

        assertThat(show(2)).isEqualTo("holds 9.9, cash 9900.0, equity 10199.0");
    }

    @Test
    void shouldCountADepositAsNoProfitAndAWithdrawalAsNoLoss() throws IOException {
        options = live -> live.config(Json.parse("{\"risk\": {\"maxLoss\": 500}}"));
        start(100, 10);
        command("buy 0 10");
        expect("send 1 MARKET BUY 10.0 GTC");
        fill(1, "10", "100", "0", "");
        balances.put("BTC", d("10"));
        price(0, 200);
        final long time = now();
        feed.cashChanged("old", time - Times.DAY, CashChange.TRANSFER, d("777"), "USDT", "");
        feed.cashChanged("out", time, CashChange.TRANSFER, d("-6000"), "USDT", "");
        price(0, 200);
        feed.cashChanged("coins", time, CashChange.TRANSFER, d("3"), "BNB", "");
        balances.put("BNB", d("3"));
        recover();
        feed.cashChanged("out", time, CashChange.TRANSFER, d("-6000"), "USDT", "");
        feed.cashChanged("div", time, CashChange.DIVIDEND, d("490"), "", "BTCUSDT");
        feed.cashChanged("int", time, CashChange.INTEREST, d("12"), "", "");
        feed.cashChanged("fee", time, CashChange.FEE, d("-2"), "", "");
        assertThat(show(0)).isEqualTo("holds 10.0, cash 3500.0, equity 5500.0");
        final Summary summary = stop();

        assertThat(summary.netProfit()).isEqualByComparingTo("1500");
        assertThat(summary.transfers()).isEqualByComparingTo("-6000");
        assertThat(summary.otherProfit()).isEqualByComparingTo("10");
        assertThat(summary.fees()).isEqualByComparingTo("2");
        // A tenth on 10,000, and then a tenth on 5,000.
        assertThat(summary.metrics().get(Metric.TOTAL_RETURN)).hasValue(0.21);
        assertThat(summary.metrics().get(Metric.MAX_DRAWDOWN_FRACTION)).hasValue(0);
        assertThat(columns("equity.csv", "equity")).contains("11000", "5000").endsWith("5500");
    }

    @Test
    void shouldNotBookAPredecessorsDepositAgain() {
        start(100, 10);
        final long time = now();
        feed.cashChanged("a", time, CashChange.TRANSFER, d("5"), "", "");
        takeOver();
        feed.cashChanged("a", time, CashChange.TRANSFER, d("5"), "", "");
        feed.cashChanged("b", time, CashChange.TRANSFER, d("7"), "", "");

        assertThat(show(0)).isEqualTo("holds 0.0 flat, cash 10012.0, equity 10012.0");
    }

    @Test
    void shouldReportAnAdoptedOrderAsTheRunsOwn() throws IOException {
        earlierOrders = List.of(new OpenOrder(
                "V7",
                "OLDRUN",
                7,
                "BTCUSDT",
                Side.BUY,
                OrderType.LIMIT,
                TimeInForce.GTC,
                d("3"),
                d("1"),
                d("90"),
                d("90"),
                null));
        balances.put("BTC", d("1"));
        options = live -> live.adopt(true);
        start(100, 10);
        fill(1, "2", "90", "0", "");
        command("flatten 0");
        expect("send 2 MARKET SELL 3.0 GTC");
        fill(2, "3", "100", "0", "");
        show(0);
        final Summary summary = stop();

        assertThat(summary.orders()).isEqualTo(2);
        assertThat(summary.netProfit()).isEqualByComparingTo("20");
        assertThat(columns("orders.csv", "order", "filled", "status")).containsExactly("1 3 filled", "2 3 filled");
        assertThat(Comparison.of(run, run).difference()).isZero();
        assertThat(Replay.of(run).strategy(new Scripted()).explain(2).toString())
                .contains("Order 2: SELL 3");
        assertThatThrownBy(() -> Replay.of(run).strategy(new Scripted()).explain(1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("adopted");
    }

    @Test
    void shouldOpenInDebt() {
        account =
                to -> to.account(new Holdings(d("-300"), List.of(new Holdings.Holding("BTCUSDT", d("10"), d("100")))));
        options = live -> live.adopt(true);
        start(100, 10);

        assertThat(show(0)).isEqualTo("holds 10.0, cash -300.0, equity 700.0");
        assertThat(stop().metrics().get(Metric.STARTING_EQUITY)).hasValue(700);
    }

    @Test
    void shouldKeepSixteenDigitsOfAFill() {
        terms.put("BTCUSDT", PAIR.withLot(d("0.00000001")));
        start(0.0001, 10);
        command("buy 0 20000000");
        expect("send 1 MARKET BUY 2.0E7 GTC");
        fill(1, "10000000.12345678", "0.0001", "0.00000001", "USDT");
        show(0);
        final Summary summary = stop();

        assertThat(summary.positions().get("BTCUSDT")).isEqualByComparingTo("10000000.12345678");
        assertThat(summary.fees()).isEqualByComparingTo("0.00000001");
    }
}

package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.api.TimeInForce;
import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountTest extends BacktestFixture {
    @Test
    void shouldNotOverflowALargeNotional() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                say(cash(), equity(), instrument(0).entryPrice());
                                instrument(0).targetPosition(2);
                            }
                        },
                        daily("X", 50_000, 50_000, 712_000.50))
                .set("account.cash", 1e12)
                .run();

        assertThat(seen)
                .containsExactly(
                        "1000000000000 1000000000000 NaN",
                        "999999900000 1000000000000 50000",
                        "999999900000 1000001324001 50000");
    }

    @Test
    void shouldFlattenToTheLastLot() {
        BacktestResult result = manual("1 {'do': 'buy', 'quantity': 0.29}\n2 {'do': 'flatten'}", flat("X", 3))
                .set("instruments.X.lot", 0.01)
                .run();

        assertThat(rows(result, "fills.csv", "side", "quantity")).containsExactly("buy 0.29", "sell 0.29");
        assertThat(result.summary().positions().get("X")).isZero();
    }

    @Test
    void shouldKeepAFineTick() {
        BacktestResult result = manual(
                        "1 {'do': 'buy', 'quantity': 1, 'limit': 102.00390625}\n1 {'do': 'buy', 'quantity': 1, 'limit': 102.0039}",
                        daily("X", 103, 102.00390625))
                .set("instruments.X.tick", 0.00390625)
                .run();

        assertThat(rows(result, "fills.csv", "price")).containsExactly("102.00390625");
        assertThat(result.summary().rejectedOrders()).isEqualTo(1);
    }

    @Test
    void shouldTradeAtAndUnderZero() {
        String script = "1 {'do': 'buy', 'quantity': 2}\n2 {'do': 'sell', 'quantity': 2}";

        assertThat(manual(script, daily("X", 0, -5, -2))
                        .set("instruments.X.multiplier", 10)
                        .run()
                        .netProfit())
                .isEqualByComparingTo("60");
        assertThat(rows(
                        manual(script, daily("X", 1, -5, 0))
                                .set("instruments.X.multiplier", 10)
                                .set("instruments.X.feeRate", 0.001)
                                .run(),
                        "fills.csv",
                        "price",
                        "fee"))
                .containsExactly("-5 0.1", "0 0");
    }

    @Test
    void shouldRefuseAPriceThatThePrecisionWouldFalsify() {
        String script = "1 {'do': 'buy', 'quantity': 1000000000}";

        assertThatThrownBy(manual(script, daily("X", 1.2e-9, 1.2e-9, 1.5e-9))::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("raise precision.price");
        assertThat(manual(script, daily("X", 1.2e-9, 1.2e-9, 1.5e-9))
                        .set("precision.price", 12)
                        .run()
                        .netProfit())
                .isEqualByComparingTo("0.3");
    }

    @Test
    void shouldFailRatherThanWrap() {
        assertThatThrownBy(manual("1 {'do': 'buy', 'quantity': 1000000}", daily("X", 1, 1, 1e10))::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("precision.money");
    }

    @Test
    void shouldTieUpMarginForAFutureAndLeaveItsCashAlone() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                say(
                                        cash(),
                                        netProfit(),
                                        buyingPower(),
                                        count() == 3
                                                ? ""
                                                : order(instrument(0).buy(count() == 1 ? 2 : 1))
                                                        .rejectReason());
                            }
                        },
                        daily("ES", 5000, 5000, 5010))
                .config(
                        json(
                                "{'account': {'cash': 30000}, 'instruments': {'ES': {'multiplier': 50, 'margin': 12000, 'feePerUnit': 2}}}"))
                .run();

        assertThat(seen).containsExactly("30000 0 30000 NONE", "29996 -4 5996 BUYING_POWER", "29996 996 6996 ");
    }

    @Test
    void shouldConvertAtTheLatestRateEitherWayRound() {
        String script = "1 {'do': 'buy', 'quantity': 10}";

        assertThat(manual(script, daily("SAP", 100, 100, 110)).stream("EUR/USD", daily("r", 1.1, 1.1, 1.2))
                        .set("instruments.SAP.currency", "EUR")
                        .run()
                        .netProfit())
                .isEqualByComparingTo("120");
        assertThat(manual(script, daily("7203.T", 1000, 1000, 1300), daily("USDJPY", 100, 100, 150))
                        .set("instruments.7203.T.currency", "JPY")
                        .run()
                        .netProfit())
                .isEqualByComparingTo("20");
        assertThat(manual("1 {'do': 'buy', 'quantity': 1000}", daily("USDJPY", 100, 100, 125))
                        .set("instruments.USDJPY.currency", "JPY")
                        .run()
                        .netProfit())
                .isEqualByComparingTo("200");
    }

    @Test
    void shouldSayWhenThereIsNoRate() {
        assertThatThrownBy(manual("", flat("SAP", 2)).set("instruments.SAP.currency", "EUR")::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("EURUSD or USDEUR");
        BacktestResult early = manual(
                        "1 {'do': 'buy', 'quantity': 1}", flat("SAP", 3), daily("EURUSD", Double.NaN, 1.1))
                .set("instruments.SAP.currency", "EUR")
                .run();

        assertThat(rows(early, "orders.csv", "reason"))
                .singleElement()
                .asString()
                .containsIgnoringCase("rate");
    }

    @Test
    void shouldAdjustPositionOrdersAndCashForSplitsAndDividends() {
        BacktestResult result = manual(
                        "1 {'do': 'buy', 'quantity': 10}\n2 {'do': 'sell', 'quantity': 10, 'limit': 110}",
                        daily("X", 100, 100, 50, 52, 55))
                .config(
                        json(
                                "{'instruments': {'X': {'splits': [{'exDate': '2024-01-03', 'ratio': 2}], 'dividends': [{'exDate': '2024-01-04', 'amount': 0.25}]}}}"))
                .run();

        assertThat(rows(result, "fills.csv", "side", "quantity", "price")).containsExactly("buy 10 100", "sell 20 55");
        assertThat(rows(result, "orders.csv", "status")).containsOnly("filled");
        assertThat(result.netProfit()).isEqualByComparingTo("105");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void shouldAgreeWithANaiveModelAtEveryInterval(long seed) {
        BigDecimal[] multipliers = {BigDecimal.ONE, new BigDecimal("12.5")};
        class Modelled extends Strategy {
            private final BigDecimal[] held = {BigDecimal.ZERO, BigDecimal.ZERO};
            private BigDecimal modelCash = BigDecimal.valueOf(1_000_000);
            private int fills;

            @Override
            protected void onTransaction(Fill fill) {
                int i = instruments().indexOf(fill.instrument());
                BigDecimal quantity = BigDecimal.valueOf(fill.side().sign() * fill.quantity());
                BigDecimal notional =
                        quantity.multiply(BigDecimal.valueOf(fill.price())).multiply(multipliers[i]);
                BigDecimal fee = round(notional.abs().multiply(new BigDecimal("0.00075")));
                held[i] = held[i].add(quantity);
                modelCash = modelCash.subtract(round(notional)).subtract(fee);
                Order order = order(fill.orderId());
                assertThat(fill.fee()).isEqualTo(fee.doubleValue());
                assertThat(order.filled()).isLessThanOrEqualTo(order.quantity());
                assertThat(fill.side().sign() * (fill.price() - order.limit()) > 0)
                        .as("beyond its limit")
                        .isFalse();
                fills++;
            }

            @Override
            protected void onNext() {
                BigDecimal value = modelCash;
                for (int i = 0; i < 2; i++) {
                    value = value.add(round(held[i].multiply(
                                    BigDecimal.valueOf(instrument(i).close().now()))
                            .multiply(multipliers[i])));
                    assertThat(instrument(i).position()).isEqualTo(held[i].doubleValue());
                }
                assertThat(cash()).isEqualTo(modelCash.doubleValue());
                assertThat(equity()).isEqualTo(value.doubleValue());
                Instrument any = instrument(random().nextInt(2));
                double quantity = (1 + random().nextInt(99_999)) / 100_000.0 * 7;
                Ticket ticket = random().nextBoolean() ? any.toBuy(quantity) : any.toSell(quantity);
                double near = any.roundToTick(any.lastPrice() * (0.98 + 0.04 * random().nextDouble()));
                switch (random().nextInt(5)) {
                    case 0 -> ticket.limit(near).send();
                    case 1 -> ticket.stop(near).timeInForce(TimeInForce.DAY).send();
                    case 2 -> ticket.trail(0.5).send();
                    default -> ticket.send();
                }
                if (random().nextInt(40) == 0) {
                    any.flatten();
                }
            }

            private BigDecimal round(BigDecimal money) {
                return money.setScale(6, RoundingMode.HALF_EVEN);
            }
        }
        Modelled strategy = new Modelled();

        backtest(
                        strategy,
                        MarketData.synthetic(seed, 600),
                        MarketData.synthetic(seed + 99, 600).as("B"))
                .seed(seed)
                .config(
                        json(
                                "{'instruments': {'SYNTH': {'feeRate': 0.00075}, 'B': {'feeRate': 0.00075, 'multiplier': 12.5}}, 'simulator': {'volumeShare': 0.00001}}"))
                .run();

        assertThat(strategy.fills).isGreaterThan(300);
    }
}

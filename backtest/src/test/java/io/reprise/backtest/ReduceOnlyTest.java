package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.data.MarketData;
import io.reprise.replay.Replay;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Orders that may only reduce a position: those that ask to, and every sell of an account that may not go short. */
class ReduceOnlyTest extends BacktestFixture {
    @Test
    void shouldRejectOneWithNothingToReduceAndCutOneThatIsTooLarge() {
        BacktestResult result = manual("""
                        1 {'do': 'sell', 'quantity': 5, 'reduceOnly': true}
                        1 {'do': 'buy', 'quantity': 10}
                        2 {'do': 'buy', 'quantity': 5, 'reduceOnly': true}
                        2 {'do': 'sell', 'quantity': 6, 'reduceOnly': true}
                        2 {'do': 'sell', 'quantity': 6, 'reduceOnly': true}
                        2 {'do': 'sell', 'quantity': 6, 'reduceOnly': true}
                        """, flat("X", 4)).run();

        assertThat(rows(result, "orders.csv", "status", "quantity"))
                .containsExactly("rejected 5", "filled 10", "rejected 5", "filled 6", "filled 4", "rejected 6");
    }

    @Test
    void shouldFollowAShortPositionDownAndEndWithIt() {
        BacktestResult result =
                manual("""
                        1 {'do': 'sell', 'quantity': 10}
                        2 {'do': 'buy', 'quantity': 10, 'stop': 120, 'reduceOnly': true}
                        2 {'do': 'buy', 'quantity': 10, 'limit': 80, 'reduceOnly': true}
                        3 {'do': 'buy', 'quantity': 4}
                        """, daily("X", 100, 100, 100, 100, 125, 70)).run();

        assertThat(rows(result, "orders.csv", "status", "quantity"))
                .containsExactly("filled 10", "filled 6", "cancelled 6", "filled 4");
        assertThat(result.summary().positions().get("X")).isZero();
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldNeedNoBuyingPowerAndNotStandInTheWayOfAnotherSale() {
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'quantity': 10}
                        2 {'do': 'sell', 'quantity': 10, 'stop': 50, 'reduceOnly': true}
                        2 {'do': 'sell', 'quantity': 10, 'limit': 150, 'reduceOnly': true}
                        2 {'do': 'sell', 'quantity': 10}
                        """, flat("X", 4))
                .set("account.cash", 1000)
                .set("account.allowShort", false)
                .run();

        assertThat(rows(result, "orders.csv", "status")).containsExactly("filled", "cancelled", "cancelled", "filled");
    }

    @Test
    void shouldRefuseAReplaceBeyondThePosition() {
        manual("""
                        1 {'do': 'buy', 'quantity': 10}
                        2 {'do': 'sell', 'quantity': 5, 'stop': 50, 'reduceOnly': true, 'tag': 'a'}
                        3 {'do': 'replace', 'tag': 'a', 'quantity': 10}
                        4 {'do': 'replace', 'tag': 'a', 'quantity': 11}
                        """, flat("X", 5)).run();

        assertThat(warnings)
                .filteredOn(line -> line.contains("replace"))
                .singleElement()
                .asString()
                .contains("larger than the position");
    }

    @Test
    void shouldCutABracketsExitsWhenAnotherOrderSellsPartOfItsPosition() {
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'quantity': 10, 'stopLoss': 95, 'takeProfit': 110}
                        2 {'do': 'sell', 'quantity': 4}
                        """, daily("X", 100, 100, 101, 90, 80))
                .set("account.allowShort", false)
                .run();

        assertThat(rows(result, "fills.csv", "side", "quantity", "price"))
                .containsExactly("buy 10 100", "sell 4 101", "sell 6 90");
    }

    @Test
    void shouldNotTellTheStrategyOfACutThatTheVenueHadMadeFirst() {
        MarketData data = MarketData.bars("X", Duration.ofDays(1))
                .add("2024-01-01", 100, 100, 100, 100, 1000)
                .add("2024-01-02", 100, 100, 100, 100, 1000)
                .add("2024-01-03", 101, 101, 90, 90, 1000)
                .add("2024-01-04", 90, 90, 90, 90, 1000)
                .build();
        BacktestResult result =
                manual("""
                        1 {'do': 'buy', 'quantity': 10, 'stopLoss': 95}
                        2 {'do': 'sell', 'quantity': 4}
                        """, data).set("account.allowShort", false).run();

        assertThat(rows(result, "fills.csv", "side", "quantity", "price"))
                .containsExactly("buy 10 100", "sell 4 101", "sell 6 95");
        assertThat(warnings).isEmpty();
    }

    @Test
    void shouldCancelASellWhoseSharesABracketsStopHasSold() {
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'quantity': 10, 'stopLoss': 95}
                        2 {'do': 'sell', 'quantity': 10, 'limit': 120}
                        """, daily("X", 100, 100, 90, 130))
                .set("account.allowShort", false)
                .run();

        assertThat(rows(result, "orders.csv", "status")).containsExactly("filled", "filled", "cancelled");
    }
}

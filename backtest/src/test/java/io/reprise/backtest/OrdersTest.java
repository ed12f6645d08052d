package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.api.TimeInForce;
import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Orders as a strategy sees them. How they fill is the venue's tests' business. */
class OrdersTest extends BacktestFixture {
    private abstract class Listener extends Probe {
        @Override
        protected void onTransaction(Fill fill) {
            say(
                    "fill",
                    fill.orderId(),
                    fill.quantity(),
                    instrument(0).position(),
                    order(fill.orderId()).remaining());
        }

        @Override
        protected void onOrderPartiallyFilled(long id) {
            say("part", id);
        }

        @Override
        protected void onOrderFilled(long id) {
            say("filled", id, order(id).averagePrice());
        }

        @Override
        protected void onOrderStatusChanged(long id, OrderStatus status) {
            say(id, status);
        }

        @Override
        protected void onOrderRejected(long id, RejectReason reason, String text) {
            say("rejected", id, reason);
        }

        @Override
        protected void onOrderCancelRejected(long id, RejectReason reason, String text) {
            say("no cancel", id, reason);
        }

        @Override
        protected void onOrderReplaceRejected(long id, RejectReason reason, String text) {
            say("no replace", id, reason);
        }
    }

    @Test
    void shouldCallHandlersInOrderAndNeverWithinOneAnother() {
        backtest(
                        new Listener() {
                            @Override
                            protected void onNext() {
                                if (count() == 1) {
                                    say(
                                            "sent",
                                            instrument(0).buy(10),
                                            instrument(0).buy(0),
                                            activeOrderCount(),
                                            heldOrderCount());
                                } else if (count() == 3) {
                                    order(1).cancel();
                                    order(1).replace(20, Order.KEEP, Order.KEEP);
                                    say("asked");
                                }
                            }
                        },
                        MarketData.bars("X", Duration.ofDays(1))
                                .add("2024-01-01", 9, 9, 9, 9, 6)
                                .add("2024-01-02", 10, 10, 10, 10, 6)
                                .add("2024-01-03", 20, 20, 20, 20, 14)
                                .build())
                .set("simulator.volumeShare", 0.5)
                .run();

        assertThat(seen)
                .containsExactly(
                        "sent 1 2 1 2",
                        "rejected 2 BAD_QUANTITY",
                        "2 REJECTED",
                        "1 WORKING",
                        "fill 1 3 3 7",
                        "part 1",
                        "1 PARTIALLY_FILLED",
                        "fill 1 7 10 0",
                        "filled 1 17",
                        "1 FILLED",
                        "asked",
                        "no cancel 1 TOO_LATE",
                        "no replace 1 TOO_LATE");
    }

    @Test
    void shouldCountWorkingOrdersTowardsATargetButNotStops() {
        BacktestResult result = backtest(
                        new Strategy() {
                            @Override
                            protected void onNext() {
                                Instrument share = instrument(0);
                                if (count() == 1) {
                                    share.toBuy(30).limit(50).send();
                                    share.targetPosition(100);
                                    assertThat(share.targetPosition(100)).isZero();
                                } else if (count() == 2) {
                                    share.toSell(70).stop(50).send();
                                    assertThat(share.targetPosition(100)).isZero();
                                    share.buy(5);
                                    share.flatten();
                                    assertThat(share.flatten()).isZero();
                                }
                            }
                        },
                        flat("X", 3))
                .run();

        assertThat(rows(result, "orders.csv", "side", "quantity", "status"))
                .containsExactlyInAnyOrder(
                        "buy 30 cancelled", "buy 70 filled", "sell 70 cancelled", "buy 5 filled", "sell 75 filled");
    }

    @Test
    void shouldCountOnlyOneOfAPairAndMoveABracketsStop() {
        BacktestResult result = backtest(
                        new Strategy() {
                            @Override
                            protected void onNext() {
                                Instrument share = instrument(0);
                                if (count() == 1) {
                                    long dip =
                                            share.toBuy(10).limit(90).tag("dip").send();
                                    share.toBuy(10)
                                            .stop(101)
                                            .oco(dip)
                                            .stopLoss(50)
                                            .takeProfit(150)
                                            .tag("up")
                                            .send();
                                } else if (count() == 2) {
                                    replace(order(2).stopLossId(), Order.KEEP, Order.KEEP, 99);
                                }
                            }
                        },
                        daily("X", 100, 102, 98))
                .set("risk.maxPosition", 10)
                .run();

        assertThat(rows(result, "orders.csv", "tag", "status"))
                .containsExactlyInAnyOrder("dip cancelled", "up filled", "up.stop filled", "up.target cancelled");
        assertThat(result.netProfit()).isEqualByComparingTo("-40");
    }

    @Test
    void shouldRejectTermsThatDoNotGoTogether() {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                for (UnaryOperator<Ticket> terms : List.<UnaryOperator<Ticket>>of(
                                        t -> t.onClose().limit(1),
                                        t -> t.trail(1).stop(1),
                                        Ticket::postOnly,
                                        t -> t.timeInForce(TimeInForce.GTD),
                                        t -> t.until(now()),
                                        t -> t.oco(1),
                                        t -> t.tag("x".repeat(201)),
                                        t -> t.trail(0),
                                        t -> t.stopLoss(110).takeProfit(90))) {
                                    say(order(terms.apply(instrument(0).toBuy(1))
                                                    .send())
                                            .rejectReason());
                                }
                            }
                        },
                        flat("X", 1))
                .run();

        assertThat(String.join(" ", seen)).isEqualTo("BAD_ORDER ".repeat(7) + "BAD_PRICE BAD_PRICE");
    }

    @Test
    void shouldForgetOldOrdersButNotTheirHandles() {
        BacktestResult result = backtest(
                        new Probe() {
                            private Order kept;

                            @Override
                            protected void onNext() {
                                long id = instrument(0)
                                        .toBuy((double) count())
                                        .tag("n" + count())
                                        .send();
                                kept = first() ? order(id) : kept;
                            }

                            @Override
                            protected void onEnd() {
                                say(
                                        kept.id(),
                                        kept.tag(),
                                        kept.status(),
                                        kept.filled(),
                                        heldOrderCount() - activeOrderCount(),
                                        isActive(1));
                                assertThatThrownBy(() -> order(1)).hasMessageContaining("engine.finishedOrders");
                            }
                        },
                        flat("X", 60))
                .set("engine.finishedOrders", 16)
                .run();

        assertThat(seen).containsExactly("1 n1 FILLED 1 16 false");
        assertThat(rows(result, "orders.csv", "order")).hasSize(60).doesNotHaveDuplicates();
    }

    @Test
    void shouldUseTheUsersOwnFeesAndSlippage() {
        BacktestResult result = manual(
                        "1 {'do': 'buy', 'quantity': 10}",
                        MarketData.bars("X", Duration.ofDays(1))
                                .add("2024-01-01", 9, 9, 9, 9, 1)
                                .add("2024-01-02", 10, 12, 9, 11, 1)
                                .build())
                .fees((symbol, side, quantity, price, maker) -> maker ? 0 : quantity / 4)
                .slippage((symbol, side, quantity, price) -> 0.5)
                .run();

        assertThat(rows(result, "fills.csv", "price", "fee")).containsExactly("10.5 2.5");
    }

    @Test
    void shouldDeliverAFillThatIsOnItsWayWhenTheDataEnds() {
        MarketData quotes = MarketData.quotes("X")
                .add("2024-01-01T23:59:00Z", 99, 101, 5, 5)
                .add("2024-01-02T00:01:00Z", 89, 90, 5, 5)
                .build();

        assertThat(rows(
                        manual("1 {'do': 'buy', 'quantity': 1, 'limit': 95}", quotes)
                                .set("simulator.latency", "1s")
                                .run(),
                        "fills.csv",
                        "time",
                        "price"))
                .containsExactly("2024-01-02T00:01:00Z 95");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'at': '2024-01-01', 'do': 'byu', 'quantity': 1} | do must be buy, sell
            {'at': '2024-01-01', 'do': 'buy', 'qty': 1} | qty must be left out
            {'at': '2024-01-01', 'do': 'buy'} | quantity must be a number
            {'at': '2024-01-01', 'do': 'buy', 'quantity': '1'} | quantity must be a number
            {'at': '2024-01-01', 'do': 'buy', 'quantity': 1, 'symbol': 'Y'} | symbol must be one of [X]
            {'at': '2024-01-01', 'do': 'buy', 'quantity': 1, 'tif': 'week'} | tif must be gtc
            {'at': '2024-01-01', 'do': 'buy', 'quantity': 1, 'tif': 'gtd'} | until must be
            {'at': '2024-01-01', 'do': 'buy', 'quantity': 1, 'limit': null} | limit must be a number
            {'at': '01/02/2024', 'do': 'flatten'} | is not a time
            {'do': 'flatten'} | at must be
            {'at': '2024-01-01', 'do': | not valid JSON
            [1] | one object on each line
            """)
    void shouldRefuseABadCommandByLineBeforeTheRun(String line, String problem) throws IOException {
        Path file = Files.writeString(
                base.resolve("c.jsonl"),
                ("\uFEFF{'at': '2024-01-01', 'do': 'flatten'}\r\n\r\n" + line).replace('\'', '"'));

        assertThatThrownBy(() -> manual("", flat("X", 2)).commands(file).run())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("c.jsonl:3: ")
                .hasMessageContaining(problem);
        assertThat(base.toFile().list()).containsExactly("c.jsonl");
    }
}

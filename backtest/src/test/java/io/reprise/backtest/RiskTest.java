package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Ticket;
import io.reprise.replay.Replay;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RiskTest extends BacktestFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'risk': {'maxOrderQuantity': 5}} | buy 5; buy 6; sell 6 | NONE ORDER_SIZE ORDER_SIZE
            {'risk': {'maxPosition': 15}} | buy 10; buy 6; buy 5; sell 15; sell 1 | NONE POSITION_LIMIT NONE NONE POSITION_LIMIT
            {'risk': {'maxOrdersPerSecond': 2}} | buy 1; buy 0; buy 1; buy 1 | NONE BAD_QUANTITY NONE ORDER_RATE
            {'risk': {'priceBand': 0.05}} | buy 1 95; buy 1 94.99; sell 1 105; sell 1 105.01; buy 1 | NONE PRICE_BAND NONE PRICE_BAND NONE
            {'account': {'cash': 1000}} | buy 10; buy 0.01; sell 10; sell 1 | NONE BUYING_POWER NONE BUYING_POWER
            {'account': {'cash': 1000, 'leverage': 2.5}} | buy 25; buy 1 | NONE BUYING_POWER
            {'account': {'allowShort': false}} | sell 1; buy 1 | SHORT_SALE NONE
            {} | buy -1; buy NaN; buy 1e30; buy 1 NaN; buy 9e10 9e10 | BAD_QUANTITY BAD_QUANTITY BAD_QUANTITY BAD_PRICE BUYING_POWER
            """)
    void shouldJudgeEachOrderAndGoOn(String config, String orders, String verdicts) {
        backtest(
                        new Probe() {
                            @Override
                            protected void onNext() {
                                for (String text : orders.split("; ", -1)) {
                                    String[] words = text.split(" ", -1);
                                    double quantity = Double.parseDouble(words[1]);
                                    Ticket ticket = words[0].equals("buy")
                                            ? instrument(0).toBuy(quantity)
                                            : instrument(0).toSell(quantity);
                                    say(order((words.length > 2 ? ticket.limit(Double.parseDouble(words[2])) : ticket)
                                                    .send())
                                            .rejectReason());
                                }
                            }
                        },
                        flat("X", 1))
                .config(json(config))
                .run();

        assertThat(String.join(" ", seen)).isEqualTo(verdicts);
    }

    @Test
    void shouldTakeAStopBesideATargetWithNoBuyingPowerLeft() {
        BacktestResult result = manual("""
                        1 {'do': 'buy', 'quantity': 100}
                        2 {'do': 'sell', 'quantity': 100, 'limit': 120}
                        2 {'do': 'sell', 'quantity': 100, 'stop': 95}
                        2 {'do': 'sell', 'quantity': 1, 'limit': 130}
                        """, daily("X", 100, 100, 90))
                .set("account.cash", 10_000)
                .run();

        assertThat(rows(result, "orders.csv", "status", "reason"))
                .containsExactly("filled", "working", "filled", "rejected buying_power");
    }

    @Test
    void shouldAlwaysLetAPositionOut() {
        BacktestResult result = manual("""
                1 {'do': 'sell', 'quantity': 10, 'tag': 'in'}
                2 {'do': 'buy', 'quantity': 10, 'stop': 900, 'tag': 'stop'}
                3 {'do': 'flatten', 'tag': 'out'}""", daily("X", 100, 100, 300, 300))
                .set("account.cash", 1000)
                .set("risk.maxPosition", 10)
                .run();

        assertThat(rows(result, "orders.csv", "tag", "status"))
                .containsExactlyInAnyOrder("in filled", "stop cancelled", "out filled");
    }

    @Test
    void shouldHaltPastTheLossLimitUntilResumed() {
        BacktestResult result = manual("""
                1 {'do': 'buy', 'quantity': 10, 'tag': 'in'}
                3 {'do': 'buy', 'quantity': 1, 'limit': 50, 'tag': 'atLimit'}
                4 {'do': 'buy', 'quantity': 1, 'tag': 'add'}
                4 {'do': 'sell', 'quantity': 11, 'tag': 'reverse'}
                4 {'do': 'sell', 'quantity': 6, 'tag': 'reduce'}
                4 {'do': 'sell', 'quantity': 6, 'tag': 'twice'}
                5 {'do': 'resume'}
                6 {'do': 'buy', 'quantity': 1, 'tag': 'again'}""", daily("X", 100, 100, 90, 89, 89, 89, 89))
                .set("risk.maxLoss", 100)
                .run();

        assertThat(rows(result, "orders.csv", "tag", "status"))
                .containsExactlyInAnyOrder(
                        "in filled",
                        "atLimit cancelled",
                        "add rejected",
                        "reverse rejected",
                        "reduce filled",
                        "twice rejected",
                        "again filled");
        assertThat(warnings).anyMatch(line -> line.contains("risk.maxLoss at 2024-01-04"));
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldNotMistakeHalfOfAHedgeForALoss() {
        manual(
                        "1 {'do': 'buy', 'quantity': 10}\n1 {'do': 'sell', 'quantity': 10, 'symbol': 'Y'}",
                        daily("X", 100, 100, 50),
                        daily("Y", 100, 100, 50))
                .set("risk.maxLoss", 100)
                .run();

        assertThat(warnings).isEmpty();
    }

    @Test
    void shouldHaltOnCommandAndCheckReplacesToo() {
        BacktestResult result = manual("""
                1 {'do': 'buy', 'quantity': 5, 'limit': 90, 'tag': 'a'}
                2 {'do': 'replace', 'quantity': 11, 'tag': 'a'}
                2 {'do': 'replace', 'limit': 300, 'tag': 'a'}
                2 {'do': 'replace', 'quantity': 10, 'tag': 'a'}
                3 {'do': 'halt'}
                3 {'do': 'sell', 'quantity': 1, 'tag': 'b'}""", flat("X", 4))
                .set("risk.maxPosition", 10)
                .set("account.cash", 1000)
                .run();

        assertThat(rows(result, "orders.csv", "tag", "quantity", "status"))
                .containsExactlyInAnyOrder("a 10 cancelled", "b 1 rejected");
        assertThat(warnings)
                .zipSatisfy(
                        List.of("risk.maxPosition", "buying power"),
                        (line, part) -> assertThat(line).contains(part));
    }
}

package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With 1,000 of cash, all of it in 10 of A at 100 from the second day. B costs 50. */
class RotationTest extends BacktestFixture {
    @ParameterizedTest(name = "{0} then {1}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'quantity': 10                  | 'quantity': 20                  | filled
            'quantity': 10                  | 'quantity': 21                  | rejected
            'quantity': 4                   | 'quantity': 8                   | filled
            'quantity': 4                   | 'quantity': 9                   | rejected
            'quantity': 10, 'onClose': true | 'quantity': 20, 'onClose': true | filled
            'quantity': 10                  | 'quantity': 20, 'onClose': true | filled
            'quantity': 10, 'onClose': true | 'quantity': 20                  | rejected
            'quantity': 10, 'onClose': true, 'reduceOnly': true | 'quantity': 20, 'onClose': true | filled
            'quantity': 10, 'limit': 90      | 'quantity': 20                  | rejected
            'quantity': 10                  | 'quantity': 20, 'limit': 50     | rejected
            'quantity': 20                  | 'quantity': 1                   | rejected
            'quantity': 15                  | 'quantity': 10                  | filled
            """)
    void shouldLetASaleThatFillsNoLaterPayForAPurchase(String sale, String purchase, String status) {
        assertThat(statuses("2 {'do': 'sell', " + sale + "}\n2 {'do': 'buy', 'symbol': 'B', " + purchase + "}"))
                .last()
                .isEqualTo(status);
    }

    @Test
    void shouldSpendWhatASaleFreesOnlyOnce() {
        assertThat(statuses("""
                        2 {'do': 'sell', 'quantity': 10}
                        2 {'do': 'buy', 'symbol': 'B', 'quantity': 12}
                        2 {'do': 'buy', 'symbol': 'B', 'quantity': 9}
                        2 {'do': 'buy', 'quantity': 4}
                        """)).containsExactly("filled", "filled", "filled", "rejected", "filled");
    }

    @Test
    void shouldFreeNothingByASaleThatIsBeingCancelled() {
        assertThat(statuses("""
                        2 {'do': 'sell', 'quantity': 10, 'tag': 'a'}
                        2 {'do': 'cancel', 'tag': 'a'}
                        2 {'do': 'buy', 'symbol': 'B', 'quantity': 1}
                        """)).containsExactly("filled", "cancelled", "rejected");
    }

    private List<String> statuses(String script) {
        Backtest backtest =
                manual("1 {'do': 'buy', 'quantity': 10}\n" + script, flat("A", 4), daily("B", 50, 50, 50, 50));
        return rows(backtest.set("account.cash", 1000).run(), "orders.csv", "status");
    }
}

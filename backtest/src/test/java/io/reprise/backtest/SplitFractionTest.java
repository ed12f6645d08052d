package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.report.Summary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A position of whole shares stays whole through a split, and the fraction is paid at the last close. */
class SplitFractionTest extends BacktestFixture {
    @ParameterizedTest
    @CsvSource({
        // 100 that cost 999,900 become 66 at 15,000, and two thirds of a share at 14,998.5 pays 9,999.
        "8, buy, 100, 9999, 2:3, 15000, 66, 99",
        // 24 that cost 240 become 2 at 110, and 0.4 of a share at 100 pays 40.
        "8, buy, 24, 10, 1:10, 110, 2, 20",
        "0, buy, 24, 10, 1:10, 110, 2, 20",
        "0, sell, 24, 10, 1:10, 110, -2, -20",
        "0, buy, 26, 10, 1:10, 110, 2, 20",
        "0, buy, 4, 10, 1:10, 110, 0, 0"
    })
    void shouldPayTheFractionExactly(
            int decimals,
            String side,
            int quantity,
            double before,
            String ratio,
            double after,
            String held,
            String profit) {
        Summary summary = manual(
                        "1 {'do': '" + side + "', 'quantity': " + quantity + "}", daily("X", before, before, after))
                .config(json(
                        "{'instruments': {'X': {'splits': [{'exDate': '2024-01-03', 'ratio': '" + ratio + "'}]}}}"))
                .set("precision.quantity", decimals)
                .run()
                .summary();

        assertThat(summary.positions().get("X")).isEqualByComparingTo(held);
        assertThat(summary.netProfit()).isEqualByComparingTo(profit);
    }
}

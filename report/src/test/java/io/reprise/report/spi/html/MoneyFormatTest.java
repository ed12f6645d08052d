package io.reprise.report.spi.html;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MoneyFormatTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "JPY; 1000000; 1234.5; 1,235", "USD; 10; -1234.565; −1,234.57", "USD; 10000; -0.004; 0.00",
                        "KWD; 1000000; 1.2; 1.200",
                "BTC; 1; 0.25; 0.25000", "BTC; 1; 0.00000123; 0.0000012", "BTC; 1; 0; 0.00000",
                        "USDT; 10000; 248.123; 248.12",
                "USDT; 10000; -0.0004; −0.00040", "XAU; 100; 1.5; 1.500", "GBp; 0; 7; 7.00", "BTC; 1; NaN; –"
            })
    void shouldShowTheCurrencysDecimals(String currency, double equity, double amount, String shown) {
        assertThat(MoneyFormat.of(currency, equity).format(amount)).isEqualTo(shown);
    }
}

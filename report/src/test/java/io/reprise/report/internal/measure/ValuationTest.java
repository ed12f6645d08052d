package io.reprise.report.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Exact;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuationTest {
    @ParameterizedTest
    @CsvSource({"1, 8, 8, 6", "50, 8, 8, 6", "0.001, 12, 8, 2", "12.5, 2, 0, 6", "0.123456789012345, 8, 8, 6"})
    void shouldEqualTheExactProductRoundedOnce(BigDecimal multiplier, int price, int quantity, int money) {
        final Config config = Config.parse(Json.of(Map.of(
                "instruments", Map.of("X", Map.of("multiplier", multiplier)),
                "precision", Map.of("price", price, "quantity", quantity, "money", money))));
        final Valuation valuation =
                new Valuation(new Terms(new StreamInfo("X", true, Set.of(), 0, ZoneOffset.UTC, List.of(), ""), config));
        final Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            final long held = (random.nextInt(2000) - 1000) * Exact.pow10(random.nextInt(quantity + 2));
            final long at = random.nextLong() % Exact.pow10(price + 3);
            valuation.hold(held);
            final BigDecimal exact = BigDecimal.valueOf(at, price)
                    .multiply(BigDecimal.valueOf(held, quantity))
                    .multiply(multiplier);
            assertThat(BigDecimal.valueOf(valuation.at(at), money))
                    .isEqualTo(exact.setScale(money, RoundingMode.HALF_EVEN));
        }
    }
}

package io.reprise.core.spi.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactTest {
    @Property(tries = 20_000, seed = "1")
    void shouldAgreeWithBigDecimalOrOverflow(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long a = random.nextLong() >> random.nextInt(1, 63);
        long b = random.nextLong() >> random.nextInt(1, 63);
        long divisor = Math.max(1, random.nextLong() >>> random.nextInt(1, 64));
        BigDecimal expected = BigDecimal.valueOf(a)
                .multiply(BigDecimal.valueOf(b))
                .divide(BigDecimal.valueOf(divisor), 0, RoundingMode.HALF_EVEN);

        if (expected.toBigInteger().abs().bitLength() > 63) {
            assertThatThrownBy(() -> Exact.mulDiv(a, b, divisor)).isInstanceOf(ArithmeticException.class);
        } else {
            assertThat(Exact.mulDiv(a, b, divisor)).isEqualTo(expected.longValueExact());
        }
    }

    @ParameterizedTest
    @CsvSource({"5, 0", "15, 2", "25, 2", "-15, -2", "-25, -2", "26, 3"})
    void shouldRoundHalvesToEven(long tenths, long expected) {
        assertThat(Exact.mulDiv(tenths, 1, 10)).isEqualTo(expected);
    }

    @Property(tries = 2_000, seed = "2")
    void shouldMultiplyByWholeQuantitiesAsBigDecimalDoes(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long price = random.nextLong(-1_000_000_000_000L, 1_000_000_000_000L);
        long quantity = random.nextLong(-10_000, 10_000) * 100_000_000;
        int exponent = -random.nextInt(8, 24);
        BigDecimal expected = BigDecimal.valueOf(price)
                .multiply(BigDecimal.valueOf(quantity))
                .multiply(BigDecimal.valueOf(25, -exponent));
        assertThat(Exact.product(price, quantity, 25, exponent))
                .isEqualTo(expected.setScale(0, RoundingMode.HALF_EVEN).longValueExact());
    }

    @Test
    void shouldRoundAProductOfThreeOnce() {
        // 0.49 x 3 = 1.47 is 1; rounding 0.49 first would give 0.
        assertThat(Exact.product(7, 7, 3, -2)).isEqualTo(1);
        assertThat(Exact.product(4_000_000_000_000L, 5_000_000_000_000L, 30_000_000_000L, -20))
                .isEqualTo(6_000_000_000_000_000L);
    }

    @Test
    void shouldReadDoublesToTheScalesDecimals() {
        Scale scale = new Scale("quantity", 8);

        assertThat(scale.of(0.1 + 0.2)).isEqualTo(30_000_000);
        assertThat(scale.of(1_000_000_000.1)).isEqualTo(100_000_000_010_000_000L);
        assertThat(scale.of(-37.63)).isEqualTo(-3_763_000_000L);
        assertThat(List.of(scale.of(Double.NaN), scale.of(1e12), scale.of(Double.NEGATIVE_INFINITY)))
                .containsOnly(Decimals.NONE);
    }
}

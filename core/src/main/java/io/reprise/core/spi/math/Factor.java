package io.reprise.core.spi.math;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** A constant to multiply by, such as a contract's multiplier or a fee rate: {@code mantissa × 10^exponent}. */
public record Factor(long mantissa, int exponent) {
    /** Keeps 18 significant digits. */
    public static Factor of(BigDecimal value) {
        final BigDecimal rounded = value.round(new MathContext(Exact.MAX_POWER, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        final BigDecimal whole = rounded.scale() < 0 && rounded.precision() - rounded.scale() <= Exact.MAX_POWER
                ? rounded.setScale(0)
                : rounded;
        return new Factor(whole.unscaledValue().longValueExact(), -whole.scale());
    }

    /** In the scale of {@code value}. */
    public long times(long value) {
        return Exact.product(value, 1, mantissa, exponent);
    }

    /** {@code a × b × this × 10^shift}. */
    public long times(long a, long b, int shift) {
        return mantissa == 0 ? 0 : Exact.product(a, b, mantissa, exponent + shift);
    }
}

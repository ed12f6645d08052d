package io.reprise.core.spi.math;

import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DecimalEncoder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Conversions of the decimals in messages, which are a mantissa and an exponent. */
public final class Decimals {
    /** As a mantissa, or as a scaled value: there is none. */
    public static final long NONE = Long.MIN_VALUE;

    private static final int MAX_EXACT_POWER = 22;
    private static final long MAX_EXACT_MANTISSA = 1L << 53;
    private static final double[] POWERS = IntStream.rangeClosed(0, MAX_EXACT_POWER)
            .mapToDouble(n -> Double.parseDouble("1e" + n))
            .toArray();

    /** What to divide by for each exponent that a byte can hold, or 0 where that would not be exact. */
    private static final double[] DIVISORS = IntStream.range(0, 1 << Byte.SIZE)
            .map(bits -> -(byte) bits)
            .mapToDouble(places -> places >= 0 && places <= MAX_EXACT_POWER ? POWERS[places] : 0)
            .toArray();

    private Decimals() {}

    /** NaN for none. */
    public static double toDouble(DecimalDecoder decimal) {
        return toDouble(decimal.mantissa(), decimal.exponent());
    }

    /** The nearest double if the value is whole or the mantissa is under 2^53, and otherwise within a unit of the last place. */
    public static double toDouble(long mantissa, int exponent) {
        final double divisor = DIVISORS[exponent & 0xFF];
        if (exponent == (byte) exponent && divisor > 0 && (mantissa + MAX_EXACT_MANTISSA) >>> 54 == 0) {
            return mantissa / divisor;
        }
        return toDoubleSlowly(mantissa, exponent);
    }

    private static double toDoubleSlowly(long mantissa, int exponent) {
        if (mantissa == NONE) {
            return Double.NaN;
        }
        final int size = Math.abs(exponent);
        final double power = size <= MAX_EXACT_POWER ? POWERS[size] : StrictMath.pow(10, size);
        if (exponent >= 0) {
            return mantissa * power;
        }
        if (size > Exact.MAX_POWER) {
            return mantissa / power;
        }
        final long whole = mantissa / Exact.pow10(size);
        return whole + (mantissa - whole * Exact.pow10(size)) / power;
    }

    public static @Nullable BigDecimal toDecimal(DecimalDecoder decimal) {
        return decimal.mantissa() == NONE ? null : toDecimal(decimal.mantissa(), decimal.exponent());
    }

    /** With no trailing zeros after the point, and no exponent in its text unless it is tiny. */
    public static BigDecimal toDecimal(long mantissa, int exponent) {
        final BigDecimal stripped = BigDecimal.valueOf(mantissa, -exponent).stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
    }

    public static void put(DecimalEncoder out, long mantissa, int exponent) {
        out.mantissa(mantissa).exponent((byte) (mantissa == NONE ? 0 : exponent));
    }

    /** Writes up to 18 significant digits, or none for null. */
    public static void put(DecimalEncoder out, @Nullable BigDecimal value) {
        if (value == null) {
            put(out, NONE, 0);
            return;
        }
        final BigDecimal rounded = value.round(new MathContext(Exact.MAX_POWER, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        if (Math.abs(rounded.scale()) > Byte.MAX_VALUE) {
            throw new ArithmeticException(value + " is out of range");
        }
        put(out, rounded.unscaledValue().longValueExact(), -rounded.scale());
    }
}

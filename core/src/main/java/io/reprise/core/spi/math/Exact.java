package io.reprise.core.spi.math;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** Products of scaled {@code long}s, taken to 128 bits and rounded half-even once. Overflow throws; nothing wraps. */
public final class Exact {
    public static final int MAX_POWER = 18;

    private static final int WHOLE_DIGITS = 8;
    private static final long WHOLE = 100_000_000;
    private static final long LOW_WORD = 0xFFFF_FFFFL;
    private static final long[] POWERS =
            LongStream.iterate(1, power -> power * 10).limit(MAX_POWER + 1).toArray();

    private Exact() {}

    public static long pow10(int exponent) {
        return POWERS[exponent];
    }

    /** {@code a × b ÷ divisor}, for a positive divisor. */
    public static long mulDiv(long a, long b, long divisor) {
        if (b == divisor) {
            return a;
        }
        final long x = Math.absExact(a);
        final long y = Math.absExact(b);
        final long high = Math.multiplyHigh(x, y);
        final long low = x * y;
        if (high >= divisor) {
            throw new ArithmeticException("long overflow");
        }
        long quotient = high == 0 && low >= 0 ? low / divisor : divide(high, low, divisor);
        if (quotient < 0) {
            throw new ArithmeticException("long overflow");
        }
        final long remainder = low - quotient * divisor;
        final long rest = divisor - remainder;
        if (remainder > rest || (remainder == rest && (quotient & 1) == 1)) {
            quotient = Math.incrementExact(quotient);
        }
        return (a ^ b) < 0 ? -quotient : quotient;
    }

    /** {@code a × b × c × 10^exponent}. It allocates only if the factors need more than 128 bits together. */
    public static long product(long a, long b, long c, int exponent) {
        // Most quantities are whole, and without their zeros the product needs no 128-bit division.
        if (exponent <= -WHOLE_DIGITS && b != 0 && b % WHOLE == 0) {
            return product(a, b / WHOLE, c, exponent + WHOLE_DIGITS);
        }
        if (exponent <= 0 && exponent >= -MAX_POWER) {
            if (fits(b, c)) {
                return mulDiv(a, b * c, POWERS[-exponent]);
            }
            if (fits(a, c)) {
                return mulDiv(a * c, b, POWERS[-exponent]);
            }
        }
        return BigDecimal.valueOf(a)
                .multiply(BigDecimal.valueOf(b))
                .multiply(BigDecimal.valueOf(c, -exponent))
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValueExact();
    }

    private static boolean fits(long a, long b) {
        return Math.multiplyHigh(a, b) == (a * b) >> 63;
    }

    /** Long division of 128 bits in digits of 32 (Knuth's algorithm D). The quotient is unsigned. */
    private static long divide(long high, long low, long divisor) {
        final int shift = Long.numberOfLeadingZeros(divisor);
        final long normal = divisor << shift;
        final long top = high << shift | low >>> (Long.SIZE - shift);
        final long third = (low << shift) >>> 32;
        final long first = digit(top, third, normal);
        final long second = digit((top << 32 | third) - first * normal, (low << shift) & LOW_WORD, normal);
        return first << 32 | second;
    }

    private static long digit(long top, long next, long divisor) {
        final long leading = divisor >>> 32;
        // Unsigned division by halving, since Long.divideUnsigned allocates on Java 17.
        long estimate = ((top >>> 1) / leading) << 1;
        long remainder = top - estimate * leading;
        if (remainder >= leading) {
            estimate++;
            remainder -= leading;
        }
        while (remainder <= LOW_WORD
                && (estimate > LOW_WORD
                        || Long.compareUnsigned(estimate * (divisor & LOW_WORD), remainder << 32 | next) > 0)) {
            estimate--;
            remainder += leading;
        }
        return estimate;
    }
}

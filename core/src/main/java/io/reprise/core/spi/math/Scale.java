package io.reprise.core.spi.math;

import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.core.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * How many decimals the engine's {@code long}s carry for one kind of number. {@link Decimals#NONE} passes through every
 * conversion, as NaN on the side of doubles.
 *
 * @param name the key under {@code precision} in the configuration
 */
public record Scale(String name, int decimals) {
    /** Rounding may take the noise off a price that was once a float, but not a part in 10,000 of it. */
    private static final double MAX_LOSS = 1e-4;

    private static final double MAX_EXACT_DOUBLE = 0x1p53;
    private static final int MAX_SHIFT_OF_AN_INT = 9;

    public long one() {
        return Exact.pow10(decimals);
    }

    /** @throws BadInputException if the value is too large for this scale */
    public long of(DecimalDecoder decimal) {
        return of(decimal.mantissa(), decimal.exponent());
    }

    /** As {@link #of(DecimalDecoder)}, but also refuses a value that rounding would falsify. */
    public long ofPrecisely(DecimalDecoder decimal) {
        return ofPrecisely(decimal.mantissa(), decimal.exponent());
    }

    public long ofPrecisely(long mantissa, int exponent) {
        final long scaled = of(mantissa, exponent);
        if (exponent < -decimals) {
            final double given = Decimals.toDouble(mantissa, exponent);
            if (Math.abs(toDouble(scaled) - given) > Math.abs(given) * MAX_LOSS) {
                throw unfit(Decimals.toDecimal(mantissa, exponent), "needs more than", "raise");
            }
        }
        return scaled;
    }

    /** As {@link #of(DecimalDecoder)}, but a displayed size or volume too large to hold is as good as unlimited. */
    public long ofSize(DecimalDecoder decimal) {
        return Decimals.toDouble(decimal) >= 9e18 / one() ? Long.MAX_VALUE : of(decimal);
    }

    /** @throws BadInputException if the value is too large for this scale, or has more decimals */
    public long of(BigDecimal value) {
        if (value.stripTrailingZeros().scale() > decimals) {
            throw unfit(value, "needs more than", "raise");
        }
        if (value.abs().compareTo(BigDecimal.valueOf(Long.MAX_VALUE, decimals)) > 0) {
            throw unfit(value, "is too large for", "lower");
        }
        return value.movePointRight(decimals).longValueExact();
    }

    /** As {@link #of(BigDecimal)}, but rounds away the decimals that it cannot hold. */
    public long rounded(BigDecimal value) {
        return of(value.setScale(decimals, RoundingMode.HALF_EVEN));
    }

    /** As {@link #of(BigDecimal)}, for a number in a message. */
    public long ofExactly(DecimalDecoder decimal) {
        final BigDecimal value = Decimals.toDecimal(decimal);
        return value == null ? Decimals.NONE : of(value);
    }

    /** Reads a double to this many decimals, or to those that it really has if fewer. None if it cannot be held. */
    public long of(double value) {
        final double size = Math.abs(value);
        if (!(size < 9.2e18 / one())) {
            return Decimals.NONE;
        }
        int kept = decimals;
        while (kept > 0 && size * Exact.pow10(kept) >= MAX_EXACT_DOUBLE) {
            kept--;
        }
        return (long) Math.rint(value * Exact.pow10(kept)) * Exact.pow10(decimals - kept);
    }

    public double toDouble(long scaled) {
        return Decimals.toDouble(scaled, -decimals);
    }

    public BigDecimal toDecimal(long scaled) {
        return Decimals.toDecimal(scaled, -decimals);
    }

    /** Plain digits, or nothing for none. */
    public String format(long scaled) {
        return scaled == Decimals.NONE ? "" : toDecimal(scaled).toPlainString();
    }

    public void put(DecimalEncoder out, long scaled) {
        Decimals.put(out, scaled, -decimals);
    }

    /** @throws BadInputException if the value is too large for this scale */
    public long of(long mantissa, int exponent) {
        final int shift = exponent + decimals;
        if (shift >= 0 && shift <= MAX_SHIFT_OF_AN_INT && mantissa == (int) mantissa) {
            return mantissa * Exact.pow10(shift);
        }
        return shift == 0 || mantissa == Decimals.NONE ? mantissa : shifted(mantissa, exponent);
    }

    private long shifted(long mantissa, int exponent) {
        final int shift = exponent + decimals;
        if (shift > 0 && shift <= Exact.MAX_POWER) {
            final long power = Exact.pow10(shift);
            final long scaled = mantissa * power;
            if (Math.multiplyHigh(mantissa, power) == scaled >> 63) {
                return scaled;
            }
        }
        if (mantissa == 0) {
            return 0;
        }
        if (shift >= 0) {
            throw unfit(Decimals.toDecimal(mantissa, exponent), "is too large for", "lower");
        }
        return Exact.product(mantissa, 1, 1, shift);
    }

    private BadInputException unfit(BigDecimal value, String problem, String remedy) {
        return new BadInputException("the " + name + " value " + value.toPlainString() + " " + problem + " " + decimals
                + " decimals; " + remedy + " precision." + name + " in the configuration");
    }
}

package io.reprise.data.internal;

import io.reprise.codecs.DecimalDecoder;
import io.reprise.core.spi.math.Decimals;

/** Decimals that are a mantissa and an exponent, compared and written without allocating. */
public final class ScaledDecimals {
    private ScaledDecimals() {}

    /** Compares by value, exactly. A missing value is less than any number. */
    public static int compare(long a, int aExponent, long b, int bExponent) {
        if (a == Decimals.NONE || b == Decimals.NONE || aExponent == bExponent) {
            return Long.compare(a, b);
        }
        if (aExponent < bExponent) {
            return -compare(b, bExponent, a, aExponent);
        }
        long scaled = a;
        for (int exponent = aExponent; exponent > bExponent; exponent--) {
            if (Math.abs(scaled) > Long.MAX_VALUE / 10) {
                return Long.signum(a);
            }
            scaled *= 10;
        }
        return Long.compare(scaled, b);
    }

    /** Writes plain digits without trailing zeros, or nothing for a missing value. */
    public static void append(StringBuilder out, DecimalDecoder decimal) {
        long mantissa = decimal.mantissa();
        int exponent = mantissa == 0 ? 0 : decimal.exponent();
        if (mantissa == Decimals.NONE) {
            return;
        }
        for (; exponent < 0 && mantissa % 10 == 0; exponent++) {
            mantissa /= 10;
        }
        final int start = out.append(mantissa < 0 ? "-" : "").length();
        out.append(Math.abs(mantissa));
        for (; exponent > 0; exponent--) {
            out.append('0');
        }
        if (exponent < 0) {
            while (out.length() - start <= -exponent) {
                out.insert(start, '0');
            }
            out.insert(out.length() + exponent, '.');
        }
    }
}

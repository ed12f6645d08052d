package io.reprise.report.internal.measure;

import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Factor;

/**
 * {@link Terms#notional} for a quantity that stays while the price moves. The quantity's trailing zeros are cancelled
 * once, so that valuing a round lot at each interval takes one multiplication, and no 128-bit division.
 */
final class Valuation {
    private final Terms terms;
    private final Factor multiplier;
    private final int shift;
    private long quantity;
    private long factor;

    /** 0 if the quantity has no short form. */
    private long divisor;

    Valuation(Terms terms) {
        this.terms = terms;
        final Precision precision = terms.precision();
        multiplier = Factor.of(terms.contract().multiplier());
        shift = precision.price().decimals()
                + precision.quantity().decimals()
                - precision.money().decimals()
                - multiplier.exponent();
    }

    void hold(long held) {
        long digits = held;
        int places = shift;
        while (places > 0 && digits != 0 && digits % 10 == 0) {
            digits /= 10;
            places--;
        }
        quantity = held;
        factor = digits * multiplier.mantissa();
        final boolean fits = Math.multiplyHigh(digits, multiplier.mantissa()) == factor >> 63;
        divisor = fits && places >= 0 && places <= Exact.MAX_POWER ? Exact.pow10(places) : 0;
    }

    long at(long price) {
        if (divisor == 1) {
            return Math.multiplyExact(price, factor);
        }
        return divisor == 0 ? terms.notional(price, quantity) : Exact.mulDiv(price, factor, divisor);
    }
}

package io.reprise.report.spi.html;

import io.reprise.api.Json;
import io.reprise.core.spi.math.Decimals;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** A JSON object for a page's scripts, with long arrays of numbers written short. */
public final class PageData {
    private final StringBuilder out = new StringBuilder();

    /** Any value that {@link Json#of} takes. */
    public PageData put(String key, @Nullable Object value) {
        key(key).append(Json.of(value));
        return this;
    }

    public PageData objects(String key, List<PageData> objects) {
        key(key).append(objects);
        return this;
    }

    /** Finite numbers, each to so many significant digits. */
    public PageData numbers(String key, int count, int digits, IntToDoubleFunction values) {
        key(key).append('[');
        for (int i = 0; i < count; i++) {
            out.append(i == 0 ? "" : ",");
            number(values.applyAsDouble(i), digits);
        }
        out.append(']');
        return this;
    }

    /** Times in nanoseconds, each written as the milliseconds since the one before, to the microsecond. */
    public PageData times(String key, int count, IntToLongFunction nanos) {
        key(key).append('[');
        long before = 0;
        for (int i = 0; i < count; i++) {
            final long micros = Math.floorDiv(nanos.applyAsLong(i), 1000);
            out.append(i == 0 ? "" : ",");
            decimal(micros - before, -3);
            before = micros;
        }
        out.append(']');
        return this;
    }

    @Override
    public String toString() {
        return "{" + out + "}";
    }

    private StringBuilder key(String key) {
        return out.append(out.length() == 0 ? "\"" : ",\"").append(key).append("\":");
    }

    private void number(double value, int digits) {
        if (Math.abs(value) < 1e-200) {
            out.append('0');
        } else {
            final int exponent = (int) Math.floor(StrictMath.log10(Math.abs(value))) - digits + 1;
            decimal(Math.round(value * Decimals.toDouble(1, -exponent)), exponent);
        }
    }

    private void decimal(long mantissa, int exponent) {
        long digits = mantissa;
        int power = mantissa == 0 ? 0 : exponent;
        while (digits != 0 && digits % 10 == 0) {
            digits /= 10;
            power++;
        }
        out.append(digits);
        if (power != 0) {
            out.append('e').append(power);
        }
    }
}

package io.reprise.core.internal.series.indicator;

import java.util.Arrays;

/** The value from a number of records before. */
public final class DelayLine implements IndicatorState {
    private final double[] values;
    private int oldest;

    public DelayLine(int period) {
        values = new double[period];
        Arrays.fill(values, Double.NaN);
    }

    public double nextChange(double value) {
        return value - next(value);
    }

    /** The change as a fraction of the earlier value. */
    public double nextReturn(double value) {
        final double before = next(value);
        return IndicatorMath.ratio(value - before, before);
    }

    double next(double value) {
        final double before = values[oldest];
        values[oldest] = value;
        oldest = oldest + 1 == values.length ? 0 : oldest + 1;
        return before;
    }

    /** The mean absolute deviation of the stored values from a point. */
    double meanDistanceFrom(double point) {
        double total = 0;
        for (double value : values) {
            total += Math.abs(value - point);
        }
        return total / values.length;
    }
}

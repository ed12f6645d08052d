package io.reprise.core.internal.series.indicator;

/** Kaufman's adaptive average: as quick as an EMA of 2 on a straight path, and slower than one of 30 in noise. */
public final class Kama implements IndicatorState {
    private static final double FAST = 2.0 / (2 + 1);
    private static final double SLOW = 2.0 / (30 + 1);

    private final DelayLine lagged;
    private final RollingSum pathLength;
    private double previous = Double.NaN;
    private double average = Double.NaN;

    public Kama(int period) {
        lagged = new DelayLine(period);
        pathLength = RollingSum.sum(period);
    }

    public double next(double value) {
        if (!Double.isFinite(value)) {
            return Double.NaN;
        }
        final double distance = Math.abs(lagged.nextChange(value));
        final double length = pathLength.next(Math.abs(value - previous));
        final double from = Double.isNaN(average) ? previous : average;
        final double efficiency = length <= distance ? 1 : distance / length;
        final double root = SLOW + efficiency * (FAST - SLOW);
        average = from + (value - from) * root * root;
        previous = value;
        return average;
    }
}

package io.reprise.core.internal.series.indicator;

/**
 * An exponential average, seeded with the mean of its first period. It passes over a value that is not finite, which it
 * could otherwise never forget.
 */
public final class ExponentialAverage implements IndicatorState {
    private final int period;
    private final double weight;
    private int seen;
    private double average;

    private ExponentialAverage(int period, double weight) {
        this.period = period;
        this.weight = weight;
    }

    public static ExponentialAverage ema(int period) {
        return new ExponentialAverage(period, 2.0 / (period + 1));
    }

    static ExponentialAverage wilder(int period) {
        return new ExponentialAverage(period, 1.0 / period);
    }

    public double next(double value) {
        if (!Double.isFinite(value)) {
            return Double.NaN;
        }
        if (seen < period) {
            average += (value - average) / ++seen;
        } else {
            average = weight == 1 ? value : average + (value - average) * weight;
        }
        return value();
    }

    double value() {
        return seen < period ? Double.NaN : average;
    }
}

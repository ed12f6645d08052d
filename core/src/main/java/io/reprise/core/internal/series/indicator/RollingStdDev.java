package io.reprise.core.internal.series.indicator;

/** The population standard deviation of a window, and its mean. */
public final class RollingStdDev implements IndicatorState {
    private final RollingCovariance variance;
    private double value;

    public RollingStdDev(int period) {
        variance = new RollingCovariance(period);
    }

    public double next(double x) {
        value = StrictMath.sqrt(Math.max(variance.next(x, x), 0));
        return value;
    }

    public double nextZScore(double x) {
        next(x);
        return IndicatorMath.ratio(x - variance.meanY(), value);
    }

    public double nextMean(double x) {
        next(x);
        return variance.meanY();
    }

    public double value() {
        return value;
    }
}

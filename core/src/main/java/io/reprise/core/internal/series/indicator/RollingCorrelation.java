package io.reprise.core.internal.series.indicator;

/** Pearson's coefficient over a window. */
public final class RollingCorrelation implements IndicatorState {
    private final RollingCovariance covariance;
    private final RollingStdDev first;
    private final RollingStdDev second;

    public RollingCorrelation(int period) {
        covariance = new RollingCovariance(period);
        first = new RollingStdDev(period);
        second = new RollingStdDev(period);
    }

    public double next(double x, double y) {
        final double r = IndicatorMath.ratio(covariance.next(x, y), first.next(x) * second.next(y));
        return Math.max(-1, Math.min(1, r));
    }
}

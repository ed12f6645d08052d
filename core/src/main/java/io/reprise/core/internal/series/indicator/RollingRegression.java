package io.reprise.core.internal.series.indicator;

/** How a window's values vary with time, which gives both their least-squares line and their weighted mean. */
public final class RollingRegression implements IndicatorState {
    private final RollingCovariance withTime;
    private final double period;
    private long time;

    public RollingRegression(int period) {
        this.period = period;
        withTime = new RollingCovariance(period);
    }

    public double nextSlope(double value) {
        final double varianceOfTime = (period * period - 1) / 12;
        return next(value) / varianceOfTime;
    }

    /** Where the line stands at the latest value. */
    public double nextEndpoint(double value) {
        final double slope = nextSlope(value);
        return withTime.meanY() + slope * (period - 1) / 2;
    }

    /** With weights from 1 for the oldest value up to the period. */
    public double nextWeightedMean(double value) {
        final double covariance = next(value);
        return withTime.meanY() + covariance * 2 / (period + 1);
    }

    private double next(double value) {
        return withTime.next((double) time++, value);
    }
}

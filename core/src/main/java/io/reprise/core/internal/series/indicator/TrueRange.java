package io.reprise.core.internal.series.indicator;

/** A bar's range, extended to include the previous close. */
public final class TrueRange implements IndicatorState {
    private double previous = Double.NaN;

    public double next(double high, double low, double close) {
        final double range = Math.max(high - low, Math.max(Math.abs(high - previous), Math.abs(low - previous)));
        previous = close;
        return range;
    }
}

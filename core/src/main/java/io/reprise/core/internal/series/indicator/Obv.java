package io.reprise.core.internal.series.indicator;

/** On-balance volume, which starts at the first bar's. */
public final class Obv implements IndicatorState {
    private double previous = Double.NEGATIVE_INFINITY;
    private double balance;

    public double next(double close, double volume) {
        balance += close > previous ? volume : close < previous ? -volume : 0;
        previous = close;
        return balance;
    }
}

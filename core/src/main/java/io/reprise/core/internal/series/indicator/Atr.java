package io.reprise.core.internal.series.indicator;

/** Wilder's average true range. */
public final class Atr implements IndicatorState {
    private final TrueRange range = new TrueRange();
    private final ExponentialAverage average;

    public Atr(int period) {
        average = ExponentialAverage.wilder(period);
    }

    public double next(double high, double low, double close) {
        return average.next(range.next(high, low, close));
    }
}

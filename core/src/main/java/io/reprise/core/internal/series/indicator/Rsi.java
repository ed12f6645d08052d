package io.reprise.core.internal.series.indicator;

/** Wilder's relative strength index. */
public final class Rsi implements IndicatorState {
    private final ExponentialAverage gains;
    private final ExponentialAverage moves;
    private final boolean holdsWhenFlat;
    private double previous = Double.NaN;
    private double index = Double.NaN;

    public Rsi(int period) {
        gains = ExponentialAverage.wilder(period);
        moves = ExponentialAverage.wilder(period);
        holdsWhenFlat = period > 1;
    }

    public double next(double value) {
        if (!Double.isFinite(value)) {
            return Double.NaN;
        }
        final double change = value - previous;
        final double share = IndicatorMath.ratio(gains.next(Math.max(change, 0)), moves.next(Math.abs(change)));
        previous = value;
        // With no change both averages shrink alike, and in the end underflow; their ratio stays as it was.
        if (change != 0 || !holdsWhenFlat || Double.isNaN(index)) {
            index = 100 * share;
        }
        return index;
    }
}

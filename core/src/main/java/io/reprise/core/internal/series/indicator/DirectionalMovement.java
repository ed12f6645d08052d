package io.reprise.core.internal.series.indicator;

/** Wilder's directional movement: both indicators, and the ADX. */
public final class DirectionalMovement implements IndicatorState {
    private final TrueRange trueRange = new TrueRange();
    private final ExponentialAverage adx;
    private final int period;
    private int seen;
    private double previousHigh = Double.NaN;
    private double previousLow = Double.NaN;
    private double plusMovement;
    private double minusMovement;
    private double trueRanges;
    private double plusDi = Double.NaN;
    private double minusDi = Double.NaN;

    public DirectionalMovement(int period) {
        this.period = period;
        adx = ExponentialAverage.wilder(period);
    }

    public double nextAdx(double high, double low, double close) {
        final double up = high - previousHigh;
        final double down = previousLow - low;
        final double range = trueRange.next(high, low, close);
        previousHigh = high;
        previousLow = low;
        if (Double.isFinite(range)) {
            move(up > Math.max(down, 0) ? up : 0, down > Math.max(up, 0) ? down : 0, range);
        }
        final boolean still = plusDi + minusDi == 0 && !Double.isNaN(adx.value());
        return still ? adx.value() : adx.next(100 * IndicatorMath.ratio(Math.abs(plusDi - minusDi), plusDi + minusDi));
    }

    public double plusDi() {
        return plusDi;
    }

    public double minusDi() {
        return minusDi;
    }

    /** The sums are plain until the last move of the first period, and decay from then on. */
    private void move(double up, double down, double range) {
        seen = Math.min(seen + 1, period);
        final double kept = seen < period ? 1 : 1 - 1.0 / period;
        plusMovement = plusMovement * kept + up;
        minusMovement = minusMovement * kept + down;
        trueRanges = trueRanges * kept + range;
        // With no move the sums shrink alike, and in the end underflow; their ratios stay as they were.
        if (seen == period && (up + down + range > 0 || Double.isNaN(plusDi))) {
            plusDi = 100 * IndicatorMath.ratio(plusMovement, trueRanges);
            minusDi = 100 * IndicatorMath.ratio(minusMovement, trueRanges);
        }
    }
}

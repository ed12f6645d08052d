package io.reprise.core.internal.series.indicator;

/** Where the close stands between the lowest low and the highest high of a window. */
public final class HighLowRange implements IndicatorState {
    private final RollingExtreme highest;
    private final RollingExtreme lowest;

    public HighLowRange(int period) {
        highest = RollingExtreme.highest(period);
        lowest = RollingExtreme.lowest(period);
    }

    /** From 0 at the low to 100 at the high. */
    public double nextStochastic(double high, double low, double close) {
        final double bottom = lowest.next(low);
        return 100 * IndicatorMath.ratio(close - bottom, highest.next(high) - bottom);
    }

    /** From -100 at the low to 0 at the high. */
    public double nextWilliamsR(double high, double low, double close) {
        final double top = highest.next(high);
        return 100 * IndicatorMath.ratio(close - top, top - lowest.next(low));
    }
}

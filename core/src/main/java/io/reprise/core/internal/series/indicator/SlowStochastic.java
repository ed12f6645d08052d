package io.reprise.core.internal.series.indicator;

/** The smoothed %K and its average %D, which begin together. */
public final class SlowStochastic implements IndicatorState {
    private final HighLowRange range;
    private final RollingSum meanK;
    private final RollingSum meanD;
    private boolean begun;
    private double d;

    public SlowStochastic(int period, int kPeriod, int dPeriod) {
        range = new HighLowRange(period);
        meanK = RollingSum.mean(kPeriod);
        meanD = RollingSum.mean(dPeriod);
    }

    public double nextK(double high, double low, double close) {
        final double k = meanK.next(range.nextStochastic(high, low, close));
        d = meanD.next(k);
        begun |= !Double.isNaN(d);
        return begun ? k : Double.NaN;
    }

    public double d() {
        return d;
    }
}

package io.reprise.core.internal.series.indicator;

/** The money flow index: the share of a window's turnover that came on rising prices. */
public final class MoneyFlowIndex implements IndicatorState {
    private final DelayLine before = new DelayLine(1);
    private final RollingSum rising;
    private final RollingSum falling;

    public MoneyFlowIndex(int period) {
        rising = RollingSum.sum(period);
        falling = RollingSum.sum(period);
    }

    public double next(double price, double volume) {
        final double direction = Math.signum(before.nextChange(price));
        final double turnover = Math.abs(price * volume);
        final double in = rising.next(Math.max(direction, 0) * turnover);
        final double out = falling.next(Math.max(-direction, 0) * turnover);
        return 100 * IndicatorMath.ratio(in, in + out);
    }
}

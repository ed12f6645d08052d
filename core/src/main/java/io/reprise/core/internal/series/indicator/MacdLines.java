package io.reprise.core.internal.series.indicator;

/** The line and the signal of a MACD, which begin together. */
public final class MacdLines implements IndicatorState {
    private final ExponentialAverage fast;
    private final ExponentialAverage slow;
    private final ExponentialAverage signalAverage;

    /** The fast average starts late, so that both are seeded on the same record. */
    private int fastDelay;

    private double signal;

    public MacdLines(int fastPeriod, int slowPeriod, int signalPeriod) {
        fast = ExponentialAverage.ema(fastPeriod);
        slow = ExponentialAverage.ema(slowPeriod);
        signalAverage = ExponentialAverage.ema(signalPeriod);
        fastDelay = slowPeriod - fastPeriod;
    }

    public double nextLine(double value) {
        final boolean early = fastDelay > 0 && Double.isFinite(value);
        if (early) {
            fastDelay--;
        }
        final double line = (early ? Double.NaN : fast.next(value)) - slow.next(value);
        signal = signalAverage.next(line);
        return Double.isNaN(signal) ? Double.NaN : line;
    }

    public double signal() {
        return signal;
    }
}

package io.reprise.core.internal.series.indicator;

/** Exponential averages of one another, combined so as to lag less. */
public final class EmaChain implements IndicatorState {
    private final ExponentialAverage first;
    private final ExponentialAverage second;
    private final ExponentialAverage third;

    public EmaChain(int period) {
        first = ExponentialAverage.ema(period);
        second = ExponentialAverage.ema(period);
        third = ExponentialAverage.ema(period);
    }

    public double nextDema(double value) {
        final double once = first.next(value);
        return 2 * once - second.next(once);
    }

    public double nextTema(double value) {
        final double once = first.next(value);
        final double twice = second.next(once);
        return 3 * (once - twice) + third.next(twice);
    }
}

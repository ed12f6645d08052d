package io.reprise.core.internal.series.indicator;

/** The commodity channel index. Its deviation is from a mean that moves, so each update reads the whole window. */
public final class Cci implements IndicatorState {
    private static final double SCALE = 0.015;

    private final RollingSum mean;
    private final DelayLine window;

    public Cci(int period) {
        mean = RollingSum.mean(period);
        window = new DelayLine(period);
    }

    public double next(double price) {
        window.next(price);
        final double centre = mean.next(price);
        return Double.isNaN(centre)
                ? centre
                : IndicatorMath.ratio(price - centre, SCALE * window.meanDistanceFrom(centre));
    }
}

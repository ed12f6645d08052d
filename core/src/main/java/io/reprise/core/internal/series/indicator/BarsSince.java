package io.reprise.core.internal.series.indicator;

/** How many records ago a condition last held: infinity until it first does. */
public final class BarsSince implements IndicatorState {
    private double bars = Double.POSITIVE_INFINITY;

    public double next(boolean holds) {
        bars = holds ? 0 : bars + 1;
        return bars;
    }
}

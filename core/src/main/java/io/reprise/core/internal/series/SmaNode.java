package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.RollingSum;

/** The simple moving average. The commonest series has a class of its own, which saves a call through an interface. */
final class SmaNode extends SeriesNode {
    private final SeriesNode input;
    private final RollingSum mean;

    SmaNode(String name, SeriesNode input, int period) {
        super(name, input);
        this.input = input;
        mean = RollingSum.mean(period);
    }

    @Override
    protected void step() {
        final double value = mean.next(input.last());
        if (!Double.isNaN(value) || count() > 0) {
            emit(value);
        }
    }
}

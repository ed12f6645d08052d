package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.Crossing;

/** One series passing another. Like {@link Mean}, it is common enough to have a class of its own. */
final class Cross extends SeriesNode {
    private final SeriesNode a;
    private final SeriesNode b;
    private final Crossing crossing;

    Cross(String name, SeriesNode a, SeriesNode b, int direction) {
        super(name, a, b);
        this.a = a;
        this.b = b;
        crossing = new Crossing(direction);
    }

    @Override
    protected void step() {
        emit(crossing.next(a.last(), b.last()) ? 1 : 0);
    }
}

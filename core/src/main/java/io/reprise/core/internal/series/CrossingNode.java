package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.CrossingDetector;

/** One series crossing another. Like {@link SmaNode}, it is common enough to have a class of its own, for speed. */
final class CrossingNode extends SeriesNode {
    private final SeriesNode a;
    private final SeriesNode b;
    private final CrossingDetector crossing;

    CrossingNode(String name, SeriesNode a, SeriesNode b, int direction) {
        super(name, a, b);
        this.a = a;
        this.b = b;
        crossing = new CrossingDetector(direction);
    }

    @Override
    protected void step() {
        emit(crossing.next(a.last(), b.last()) ? 1 : 0);
    }
}

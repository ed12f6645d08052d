package io.reprise.core.internal.series;

/** A series of raw data, which its feed fills. */
final class ColumnNode extends SeriesNode {
    private final SeriesHandle handle = new SeriesHandle(this);

    ColumnNode(SeriesClock clock, String name) {
        super(clock, name);
        clock.graph.track(this);
    }

    /** The strategy's view. Asking for it in {@code onPrepare} declares it, so that warm-up waits for it. */
    SeriesHandle series() {
        clock.graph.declareColumn(this);
        return handle;
    }

    /** A missing value repeats the one before. */
    void emitOrRepeat(double value) {
        if (!Double.isNaN(value)) {
            emit(value);
        } else if (count() > 0) {
            emit(last());
        }
    }

    @Override
    protected void step() {}
}

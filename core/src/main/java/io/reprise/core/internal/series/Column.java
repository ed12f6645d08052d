package io.reprise.core.internal.series;

/** A series of raw data, which its feed fills. */
final class Column extends SeriesNode {
    private final SeriesHandle handle = new SeriesHandle(this);

    Column(SeriesClock clock, String name) {
        super(clock, name);
        clock.graph().track(this);
    }

    /** The strategy's view. Asking for it in {@code onPrepare} declares it, so that warm-up waits for it. */
    SeriesHandle series() {
        clock().graph().mention(this);
        return handle;
    }

    void push(double value) {
        emit(value);
    }

    /** A missing value repeats the one before. */
    void pushOrRepeat(double value) {
        if (!Double.isNaN(value)) {
            emit(value);
        } else if (count() > 0) {
            emit(last());
        }
    }

    @Override
    protected void step() {}
}

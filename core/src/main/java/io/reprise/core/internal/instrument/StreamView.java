package io.reprise.core.internal.instrument;

import io.reprise.api.DataStream;
import io.reprise.api.Series;
import io.reprise.codecs.StreamStatusCode;
import io.reprise.core.internal.series.StreamSeries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A strategy's view of a stream, tradable or not. A stream that it connects exists here before its definition has come. */
public final class StreamView implements DataStream {
    private final int id;
    private final String name;
    private @Nullable StreamSeries series;
    private @Nullable InstrumentView instrument;
    private StreamStatusCode status = StreamStatusCode.ACTIVE;
    private boolean beginsLate;

    StreamView(int id, String name) {
        this.id = id;
        this.name = name;
    }

    public StreamSeries series() {
        if (series == null) {
            throw new IllegalStateException(name + " is connected once onStart has returned; use it from onPrepare");
        }
        return series;
    }

    /** Null if it cannot be traded. */
    public @Nullable InstrumentView instrument() {
        return instrument;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> columns() {
        return series().columns();
    }

    @Override
    public Series column(String column) {
        return series().column(column);
    }

    @Override
    public Series value() {
        return series().value();
    }

    @Override
    public int hashCode() {
        return id;
    }

    @Override
    public String toString() {
        return name;
    }

    public StreamStatusCode status() {
        return status;
    }

    public void status(StreamStatusCode next) {
        status = next;
        beginsLate |= next == StreamStatusCode.NOT_BEGUN;
    }

    /** Whether its first date is after the run's. */
    public boolean beginsLate() {
        return beginsLate;
    }

    public int id() {
        return id;
    }

    void define(StreamSeries defined) {
        series = defined;
    }

    void tradeAs(InstrumentView view) {
        instrument = view;
    }
}

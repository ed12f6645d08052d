package io.reprise.core.internal.dispatch;

import io.reprise.api.Series;
import io.reprise.codecs.PlotDefinedEncoder;
import io.reprise.codecs.PlotEncoder;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.spi.event.EventWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Values that the strategy wants drawn. A name is journaled once, and each value refers to it by number. */
public final class PlotRecorder {
    private static final int MAX_PLOTS = 10_000;
    private static final int MAX_NAME_LENGTH = 200;

    /** By stream, from -1. */
    private final List<Map<String, Integer>> ids = new ArrayList<>();

    private final PlotEncoder plot = new PlotEncoder();
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private Followed[] followed = {};
    private int count;

    private record Followed(int id, Series series) {}

    PlotRecorder(Outbox outbox, Lifecycle lifecycle) {
        this.outbox = outbox;
        this.lifecycle = lifecycle;
    }

    public void plot(int stream, String name, double value) {
        emit(idOf(stream, name), value);
    }

    public void follow(String name, Series series) {
        if (lifecycle.stage() != Lifecycle.Stage.PREPARING) {
            throw new IllegalStateException("plot(name, series) belongs in onPrepare; here, plot series.now()");
        }
        final Followed added = new Followed(idOf(SeriesGraph.streamOf(series), name), series);
        followed = Arrays.copyOf(followed, followed.length + 1);
        followed[followed.length - 1] = added;
    }

    public void onInterval() {
        for (Followed next : followed) {
            if (next.series.isReady()) {
                emit(next.id, next.series.now());
            }
        }
    }

    private void emit(int id, double value) {
        outbox.note(outbox.writer.begin(plot).plot(id).value(value));
    }

    private int idOf(int stream, String name) {
        while (ids.size() <= stream + 1) {
            ids.add(new HashMap<>());
        }
        final Integer known = ids.get(stream + 1).get(name);
        if (known != null) {
            return known;
        }
        if (count == MAX_PLOTS || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("a run may plot " + MAX_PLOTS + " names of up to " + MAX_NAME_LENGTH
                    + " characters; use log for anything else");
        }
        ids.get(stream + 1).put(name, count);
        outbox.note(outbox.writer.begin(new PlotDefinedEncoder(), EventWriter.room(name)).plot(count).stream(stream)
                .name(name));
        return count++;
    }
}

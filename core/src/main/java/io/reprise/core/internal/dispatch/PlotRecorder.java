package io.reprise.core.internal.dispatch;

import io.reprise.api.Series;
import io.reprise.codecs.PlotDefinedEncoder;
import io.reprise.codecs.PlotEncoder;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.spi.event.EventWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Values that the strategy wants drawn. A name is journaled once, and each value refers to it by number. */
public final class PlotRecorder {
    private static final int MAX_PLOTS = 10_000;
    private static final int MAX_NAME_LENGTH = 200;

    /** By stream, from -1. */
    private final List<Map<String, Integer>> ids = new ArrayList<>();

    /** By id. They are state, so that a replay from a snapshot can show them. */
    private final List<Latest> latest = new ArrayList<>();

    private final PlotEncoder plot = new PlotEncoder();
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private Followed[] followed = {};

    private record Followed(int id, Series series) {}

    private static final class Latest {
        final int stream;
        final String name;
        double value = Double.NaN;

        Latest(int stream, String name) {
            this.stream = stream;
            this.name = name;
        }
    }

    PlotRecorder(Outbox outbox, Lifecycle lifecycle) {
        this.outbox = outbox;
        this.lifecycle = lifecycle;
    }

    public void plot(int stream, String name, double value) {
        if (!outbox.validating) {
            emit(idOf(stream, name), value);
        }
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

    /** Each plot's latest value by its name: for one stream and those that have none, or with -1 for all. */
    public Map<String, Double> latest(int stream, IntFunction<String> streamNames) {
        final Map<String, Double> values = new LinkedHashMap<>();
        for (Latest each : latest) {
            if (each.stream < 0) {
                values.put(each.name, each.value);
            } else if (stream < 0 || stream == each.stream) {
                values.put(streamNames.apply(each.stream) + '.' + each.name, each.value);
            }
        }
        return values;
    }

    private void emit(int id, double value) {
        latest.get(id).value = value;
        outbox.note(outbox.writer().begin(plot).plot(id).value(value));
    }

    private int idOf(int stream, String name) {
        while (ids.size() <= stream + 1) {
            ids.add(new HashMap<>());
        }
        final Integer known = ids.get(stream + 1).get(name);
        if (known != null) {
            return known;
        }
        final int id = latest.size();
        if (id == MAX_PLOTS || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("a run may plot " + MAX_PLOTS + " names of up to " + MAX_NAME_LENGTH
                    + " characters; use log for anything else");
        }
        ids.get(stream + 1).put(name, id);
        latest.add(new Latest(stream, name));
        outbox.note(outbox.writer().begin(new PlotDefinedEncoder(), EventWriter.room(name)).plot(id).stream(stream)
                .name(name));
        return id;
    }
}

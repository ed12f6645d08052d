package io.reprise.replay.internal.inspect;

import io.reprise.codecs.PlotDecoder;
import io.reprise.codecs.PlotDefinedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import java.util.ArrayList;
import java.util.List;

/** Receives a replay's decisions and notes. It keeps each plot's latest value, and forwards the rest only on request. */
public final class OutputWatcher implements EventLog {
    final List<Plot> plots = new ArrayList<>();
    private final PlotDecoder plot = new PlotDecoder();
    private EventLog listener = EventLog.NONE;

    /** A name that the strategy plots, with the stream that it is drawn with, or -1. */
    static final class Plot {
        final int stream;
        final String name;
        double value = Double.NaN;

        private Plot(PlotDefinedDecoder defined) {
            stream = defined.stream();
            name = defined.name();
        }
    }

    @Override
    public void append(Event event) {
        if (event.type() == PlotDecoder.TEMPLATE_ID) {
            plots.get(event.as(plot).plot()).value = plot.value();
        } else if (event.type() == PlotDefinedDecoder.TEMPLATE_ID) {
            plots.add(new Plot(event.as(new PlotDefinedDecoder())));
        }
        listener.append(event);
    }

    /** Runs some steps of the replay, and forwards their outputs. */
    public void during(EventLog outputs, Runnable steps) {
        listener = outputs;
        try {
            steps.run();
        } finally {
            listener = EventLog.NONE;
        }
    }
}

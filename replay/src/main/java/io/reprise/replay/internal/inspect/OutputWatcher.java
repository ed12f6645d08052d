package io.reprise.replay.internal.inspect;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;

/** Receives a replay's decisions and notes, and forwards them only on request. */
public final class OutputWatcher implements EventLog {
    private EventLog listener = EventLog.NONE;

    @Override
    public void append(Event event) {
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

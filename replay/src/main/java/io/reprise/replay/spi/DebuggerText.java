package io.reprise.replay.spi;

import io.reprise.api.Json;
import io.reprise.replay.internal.text.ReplayText;
import io.reprise.replay.internal.text.TextRows;

/** Formats what a {@code Debugger} returns, for the command line's prompt. */
public final class DebuggerText {
    private DebuggerText() {}

    public static String state(Json state) {
        return ReplayText.state(state);
    }

    /** One line. A record that the replay made has no sequence number, and is indented under its input. */
    public static String record(Json record) {
        return record.has("seq") ? TextRows.record(record) : "    " + TextRows.brief(record);
    }
}

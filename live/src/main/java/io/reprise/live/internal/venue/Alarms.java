package io.reprise.live.internal.venue;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.concurrent.EpochNanoClock;

/** What is wrong now, and needs the operator. Raising one is also a warning in the journal. */
public final class Alarms {
    /** The name of each is what {@code status} shows, and what the strategy's {@code onError} hears. */
    public enum Kind {
        DISCONNECTED("disconnected"),
        STALE_DATA("staleData"),
        POSITIONS_DIFFER("positionsDiffer"),
        UNANSWERED("unanswered"),
        VENUE_HALT("venueHalt");

        final String text;

        Kind(String text) {
            this.text = text;
        }
    }

    private record Key(Kind kind, int venue, String subject) {}

    private record Alarm(String text, long since) {}

    private final Map<Key, Alarm> raised = new LinkedHashMap<>();
    private final RunState run;
    private final EpochNanoClock wall;
    private long changes;

    public Alarms(RunState run, EpochNanoClock wall) {
        this.run = run;
        this.wall = wall;
    }

    /** Tells the operator and the strategy, unless the alarm already stands with this text. */
    void raise(Kind kind, int venue, String subject, String text) {
        if (show(kind, venue, subject, text)) {
            announce(kind.text, text);
        }
    }

    /** Only lists it in the status, and says whether that changed. */
    boolean show(Kind kind, int venue, String subject, String text) {
        final Key key = new Key(kind, venue, subject);
        final Alarm before = raised.get(key);
        if (before != null && before.text.equals(text)) {
            return false;
        }
        raised.put(key, new Alarm(text, before == null ? wall.nanoTime() : before.since));
        changes++;
        return true;
    }

    /** A warning that the strategy hears too, of something that does not last. */
    void announce(String kind, String text) {
        run.sequencer().warn(text);
        run.input(LiveMessages.error(kind, text));
    }

    void clear(Kind kind, int venue, String subject) {
        if (!raised.isEmpty() && raised.remove(new Key(kind, venue, subject)) != null) {
            changes++;
        }
    }

    void clearAll(Kind kind, int venue) {
        if (raised.keySet().removeIf(key -> key.kind == kind && key.venue == venue)) {
            changes++;
        }
    }

    /** Rises whenever the list changes. */
    long changes() {
        return changes;
    }

    /** The oldest first. */
    List<Json> toJson(int limit) {
        return raised.entrySet().stream()
                .limit(limit)
                .map(alarm -> Json.of(new TreeMap<>(Map.of(
                        "kind", alarm.getKey().kind.text,
                        "text", alarm.getValue().text,
                        "time", Times.format(alarm.getValue().since)))))
                .toList();
    }
}

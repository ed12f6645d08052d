package io.reprise.data.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Several sources merged by time. Streams with one symbol become one stream. */
public final class MergedSource implements Source {
    private final List<Source> parts;
    private final List<StreamInfo> streams;
    private final int[][] streamIds;
    private final boolean ranked;

    /**
     * @param order the symbols, in the order in which to number them
     * @param ranked whether the records of one instant go by {@link InstantOrder}, and not only by the order of the parts
     */
    public MergedSource(List<Source> parts, List<String> order, boolean ranked) {
        this.ranked = ranked;
        this.parts = List.copyOf(parts);
        final Map<String, Integer> ids = new HashMap<>();
        final Map<Integer, StreamInfo> byId = new TreeMap<>();
        order.forEach(symbol -> ids.putIfAbsent(symbol, ids.size()));
        streamIds = new int[parts.size()][];
        for (int i = 0; i < streamIds.length; i++) {
            final List<StreamInfo> own = parts.get(i).streams();
            streamIds[i] = new int[own.size()];
            for (int j = 0; j < own.size(); j++) {
                streamIds[i][j] = requireNonNull(ids.get(own.get(j).symbol()));
                byId.merge(streamIds[i][j], own.get(j), MergedSource::unite);
            }
        }
        streams = List.copyOf(byId.values());
    }

    public List<Source> parts() {
        return parts;
    }

    @Override
    public List<StreamInfo> streams() {
        return streams;
    }

    @Override
    public Cursor open(long from) {
        return parts.isEmpty() ? () -> null : merge(from);
    }

    MergeCursor merge(long from) {
        return new MergeCursor(parts, streamIds, ranked, from);
    }

    /** The id that a part's stream has in the merge. */
    int streamId(int part, int stream) {
        return streamIds[part][stream];
    }

    private static StreamInfo unite(StreamInfo a, StreamInfo b) {
        final String both = a.origin() + " and " + b.origin() + " both have the symbol " + a.symbol();
        final String remedy = "; give one another symbol, as in --data NAME=FILE";
        for (Content content : a.contents()) {
            if (b.has(content)) {
                throw new BadInputException(both + " and hold " + content.name().toLowerCase(Locale.ROOT) + remedy
                        + ", or put pieces of one series in a folder and give that as --data NAME=FOLDER");
            }
        }
        if (a.tradable() != b.tradable() || a.has(Content.ROWS) || b.has(Content.ROWS)) {
            throw new BadInputException(both + ", but a series that cannot be traded must stand alone" + remedy);
        }
        final Set<Content> contents = EnumSet.noneOf(Content.class);
        contents.addAll(a.contents());
        contents.addAll(b.contents());
        final boolean second =
                b.has(Content.BARS) || (!a.has(Content.BARS) && a.zone().equals(ZoneOffset.UTC));
        return new StreamInfo(
                a.symbol(),
                a.tradable(),
                contents,
                Math.max(a.interval(), b.interval()),
                (second ? b : a).zone(),
                List.of(),
                a.origin() + ", " + b.origin());
    }
}

package io.reprise.data.internal;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes data by reading it all. */
public final class Inspection {
    private long rows;
    private long first = Times.NEVER;
    private long last = Times.DAWN;

    private Inspection() {}

    /** @param notes fills as the data is read */
    public static Json of(Reading reading, List<String> notes) {
        final List<StreamInfo> streams = reading.source().streams();
        final Inspection whole = new Inspection();
        final List<Inspection> each =
                streams.stream().map(stream -> new Inspection()).toList();
        try (Cursor records = reading.source().open(Times.DAWN)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                whole.add(event.time());
                each.get(event.stream()).add(event.time());
            }
        }
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("layout", reading.layout());
        json.putAll(describe(streams, whole.rows, whole.first, whole.last));
        json.put(
                "symbols",
                IntStream.range(0, streams.size())
                        .mapToObj(i -> describe(streams.get(i), each.get(i).rows, each.get(i).first, each.get(i).last))
                        .toList());
        json.put("notes", notes);
        return Json.of(json);
    }

    public static Json describe(StreamInfo stream, long rows, long first, long last) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("symbol", stream.symbol());
        json.putAll(describe(List.of(stream), rows, first, last));
        json.put("columns", stream.columns());
        return Json.of(json);
    }

    public static String kindOf(List<StreamInfo> streams) {
        return streams.stream()
                .flatMap(stream -> stream.contents().stream())
                .distinct()
                .sorted()
                .map(content -> content == StreamInfo.Content.ROWS
                        ? "series"
                        : content.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining("+"));
    }

    private static Map<String, @Nullable Object> describe(List<StreamInfo> streams, long rows, long first, long last) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("kind", kindOf(streams));
        json.put("rows", rows);
        json.put("first", rows == 0 ? null : Times.format(first));
        json.put("last", rows == 0 ? null : Times.format(last));
        json.put("interval", distinct(streams, s -> s.interval() == 0 ? "" : Intervals.format(s.interval())));
        json.put(
                "zone",
                distinct(
                        streams,
                        s -> s.zone().equals(ZoneOffset.UTC) ? "UTC" : s.zone().getId()));
        return json;
    }

    private static @Nullable String distinct(List<StreamInfo> streams, Function<StreamInfo, String> property) {
        final String all = streams.stream()
                .map(property)
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        return all.isEmpty() ? null : all;
    }

    private void add(long time) {
        rows++;
        first = Math.min(first, time);
        last = time;
    }
}

package io.reprise.data.internal;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Describes data for people: its kind, its bars' length and its span of time. */
public final class DataSummary {
    private static final String[] UNIT_NAMES = {"d", "h", "m", "s", "ms", "us", "ns"};
    private static final long[] UNITS = {
        Times.DAY, 3_600 * Times.SECOND, 60 * Times.SECOND, Times.SECOND, 1_000_000, 1_000, 1
    };

    private DataSummary() {}

    /** Reads all the data, during which {@code notes} grows. */
    static Json of(Source source, String layout, List<String> notes) {
        final List<StreamInfo> streams = source.streams();
        final LongSummaryStatistics all = new LongSummaryStatistics();
        final LongSummaryStatistics[] times = new LongSummaryStatistics[streams.size()];
        Arrays.setAll(times, id -> new LongSummaryStatistics());
        try (Cursor records = source.open(Times.EARLIEST)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                times[event.stream()].accept(event.time());
            }
        }
        final List<Json> symbols = new ArrayList<>();
        for (int id = 0; id < times.length; id++) {
            symbols.add(describe(streams.get(id), times[id].getCount(), times[id].getMin(), times[id].getMax()));
            all.combine(times[id]);
        }
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("layout", layout);
        json.putAll(describe(streams, all.getCount(), all.getMin(), all.getMax()));
        json.put("symbols", symbols);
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
                .map(kind ->
                        kind == StreamInfo.Content.ROWS ? "series" : kind.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining("+"));
    }

    public static String intervalOf(long nanos) {
        int unit = 0;
        while (nanos % UNITS[unit] != 0) {
            unit++;
        }
        return nanos / UNITS[unit] + UNIT_NAMES[unit];
    }

    private static Map<String, @Nullable Object> describe(List<StreamInfo> streams, long rows, long first, long last) {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("kind", kindOf(streams));
        json.put("rows", rows);
        json.put("first", rows == 0 ? null : Times.format(first));
        json.put("last", rows == 0 ? null : Times.format(last));
        json.put("interval", distinct(streams, s -> s.interval() == 0 ? "" : intervalOf(s.interval())));
        json.put("zone", distinct(streams, s -> nameOf(s.zone())));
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

    private static String nameOf(ZoneId zone) {
        return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
    }
}

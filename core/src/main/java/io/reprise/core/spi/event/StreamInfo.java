package io.reprise.core.spi.event;

import io.reprise.api.Json;
import io.reprise.codecs.Bool;
import io.reprise.codecs.ContentsDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.StreamDefinedEncoder;
import io.reprise.core.spi.time.Times;
import java.time.ZoneId;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The definition of an instrument or, if it is not tradable, of a stream.
 *
 * @param interval the nominal length of a bar or row in nanoseconds, or 0: {@link Times#DAY} or more for daily and longer
 * @param zone the zone of the data's own dates
 * @param columns the names of a row's cells
 * @param origin where the data is from, for people: a file's name, a table's, or a platform's
 */
public record StreamInfo(
        String symbol,
        boolean tradable,
        Set<Content> contents,
        long interval,
        ZoneId zone,
        List<String> columns,
        String origin) {
    /** A kind of record that a stream carries. */
    public enum Content {
        BARS,
        QUOTES,
        TRADES,
        DEPTH,
        ROWS
    }

    public StreamInfo {
        contents = Collections.unmodifiableSet(
                contents.isEmpty() ? EnumSet.noneOf(Content.class) : EnumSet.copyOf(contents));
        columns = List.copyOf(columns);
    }

    public static StreamInfo decode(Event event) {
        final StreamDefinedDecoder in = event.as(new StreamDefinedDecoder());
        final Set<Content> contents = EnumSet.allOf(Content.class);
        final ContentsDecoder flags = in.contents();
        contents.removeIf(content -> !switch (content) {
            case BARS -> flags.bars();
            case QUOTES -> flags.quotes();
            case TRADES -> flags.trades();
            case DEPTH -> flags.depth();
            case ROWS -> flags.rows();
        });
        final String symbol = in.symbol();
        final ZoneId zone = ZoneId.of(in.zone());
        final List<String> columns = Json.parse(in.columnsJson()).elements().stream()
                .map(Json::asText)
                .toList();
        return new StreamInfo(symbol, in.tradable() == Bool.TRUE, contents, in.interval(), zone, columns, in.origin());
    }

    public Event encode(int stream, long time) {
        final EventWriter writer = new EventWriter();
        final String names = Json.of(columns).toString();
        final StreamDefinedEncoder out =
                writer.begin(new StreamDefinedEncoder(), EventWriter.room(symbol, zone.getId(), names, origin));
        out.stream(stream).tradable(EnumCodes.of(tradable)).interval(interval);
        out.contents()
                .bars(has(Content.BARS))
                .quotes(has(Content.QUOTES))
                .trades(has(Content.TRADES))
                .depth(has(Content.DEPTH))
                .rows(has(Content.ROWS));
        return writer.finish(
                out.symbol(symbol).zone(zone.getId()).columnsJson(names).origin(origin), time);
    }

    /** The same stream under another symbol. */
    public StreamInfo named(String other) {
        return new StreamInfo(other, tradable, contents, interval, zone, columns, origin);
    }

    public StreamInfo withTradable(boolean canTrade) {
        return new StreamInfo(symbol, canTrade, contents, interval, zone, columns, origin);
    }

    public boolean has(Content content) {
        return contents.contains(content);
    }

    /** Whether each bar or row is a day or longer. */
    public boolean isDaily() {
        return interval >= Times.DAY;
    }
}

package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.codecs.AccountSharingDecoder;
import io.reprise.codecs.AccountSharingEncoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.OrderAdoptedDecoder;
import io.reprise.codecs.OrderAdoptedEncoder;
import io.reprise.codecs.StreamRoutedDecoder;
import io.reprise.codecs.StreamRoutedEncoder;
import io.reprise.codecs.TextCheckpointDecoder;
import io.reprise.codecs.VenueDefinedDecoder;
import io.reprise.codecs.VenueDefinedEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.feed.OpenOrdersJson;
import io.reprise.live.internal.venue.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.collections.Int2ObjectHashMap;

/** What a run's journal says of its platforms. One that says nothing has one platform, with no name. */
public final class RunVenues {
    private static final int MAX_TEXT_CHECKPOINTS = 100_000;

    /** These two come from the opening records, which a restore reads again. */
    private final transient List<Definition> definitions = new ArrayList<>();

    private final transient Int2ObjectHashMap<Route> routes = new Int2ObjectHashMap<>();

    /** By platform. */
    private final Map<Integer, Boolean> shared = new TreeMap<>();

    private final Map<Integer, Map<String, String>> texts = new TreeMap<>();

    /** By platform and the run's id for it: an earlier run's order, as JSON. */
    private final Map<Integer, Map<Long, String>> adopted = new TreeMap<>();

    private record Definition(String name, long features, boolean dataOnly) {}

    public static Event sharing(int venue, boolean isShared) {
        return EventWriter.encode(
                new AccountSharingEncoder(), out -> out.venue(venue).shared(EnumCodes.of(isShared)));
    }

    static Event definition(int venue, String name, long features, boolean dataOnly) {
        return EventWriter.encode(
                new VenueDefinedEncoder(),
                out -> out.venue(venue)
                        .features(features)
                        .dataOnly(EnumCodes.of(dataOnly))
                        .name(name),
                name);
    }

    static Event adoption(int venue, long order, OpenOrder earlier) {
        final String json = OpenOrdersJson.of(earlier).toString();
        return EventWriter.encode(
                new OrderAdoptedEncoder(), out -> out.order(order).venue(venue).openOrderJson(json), json);
    }

    Event routed(int stream, Route route) {
        final List<String> names = names();
        return EventWriter.encode(
                new StreamRoutedEncoder(),
                out -> out.stream(stream)
                        .dataVenue(names.indexOf(route.dataVenue()))
                        .orderVenue(names.indexOf(route.orderVenue()))
                        .dataSymbol(route.dataSymbol())
                        .orderSymbol(route.orderSymbol()),
                route.dataSymbol(),
                route.orderSymbol());
    }

    /** @throws BadInputException if the platform would have too many */
    public Event textCheckpoint(int venue, String key, String value) {
        final Map<String, String> held = texts.getOrDefault(venue, Map.of());
        if (held.size() >= MAX_TEXT_CHECKPOINTS && !value.isEmpty() && !held.containsKey(key)) {
            throw new BadInputException("the platform keeps more than " + MAX_TEXT_CHECKPOINTS
                    + " text checkpoints; have it remove those that it no longer needs");
        }
        return LiveMessages.textCheckpoint(venue, key, value);
    }

    public List<String> names() {
        return definitions.isEmpty()
                ? List.of("")
                : definitions.stream().map(Definition::name).toList();
    }

    boolean isDataOnly(int venue) {
        return venue < definitions.size() && definitions.get(venue).dataOnly;
    }

    public Route routeOf(int stream, String symbol) {
        final Route route = routes.get(stream);
        return route != null ? route : Route.at(symbol, names().get(0), symbol);
    }

    /** The kinds of order that a stream's venue works itself; none for a run with one, whose header has them. */
    long featuresOf(int stream) {
        final Route route = definitions.size() > 1 ? routes.get(stream) : null;
        for (int i = 0; route != null && i < definitions.size(); i++) {
            if (definitions.get(i).name.equals(route.orderVenue())) {
                return definitions.get(i).features;
            }
        }
        return 0;
    }

    public boolean isShared(int venue) {
        return shared.getOrDefault(venue, false);
    }

    public boolean hasSaidSharing(int venue) {
        return shared.containsKey(venue);
    }

    public Map<String, String> textCheckpoints(int venue) {
        return Map.copyOf(texts.getOrDefault(venue, Map.of()));
    }

    public Map<Long, OpenOrder> adopted(int venue) {
        final Map<Long, OpenOrder> orders = new TreeMap<>();
        adopted.getOrDefault(venue, Map.of())
                .forEach((id, json) -> orders.put(id, OpenOrdersJson.read(Json.parse(json))));
        return orders;
    }

    /** The notes that give a successor, which has the same platforms, what they have left here. */
    List<Event> handOver() {
        final List<Event> notes = new ArrayList<>();
        shared.forEach((venue, isShared) -> notes.add(sharing(venue, isShared)));
        texts.forEach((venue, held) ->
                held.forEach((key, value) -> notes.add(LiveMessages.textCheckpoint(venue, key, value))));
        adopted.keySet().forEach(venue -> adopted(venue).forEach((id, order) -> notes.add(adoption(venue, id, order))));
        return notes;
    }

    /** @param streams those that have been defined so far */
    void follow(Event note, List<StreamInfo> streams) {
        switch (note.type()) {
            case VenueDefinedDecoder.TEMPLATE_ID -> {
                final VenueDefinedDecoder in = note.as(new VenueDefinedDecoder());
                definitions.add(new Definition(in.name(), in.features(), in.dataOnly() == Bool.TRUE));
            }
            case StreamRoutedDecoder.TEMPLATE_ID -> {
                final StreamRoutedDecoder in = note.as(new StreamRoutedDecoder());
                routes.put(
                        in.stream(),
                        new Route(
                                streams.get(in.stream()).symbol(),
                                definitions.get(in.dataVenue()).name,
                                in.dataSymbol(),
                                definitions.get(in.orderVenue()).name,
                                in.orderSymbol()));
            }
            case AccountSharingDecoder.TEMPLATE_ID -> {
                final AccountSharingDecoder in = note.as(new AccountSharingDecoder());
                shared.put(in.venue(), in.shared() == Bool.TRUE);
            }
            case TextCheckpointDecoder.TEMPLATE_ID -> {
                final TextCheckpointDecoder in = note.as(new TextCheckpointDecoder());
                final Map<String, String> held = texts.computeIfAbsent(in.venue(), venue -> new TreeMap<>());
                final String key = in.key();
                held.put(key, in.value());
                held.remove(key, "");
            }
            case OrderAdoptedDecoder.TEMPLATE_ID -> {
                final OrderAdoptedDecoder in = note.as(new OrderAdoptedDecoder());
                adopted.computeIfAbsent(in.venue(), venue -> new TreeMap<>()).put(in.order(), in.openOrderJson());
            }
            default -> {}
        }
    }
}

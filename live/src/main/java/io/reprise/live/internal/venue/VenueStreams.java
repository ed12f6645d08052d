package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.live.Listing;
import io.reprise.live.Subscription;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The streams that a run has at one platform, which numbers them from 0 and may have its own symbols for them. */
final class VenueStreams {
    private final RunState run;
    private final String venue;

    /** By the platform's number: the run's. */
    private final int[] toRun;

    /** By the run's number: the platform's, or -1. */
    private final int[] toPlatform;

    /** By the platform's number. */
    private final String[] symbols;

    private final boolean[] givesData;
    private final List<Position> traded = new ArrayList<>();

    VenueStreams(RunState run, int index) {
        this.run = run;
        venue = run.venues.names().get(index);
        final List<Route> routes = run.routes();
        toRun = IntStream.range(0, routes.size())
                .filter(stream -> routes.get(stream).symbolAt(venue) != null)
                .toArray();
        toPlatform = new int[routes.size()];
        Arrays.fill(toPlatform, -1);
        symbols = new String[toRun.length];
        givesData = new boolean[toRun.length];
        for (int own = 0; own < toRun.length; own++) {
            final Route route = routes.get(toRun[own]);
            toPlatform[toRun[own]] = own;
            symbols[own] = requireNonNull(route.symbolAt(venue));
            givesData[own] = route.dataVenue().equals(venue);
            if (route.orderVenue().equals(venue)
                    && run.streams().get(toRun[own]).tradable()) {
                traded.add(run.processor().ledger().account().position(toRun[own]));
            }
        }
    }

    int count() {
        return toRun.length;
    }

    int toRun(int own) {
        return toRun[own];
    }

    int toPlatform(int stream) {
        return toPlatform[stream];
    }

    /** Whether the run takes this stream's data from here, and does not only send orders. */
    boolean givesData(int own) {
        return givesData[own];
    }

    boolean givesAnyData() {
        return IntStream.range(0, count()).anyMatch(this::givesData);
    }

    /** The platform's symbol for one of the run's streams. */
    String symbolOf(int stream) {
        return symbols[toPlatform[stream]];
    }

    List<String> symbols() {
        return List.of(symbols);
    }

    /** The positions of the instruments whose orders go here. */
    List<Position> traded() {
        return traded;
    }

    boolean isTraded(Position position) {
        return run.venues
                .routeOf(position.stream(), position.terms().symbol())
                .orderVenue()
                .equals(venue);
    }

    /** The orders that are working here, or may be. */
    List<OrderState> activeOrders() {
        final List<OrderState> active = new ArrayList<>();
        for (Position position : traded) {
            for (OrderState order = position.oldestOrder(); order != null; order = order.next()) {
                if (!run.worked.isHeld(order.id())) {
                    active.add(order);
                }
            }
        }
        active.sort(Comparator.comparingLong(OrderState::id));
        return active;
    }

    /** What the run has of each stream, under the platform's symbol. One that only takes orders here is as offered. */
    List<StreamInfo> infos(Map<String, StreamInfo> offered) {
        return IntStream.range(0, count())
                .mapToObj(own -> givesData[own] || !offered.containsKey(symbols[own])
                        ? run.streams().get(toRun[own]).named(symbols[own])
                        : offered.get(symbols[own]))
                .toList();
    }

    /** What the run takes data for. */
    List<Listing> listings() {
        final List<StreamInfo> infos = infos(Map.of());
        return IntStream.range(0, count())
                .filter(this::givesData)
                .mapToObj(own -> LiveMessages.listingOf(infos.get(own)))
                .toList();
    }

    /** No history is asked for of a stream whose data comes from elsewhere. */
    List<Subscription> subscriptions(long now) {
        return IntStream.range(0, count())
                .mapToObj(own -> new Subscription(own, symbols[own], givesData[own] ? run.latestOf(toRun[own]) : now))
                .toList();
    }
}

package io.reprise.live.internal.venue;

import io.reprise.api.Json;
import io.reprise.api.TradingStatus;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.OpenOrdersJson;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The part of a run's status that is about its venues. */
final class VenueStatus {
    private VenueStatus() {}

    /** @param limit the most entries of each list */
    static Json of(RunState run, Venues venues, long reconciliations, int limit) {
        final List<VenueSession> trading =
                venues.stream().filter(session -> !session.link.isDataOnly()).toList();
        final Map<String, Object> status = new LinkedHashMap<>();
        status.put("alarms", venues.alarms.toJson(limit));
        status.put("notTrading", notTrading(run, limit));
        status.put(
                "positionsCompared",
                !trading.isEmpty() && trading.stream().allMatch(session -> session.reconciler.comparesPositions()));
        status.put("reconciliations", reconciliations);
        status.put(
                "differences",
                trading.stream()
                        .flatMap(session ->
                                session.reconciler.differences.standing().map(session.link::label))
                        .limit(limit)
                        .toList());
        status.put(
                "foreignOrderCount",
                trading.stream()
                        .mapToInt(session -> session.reconciler.orders.foreign().size())
                        .sum());
        status.put(
                "foreignOrders",
                trading.stream()
                        .flatMap(session -> session.reconciler.orders.foreign().stream()
                                .map(order -> describe(order, session, venues)))
                        .limit(limit)
                        .toList());
        if (venues.count() > 1) {
            status.put("venues", venues.stream().map(VenueStatus::describe).toList());
        }
        return Json.of(status);
    }

    /** The instruments that have a reason of their own. What holds for the whole run is its state. */
    private static Map<String, String> notTrading(RunState run, int limit) {
        final Map<String, String> reasons = new LinkedHashMap<>();
        for (int stream = 0; stream < run.streams().size() && reasons.size() < limit; stream++) {
            final TradingStatus own = run.processor().ownStatus(stream);
            if (own != TradingStatus.TRADING) {
                reasons.put(
                        run.streams().get(stream).symbol(),
                        own.name().toLowerCase(Locale.ROOT).replace('_', ' '));
            }
        }
        return reasons;
    }

    private static Map<String, Json> describe(OpenOrder order, VenueSession session, Venues venues) {
        final Json json = OpenOrdersJson.of(order);
        final Map<String, Json> fields = new LinkedHashMap<>();
        json.keys().forEach(key -> fields.put(key, json.get(key)));
        if (venues.count() > 1) {
            fields.put("venue", Json.of(session.link.name()));
        }
        return fields;
    }

    private static Map<String, Object> describe(VenueSession session) {
        final Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", session.link.name());
        fields.put(
                "state",
                session.link.hasFailed() ? "failed" : session.connection().text());
        fields.put("dataOnly", session.link.isDataOnly());
        fields.put("positionsCompared", !session.link.isDataOnly() && session.reconciler.comparesPositions());
        return fields;
    }
}

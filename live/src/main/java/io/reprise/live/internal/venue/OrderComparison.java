package io.reprise.live.internal.venue;

import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.engine.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Compares a venue's list of open orders with the run's. */
final class OrderComparison {
    private final RunState run;
    private final VenueStreams streams;
    private final FilledTotals totals;
    private final OrderStore orders;

    /** The run's own orders that the operator has accepted as working on. They stop nothing, but are still cancelled. */
    private final Set<Long> disowned = new HashSet<>();

    /** What had filled of each order that the venue had acknowledged when it was asked. Only these must be in its answer. */
    private final Map<Long, Long> expected = new TreeMap<>();

    /** The orders of the latest list that have finished here. A list may lag, so one sighting proves nothing. */
    private Set<Long> sighted = Set.of();

    private List<Long> missing = List.of();
    private Map<Long, OpenOrder> unwanted = Map.of();
    private List<OpenOrder> foreign = List.of();

    OrderComparison(RunState run, VenueStreams streams, FilledTotals totals) {
        this.run = run;
        this.streams = streams;
        this.totals = totals;
        orders = run.processor().ledger().orders();
    }

    /** The open orders that are not the run's. They are never touched. */
    List<OpenOrder> foreign() {
        return foreign;
    }

    /** Whether the latest list had an order that has finished here, and that only another list can show to be working. */
    boolean hasDoubt() {
        return sighted.stream().anyMatch(id -> !unwanted.containsKey(id) && !disowned.contains(id));
    }

    void onAsked() {
        expected.clear();
        streams.activeOrders().stream()
                .filter(OrderState::isAccepted)
                .forEach(order -> expected.put(order.id(), order.filled()));
    }

    /** @param ended the orders that a venue which cannot list them has shown to be no longer working */
    void onNoList(List<Long> ended) {
        missing = ended;
        sighted = Set.of();
        unwanted = Map.of();
    }

    /**
     * @param cancel takes each order that has finished here, and that the venue has listed twice running
     * @return the orders to inquire about
     */
    List<OrderState> compare(List<OpenOrder> listed, Consumer<OrderState> cancel) {
        final Map<Long, OpenOrder> own = new TreeMap<>();
        final Map<Long, OpenOrder> finishedHere = new TreeMap<>();
        final List<OpenOrder> others = new ArrayList<>();
        for (OpenOrder open : listed) {
            if (open.run().equals(run.id())) {
                BehindCheck.require(run, open.order(), 0);
                own.put(open.order(), open);
            }
            if (!open.run().equals(run.id()) || disowned.contains(open.order())) {
                others.add(open);
            }
        }
        final List<OrderState> doubtful = new ArrayList<>();
        own.forEach((id, open) -> {
            final OrderState order = orders.find(id);
            if (order == null || !order.isActive()) {
                finishedHere.put(id, open);
                if (order != null && sighted.contains(id) && run.requests.has(id)) {
                    cancel.accept(order);
                }
            } else if (!matches(order, open)) {
                doubtful.add(order);
            }
        });
        missing = expected.keySet().stream().filter(id -> !own.containsKey(id)).toList();
        doubtful.addAll(missingOrders());
        final Set<Long> before = sighted;
        sighted = Set.copyOf(finishedHere.keySet());
        finishedHere.keySet().retainAll(before);
        finishedHere.keySet().removeAll(disowned);
        unwanted = finishedHere;
        foreign = others;
        return doubtful;
    }

    /** Gives each difference that still stands, with its instrument. */
    void describe(BiConsumer<Position, String> differences) {
        missingOrders()
                .forEach(order -> differences.accept(
                        order.position(), "order " + order.id() + " is working here and not at the venue"));
        unwanted.forEach((id, open) -> streams.traded().stream()
                .filter(position -> isIn(open, position))
                .forEach(position -> differences.accept(
                        position,
                        "order " + id + " has finished here and is working at the venue"
                                + (orders.find(id) == null ? ", where it must be cancelled by hand" : ""))));
    }

    /** Closes the orders that the venue does not list, and counts those that it will not cancel as another's. */
    void accept(Position position, Consumer<OrderState> close) {
        missingOrders().stream()
                .filter(order -> order.position().equals(position))
                .forEach(close);
        unwanted.forEach((id, open) -> {
            if (isIn(open, position)) {
                disowned.add(id);
            }
        });
    }

    private boolean isIn(OpenOrder open, Position position) {
        return streams.symbolOf(position.stream()).equals(open.symbol());
    }

    private List<OrderState> missingOrders() {
        return missing.stream()
                .map(orders::find)
                .filter(order -> order != null && order.isActive())
                .toList();
    }

    private boolean matches(OrderState order, OpenOrder open) {
        final Precision precision = order.position().terms().precision();
        final long listed = precision.quantity().rounded(open.filled());
        // The list is from some moment since it was asked for.
        final boolean lags = listed < order.filled() && listed >= expected.getOrDefault(order.id(), 0L);
        return (lags || totals.note(order, listed))
                && order.isAccepted()
                && precision.quantity().toDecimal(order.quantity()).compareTo(open.quantity()) == 0
                && (open.limitPrice() == null
                        || precision.price().of(open.limitPrice().doubleValue()) == order.limit());
    }
}

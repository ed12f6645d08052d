package io.reprise.live.internal.engine;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stops that a run has when its suspension begins. It says which will not guard their positions while it is away. */
final class StopOrders {
    private final RunState run;
    private final OrderStore orders;
    private final List<Stop> stops;

    /** A copy, since the ledger reuses the object of an order that has finished. */
    private record Stop(long id, long parent, Position position, Side side) {}

    StopOrders(RunState run) {
        this.run = run;
        orders = run.processor().ledger().orders();
        stops = orders.retained().stream()
                .filter(order -> order.isActive() && isStop(order.type()))
                .map(order -> new Stop(order.id(), order.parent(), order.position(), order.side()))
                .toList();
    }

    /** A line for each position that has lost a stop, and for each entry that may fill with no stop to follow it. */
    List<String> warnings() {
        final List<String> warnings = new ArrayList<>();
        final List<Position> named = new ArrayList<>();
        for (Stop stop : stops) {
            final OrderState order = orders.find(stop.id());
            if (order != null && (isAtVenue(order) || order.status() == OrderStatus.FILLED)) {
                continue;
            }
            final Position position = stop.position();
            final OrderState entry = orders.find(stop.parent());
            if (isArmed(entry) && position.reducible(stop.side()) > guarded(stop)) {
                if (!named.contains(position)) {
                    named.add(position);
                    warnings.add("the position of "
                            + position.terms().precision().quantity().format(position.quantity()) + " "
                            + position.terms().symbol() + " is left without its stop: " + fateOf(stop));
                }
            } else if (entry != null && isAtVenue(entry)) {
                warnings.add("order " + entry.id() + " may open a position in "
                        + position.terms().symbol() + " without its stop: " + fateOf(stop));
            }
        }
        return warnings;
    }

    /** How much of this stop's position the stops at the venue would close. */
    private long guarded(Stop lost) {
        long quantity = 0;
        for (OrderState order = lost.position().oldestOrder(); order != null; order = order.next()) {
            if (isStop(order.type())
                    && order.side() == lost.side()
                    && isAtVenue(order)
                    && isArmed(orders.find(order.parent()))) {
                quantity += order.remaining();
            }
        }
        return quantity;
    }

    private String fateOf(Stop stop) {
        final OrderState order = orders.find(stop.id());
        if (order == null || !order.isActive()) {
            return "order " + stop.id() + " is no longer working";
        }
        return "order " + stop.id()
                + (isWorking(order)
                        ? " is worked by the engine, so the venue does not have it"
                        : " is being cancelled");
    }

    private boolean isAtVenue(OrderState order) {
        return isWorking(order) && !run.worked.isHeld(order.id());
    }

    private static boolean isWorking(OrderState order) {
        return order.isActive() && order.status() != OrderStatus.PENDING_CANCEL;
    }

    /** A bracket's stop guards nothing until its entry has a fill. */
    private static boolean isArmed(@Nullable OrderState entry) {
        return entry == null || entry.filled() > 0;
    }

    private static boolean isStop(OrderType type) {
        return type == OrderType.STOP || type == OrderType.STOP_LIMIT || type == OrderType.TRAILING_STOP;
    }
}

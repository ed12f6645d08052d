package io.reprise.core.internal.dispatch;

import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.codecs.Bool;
import io.reprise.codecs.TakeOverCompletedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a strategy gives its successor, or gets from its predecessor. */
public final class Handover {
    private final List<Order> orders;
    private Json state;

    Handover(Json state, List<Order> orders) {
        this.state = state;
        this.orders = orders;
    }

    /** Takes the record that completes a take-over. A halt is inherited, and the loss limit counts from here. */
    public static void complete(Event completed, StrategyContext context) {
        final TakeOverCompletedDecoder in = completed.as(new TakeOverCompletedDecoder());
        final Json state = Json.parse(in.stateJson());
        context.orderManager.countLossFromNow();
        if (in.halted() == Bool.TRUE) {
            context.orderManager.halt(false);
        }
        final List<Order> orders = context.ledger.orders().retained().stream()
                .filter(OrderState::isActive)
                .map(order -> context.universe.order(order.id()))
                .toList();
        context.dispatcher.call(Handler.TAKE_OVER, new Handover(state, orders));
    }

    public Json state() {
        return state;
    }

    public void state(@Nullable Json given) {
        state = given == null ? Json.of(null) : given;
    }

    public List<Order> orders() {
        return orders;
    }
}

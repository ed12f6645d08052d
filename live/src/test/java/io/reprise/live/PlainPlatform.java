package io.reprise.live;

import io.reprise.api.OrderType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** A venue in this process with no stops of its own. It gives one bar of X at 100, and fills market orders there. */
final class PlainPlatform implements Platform {
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();

    private final boolean catchesUp;
    private Feed feed;
    private double position;

    /** @param catchesUp false to leave the run in its backfill */
    PlainPlatform(boolean catchesUp) {
        this.catchesUp = catchesUp;
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        feed.connected(List.of(Listing.bars("X", Duration.ofMinutes(1))), Set.of());
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        long start = subscriptions.get(0).after();
        feed.bar(0, start, start + MINUTE, 100, 100, 100, 100, 1_000);
        if (catchesUp) {
            feed.caughtUp();
        }
    }

    @Override
    public void send(OrderRequest order) {
        feed.accepted(order.id());
        if (order.type() == OrderType.MARKET) {
            position += order.side().sign() * order.quantity();
            feed.filled(order.id(), "E" + order.id(), 0, order.quantity(), 100, 0);
        }
    }

    @Override
    public void cancel(OrderRequest order) {
        feed.cancelled(order.id());
    }

    @Override
    public void replace(OrderRequest order) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void inquire(OrderRequest order) {
        feed.known(order.id(), 0);
    }

    @Override
    public void requestAccount() {
        feed.account(new Holdings(
                null, List.of(new Holdings.Holding("X", BigDecimal.valueOf(position), BigDecimal.valueOf(100)))));
    }

    @Override
    public void close() {}
}

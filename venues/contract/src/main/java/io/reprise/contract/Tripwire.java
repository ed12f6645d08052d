package io.reprise.contract;

import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands before a platform, counts its calls, and can crash the run on either side of the next request. */
final class Tripwire implements Platform {
    enum Moment {
        NEVER,
        BEFORE_IT_LEAVES,
        AFTER_IT_LEAVES
    }

    static final class Crash extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final AtomicInteger subscriptions = new AtomicInteger();
    private final AtomicInteger orders = new AtomicInteger();
    private final Platform platform;
    private volatile Moment moment = Moment.NEVER;

    Tripwire(Platform platform) {
        this.platform = platform;
    }

    void crash(Moment when) {
        moment = when;
    }

    int subscriptions() {
        return subscriptions.get();
    }

    int orders() {
        return orders.get();
    }

    @Override
    public void start(RunInfo run, Feed feed) {
        platform.start(run, feed);
    }

    @Override
    public void subscribe(List<Subscription> wanted) {
        subscriptions.incrementAndGet();
        platform.subscribe(wanted);
    }

    @Override
    public void send(OrderRequest order) {
        orders.incrementAndGet();
        pass(() -> platform.send(order));
    }

    @Override
    public void cancel(OrderRequest order) {
        pass(() -> platform.cancel(order));
    }

    @Override
    public void replace(OrderRequest order) {
        pass(() -> platform.replace(order));
    }

    @Override
    public void inquire(OrderRequest order) {
        platform.inquire(order);
    }

    @Override
    public void requestAccount() {
        platform.requestAccount();
    }

    @Override
    public void close() {
        platform.close();
    }

    private void pass(Runnable request) {
        if (moment != Moment.BEFORE_IT_LEAVES) {
            request.run();
        }
        if (moment != Moment.NEVER) {
            throw new Crash();
        }
    }
}

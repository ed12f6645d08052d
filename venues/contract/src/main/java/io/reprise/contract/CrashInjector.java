package io.reprise.contract;

import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Wraps a platform, counts its calls, and can crash the run just before or just after the next request is sent. */
final class CrashInjector implements Platform {
    enum CrashPoint {
        NEVER,
        BEFORE_SEND,
        AFTER_SEND
    }

    static final class Crash extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    final AtomicInteger subscriptions = new AtomicInteger();
    final AtomicInteger orders = new AtomicInteger();
    volatile CrashPoint crashPoint = CrashPoint.NEVER;
    private final Platform platform;

    CrashInjector(Platform platform) {
        this.platform = platform;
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
        forward(() -> platform.send(order));
    }

    @Override
    public void cancel(OrderRequest order) {
        forward(() -> platform.cancel(order));
    }

    @Override
    public void replace(OrderRequest order) {
        forward(() -> platform.replace(order));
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

    private void forward(Runnable request) {
        if (crashPoint != CrashPoint.BEFORE_SEND) {
            request.run();
        }
        if (crashPoint != CrashPoint.NEVER) {
            throw new Crash();
        }
    }
}

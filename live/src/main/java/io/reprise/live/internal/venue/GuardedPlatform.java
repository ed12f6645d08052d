package io.reprise.live.internal.venue;

import io.reprise.core.RepriseException;
import io.reprise.live.Feed;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.List;
import java.util.function.BiConsumer;

/** Turns an exception from one of a run's several platforms into that platform's failure, so that the others go on. */
final class GuardedPlatform implements Platform {
    private final Platform platform;
    private final Feed feed;

    GuardedPlatform(Platform platform, Feed feed) {
        this.platform = platform;
        this.feed = feed;
    }

    @Override
    public void prepare(RunDetails run) {
        platform.prepare(run);
    }

    @Override
    public void start(RunInfo run, Feed given) {
        platform.start(run, given);
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        call(Platform::subscribe, subscriptions);
    }

    @Override
    public void send(OrderRequest order) {
        call(Platform::send, order);
    }

    @Override
    public void cancel(OrderRequest order) {
        call(Platform::cancel, order);
    }

    @Override
    public void replace(OrderRequest order) {
        call(Platform::replace, order);
    }

    @Override
    public void inquire(OrderRequest order) {
        call(Platform::inquire, order);
    }

    @Override
    public void requestAccount() {
        call((target, none) -> target.requestAccount(), this);
    }

    @Override
    public boolean requestOpenOrders() {
        try {
            return platform.requestOpenOrders();
        } catch (RuntimeException e) {
            onThrown(e);
            return false;
        }
    }

    @Override
    public boolean adopt(long order, OpenOrder earlier) {
        return platform.adopt(order, earlier);
    }

    @Override
    public void close() {
        platform.close();
    }

    /** The method is given apart from its argument, so that no call allocates a lambda. */
    private <T> void call(BiConsumer<Platform, T> method, T argument) {
        try {
            method.accept(platform, argument);
        } catch (RuntimeException e) {
            onThrown(e);
        }
    }

    private void onThrown(RuntimeException e) {
        if (e instanceof RepriseException known) {
            feed.failedWith(known);
        } else {
            feed.failed("the platform threw " + e);
        }
    }
}

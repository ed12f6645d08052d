package io.reprise.live;

import java.util.List;

/** Stands before a platform, so that a test can crash the run, lose its orders or misstate the account. */
final class FaultInjectingPlatform implements Platform {
    private final Platform platform;
    volatile Feed feed;
    volatile boolean subscribed;
    volatile boolean losesRequests;
    volatile Holdings falseAccount;
    volatile int orders;

    /** The run crashes once it has sent this many orders. */
    volatile int crashAfter = -1;

    FaultInjectingPlatform(Platform platform) {
        this.platform = platform;
    }

    @Override
    public void prepare(RunDetails run) {
        platform.prepare(run);
    }

    @Override
    public boolean requestOpenOrders() {
        return platform.requestOpenOrders();
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        platform.start(run, given);
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        subscribed = true;
        platform.subscribe(subscriptions);
    }

    @Override
    public void send(OrderRequest order) {
        if (!losesRequests) {
            int sent = orders + 1;
            orders = sent;
            platform.send(order);
            if (sent == crashAfter) {
                throw new IllegalStateException("crashed");
            }
        }
    }

    @Override
    public void cancel(OrderRequest order) {
        if (!losesRequests) {
            platform.cancel(order);
        }
    }

    @Override
    public void replace(OrderRequest order) {
        platform.replace(order);
    }

    @Override
    public void inquire(OrderRequest order) {
        platform.inquire(order);
    }

    @Override
    public void requestAccount() {
        Holdings stated = falseAccount;
        if (stated == null) {
            platform.requestAccount();
        } else {
            feed.account(stated);
        }
    }

    @Override
    public void close() {
        platform.close();
    }
}

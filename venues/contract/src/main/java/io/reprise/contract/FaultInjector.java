package io.reprise.contract;

import static java.util.Objects.requireNonNull;

import io.reprise.api.RejectReason;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Wraps a platform, counts its calls, and brings about the faults that make a run call on each of its duties. */
final class FaultInjector implements Platform {
    /** What befalls the next order, cancel or replace. */
    enum Fault {
        NONE,
        CRASH_BEFORE_SEND,
        CRASH_AFTER_SEND,
        /** The platform never hears of it. */
        LOST,
        /** It is a cancel, which is refused in the venue's name. */
        CANCEL_REFUSED
    }

    static final class Crash extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    final AtomicInteger subscriptions = new AtomicInteger();
    final AtomicInteger orders = new AtomicInteger();
    final AtomicInteger accountRequests = new AtomicInteger();

    /** The number of each cancel, and the order of each inquiry. */
    final List<Integer> cancels = new CopyOnWriteArrayList<>();

    final List<Long> inquiries = new CopyOnWriteArrayList<>();

    /** The next answers to requests for the account, which are given in the platform's place. */
    final Queue<Holdings> falseAccounts = new ConcurrentLinkedQueue<>();

    final AtomicReference<Fault> next = new AtomicReference<>(Fault.NONE);
    private final Platform platform;
    private volatile @Nullable Feed feed;

    FaultInjector(Platform platform) {
        this.platform = platform;
    }

    /** Has the run believe in an outage, which lasts until the platform makes its next connection. */
    void beginOutage() {
        requireNonNull(feed).disconnected("the test has begun an outage");
    }

    @Override
    public void prepare(RunDetails run) {
        platform.prepare(run);
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        platform.start(run, given);
    }

    @Override
    public void subscribe(List<Subscription> wanted) {
        subscriptions.incrementAndGet();
        platform.subscribe(wanted);
    }

    @Override
    public void send(OrderRequest order) {
        orders.incrementAndGet();
        forward(order, () -> platform.send(order));
    }

    @Override
    public void cancel(OrderRequest order) {
        cancels.add(order.request());
        forward(order, () -> platform.cancel(order));
    }

    @Override
    public void replace(OrderRequest order) {
        forward(order, () -> platform.replace(order));
    }

    @Override
    public void inquire(OrderRequest order) {
        inquiries.add(order.id());
        platform.inquire(order);
    }

    @Override
    public void requestAccount() {
        accountRequests.incrementAndGet();
        final Holdings stated = falseAccounts.poll();
        if (stated == null) {
            platform.requestAccount();
        } else {
            requireNonNull(feed).account(stated);
        }
    }

    @Override
    public boolean requestOpenOrders() {
        return platform.requestOpenOrders();
    }

    @Override
    public boolean adopt(long order, OpenOrder earlier) {
        return platform.adopt(order, earlier);
    }

    @Override
    public void close() {
        platform.close();
    }

    private void forward(OrderRequest order, Runnable request) {
        switch (next.getAndSet(Fault.NONE)) {
            case NONE -> request.run();
            case CRASH_BEFORE_SEND -> throw new Crash();
            case CRASH_AFTER_SEND -> {
                request.run();
                throw new Crash();
            }
            case LOST -> {}
            case CANCEL_REFUSED ->
                requireNonNull(feed).cancelRejected(order.id(), order.request(), RejectReason.VENUE, "try again");
        }
    }
}

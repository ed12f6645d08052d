package io.reprise.bench.latency;

import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.spi.ScratchRun;
import java.util.List;

/** Stands between the engine and its platform, and notes the moment at which each request is handed over. */
final class TimingPlatform implements Platform {
    /** The cause of a request that is not the first for its market event, or that no market event caused. */
    static final long UNTIMED = -1;

    interface Listener {
        /**
         * @param cause the market event's index, or {@link #UNTIMED}
         * @param taken when that event left the ring
         */
        void onRequest(long cause, long taken, long handed);
    }

    private final ScratchRun run;
    private final Platform platform;
    private final Listener listener;
    private long lastCause = UNTIMED;

    TimingPlatform(ScratchRun run, Platform platform, Listener listener) {
        this.run = run;
        this.platform = platform;
        this.listener = listener;
    }

    @Override
    public void start(RunInfo run, Feed feed) {
        platform.start(run, feed);
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        platform.subscribe(subscriptions);
    }

    @Override
    public void send(OrderRequest order) {
        recordRequest();
        platform.send(order);
    }

    @Override
    public void cancel(OrderRequest order) {
        recordRequest();
        platform.cancel(order);
    }

    @Override
    public void replace(OrderRequest order) {
        recordRequest();
        platform.replace(order);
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

    private void recordRequest() {
        final long handed = System.nanoTime();

        final long cause = run.currentDataIndex();
        listener.onRequest(cause == lastCause ? UNTIMED : cause, run.currentDataAt(), handed);
        lastCause = cause;
    }
}

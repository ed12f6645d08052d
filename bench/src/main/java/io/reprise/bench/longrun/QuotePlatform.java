package io.reprise.bench.longrun;

import static java.util.Objects.requireNonNull;

import io.reprise.api.RejectReason;
import io.reprise.live.Feed;
import io.reprise.live.Listing;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Offers quotes, which a thread of its own plays, and fills every order at once. */
final class QuotePlatform implements Platform {
    private final Thread thread = new Thread(this::play, "reprise-market");
    private final List<String> symbols;
    private final Consumer<Feed> market;
    private @Nullable Feed feed;
    private long startedAt;
    private boolean subscribed;

    /** @param market is called once the run may trade, and is interrupted when the run is over */
    QuotePlatform(List<String> symbols, Consumer<Feed> market) {
        this.symbols = symbols;
        this.market = market;
    }

    /** When, by {@link System#nanoTime}, the run started it, which a recovery does as soon as it has replayed. */
    long startedAt() {
        return startedAt;
    }

    @Override
    public void start(RunInfo run, Feed given) {
        startedAt = System.nanoTime();
        feed = given;
        given.connected(
                symbols.stream()
                        .map(symbol -> Listing.ticks(symbol, Listing.Content.QUOTES))
                        .toList(),
                Set.of());
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        subscribed = true;
        feed().caughtUp();
    }

    @Override
    public void send(OrderRequest order) {
        feed().accepted(order.id());
        feed().filled(order.id(), "all", order.time(), order.quantity(), 100, 0);
    }

    @Override
    public void cancel(OrderRequest order) {
        feed().cancelled(order.id());
    }

    @Override
    public void replace(OrderRequest order) {
        feed().replaceRejected(order.id(), order.request(), RejectReason.TOO_LATE, "it has filled");
    }

    @Override
    public void inquire(OrderRequest order) {
        feed().known(order.id(), order.request());
    }

    /** The run may trade once the request that follows its subscription is answered, so the quotes start then. */
    @Override
    public void requestAccount() {
        feed().account(null);
        if (subscribed && thread.getState() == Thread.State.NEW) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void play() {
        try {
            market.accept(feed());
        } catch (RuntimeException e) {
            feed().failed("the benchmark failed: " + e);
        }
    }

    private Feed feed() {
        return requireNonNull(feed);
    }
}

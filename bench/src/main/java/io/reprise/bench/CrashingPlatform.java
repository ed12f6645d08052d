package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.api.RejectReason;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Listing;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Plays some bars, fills every order at once, and then fails, which leaves the run unfinished. */
final class CrashingPlatform implements Platform {

    private final int bars;
    private @Nullable Feed feed;
    private boolean subscribed;
    private volatile boolean crashed;

    /** @param bars 0 to fail as soon as it is started */
    CrashingPlatform(int bars) {
        this.bars = bars;
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        if (bars == 0) {
            crash();
        } else {
            given.connected(List.of(Listing.bars("X", Duration.ofSeconds(1))), Set.of());
        }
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

    /** The run may trade once the request that follows its subscription is answered, so the bars start then. */
    @Override
    public void requestAccount() {
        feed().account(null);
        if (subscribed) {
            subscribed = false;
            new Thread(this::play, "reprise-market").start();
        }
    }

    @Override
    public void close() {}

    boolean hasCrashed() {
        return crashed;
    }

    private void crash() {
        crashed = true;
        feed().failed("crashed on purpose");
    }

    private void play() {
        final SplittableRandom random = new SplittableRandom(1);
        int cents = 10_000;
        for (long bar = 0; bar < bars; bar++) {
            cents = Math.max(5_000, Math.min(15_000, cents + random.nextInt(-20, 21)));
            final double price = cents / 100.0;
            feed().bar(0, bar * Times.SECOND, (bar + 1) * Times.SECOND, price, price, price, price, 100);
        }
        crash();
    }

    private Feed feed() {
        return requireNonNull(feed);
    }
}

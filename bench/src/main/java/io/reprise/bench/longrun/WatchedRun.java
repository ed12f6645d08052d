package io.reprise.bench.longrun;

import io.reprise.api.Json;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Live;
import io.reprise.live.LiveResult;
import io.reprise.live.Operator;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A new live run of {@link OccasionalTrader}, made through the public API and watched as an operator would. */
final class WatchedRun {
    static final List<String> SYMBOLS = List.of("X");

    private static final long BETWEEN_LOOKS = Times.SECOND / 50;

    final Live live;

    private final SyntheticQuotes.Walk walk = new SyntheticQuotes.Walk();
    private final long epoch = Times.nanos(Instant.now());
    private final Operator operator;
    private volatile @Nullable String warning;
    private volatile boolean played;
    private long quotes;

    WatchedRun(Path folder) {
        operator = Operator.of(folder);
        live = Live.in(folder)
                .strategy(StrategyCode.of(OccasionalTrader.class))
                .warmUp(false)
                .handleSignals(false)
                .onWarning(this::onWarning);
    }

    /**
     * Plays the market once the run is live, and then suspends the run.
     *
     * @throws BadInputException if it warns, as of a lost follower, since the figures would then mislead
     */
    void run(List<String> symbols, Consumer<Feed> market) {
        final LiveResult result = live.platform(new QuotePlatform(symbols, feed -> {
                    await(status -> status.get("live").asBoolean());
                    market.accept(feed);
                    played = true;
                    live.suspend();
                }))
                .run()
                .orElseThrow();
        if (result.failure().isPresent()) {
            throw result.failure().get();
        }
        if (warning != null) {
            throw new BadInputException("the benchmark's run warned: " + warning);
        }
    }

    Json status() {
        return operator.status();
    }

    /** This and the rest are for the market's thread. */
    void playSynthetic(Feed feed, int count) {
        for (int i = 0; i < count; i++) {
            final long cents = walk.next();
            feed.quote(0, epoch + quotes++ * 1000, cents / 100.0, (cents + 1) / 100.0, 100, 100);
        }
    }

    /** Gives the status once the run has handled every synthetic quote. */
    Json awaitPlayed() {
        return awaitHandled(quotes);
    }

    Json awaitHandled(long count) {
        return await(status -> status.get("latency").get("events").asLong() >= count);
    }

    Json await(Predicate<Json> condition) {
        Json status = status();
        for (; !condition.test(status); status = status()) {
            sleepUntil(System.nanoTime() + BETWEEN_LOOKS);
        }
        return status;
    }

    /** @throws CancellationException if the run is over */
    static void sleepUntil(long nanoTime) {
        do {
            LockSupport.parkNanos(nanoTime - System.nanoTime());
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
        } while (nanoTime - System.nanoTime() > 0);
    }

    /** A suspension's own warnings, as of a position with no stop, say nothing of the measurement. */
    private void onWarning(String text) {
        if (warning == null && !played) {
            warning = text;
            live.suspend();
        }
    }
}

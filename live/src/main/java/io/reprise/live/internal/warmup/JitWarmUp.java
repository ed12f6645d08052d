package io.reprise.live.internal.warmup;

import io.reprise.api.Json;
import io.reprise.api.Side;
import io.reprise.api.Strategy;
import io.reprise.core.JournalException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Platform;
import io.reprise.live.spi.EchoPlatform;
import io.reprise.live.spi.ScratchRun;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.agrona.IoUtil;
import org.agrona.concurrent.BackoffIdleStrategy;

/**
 * Warms the JIT compiler on throw-away runs, so that a real run's first order is not its slowest. Each of the three runs
 * has its own strategy and platform classes: a call site that has seen three classes is compiled for any, so the
 * compiled code stays valid when the user's classes arrive.
 */
public final class JitWarmUp {
    private static final int RECORDS_PER_RUN = 8_000;
    private static final int RECORDS_BETWEEN_PAUSES = 200;

    /** On a busy machine the warm-up is cut short, so that the run does not start later. */
    private static final long MAX_NANOS = 3 * Times.SECOND;

    private static final AtomicBoolean DONE = new AtomicBoolean();

    private JitWarmUp() {}

    /** Only a JVM's first call does anything. The folder is deleted, before and after. */
    public static void once(Path folder, BooleanSupplier stopAsked) {
        if (DONE.getAndSet(true)) {
            return;
        }
        final long start = System.nanoTime();
        final BooleanSupplier stop = () -> stopAsked.getAsBoolean() || System.nanoTime() - start > MAX_NANOS;
        IoUtil.delete(folder.toFile(), true);
        final List<StreamInfo> bars = listing(Times.SECOND, StreamInfo.Content.BARS);
        final List<StreamInfo> ticks =
                listing(0, StreamInfo.Content.QUOTES, StreamInfo.Content.TRADES, StreamInfo.Content.DEPTH);
        try {
            runOnce(folder, stop, new WarmUpStrategy(), run -> new EchoPlatform(run, bars, JitWarmUp::playBars));
            runOnce(
                    folder,
                    stop,
                    new WarmUpStrategy() {},
                    run -> new EchoPlatform(run, ticks, JitWarmUp::playTicks) {});
            runOnce(
                    folder,
                    stop,
                    new WarmUpStrategy() {},
                    run -> new EchoPlatform(run, ticks, JitWarmUp::playTicks) {});
        } catch (JournalException noRoom) {
            // The real run will meet the same fault, and report it with its own folder's name.
        }
    }

    private static void runOnce(
            Path folder, BooleanSupplier stop, Strategy strategy, Function<ScratchRun, Platform> platform) {
        if (!stop.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
            final ScratchRun run =
                    new ScratchRun(folder, StrategyCode.of(strategy), Json.of(Map.of()), Config.defaults());
            run.run(platform.apply(run), new BackoffIdleStrategy(), stop, warning -> {});
        }
    }

    private static List<StreamInfo> listing(long interval, StreamInfo.Content... contents) {
        return List.of(
                new StreamInfo("WARM-UP", true, Set.of(contents), interval, ZoneOffset.UTC, List.of(), "invented"));
    }

    private static void playBars(Feed feed, EventLog encoded) {
        final SplittableRandom random = new SplittableRandom(1);
        for (int i = 1; i <= RECORDS_PER_RUN; i++) {
            final double price = price(random);
            feed.bar(0, i * Times.SECOND, (i + 1) * Times.SECOND, price, price + 1, price - 1, price, 100);
            pause(i);
        }
    }

    private static void playTicks(Feed feed, EventLog encoded) {
        final SplittableRandom random = new SplittableRandom(1);
        final Side[] sides = {Side.BUY, Side.SELL};
        final double[] sizes = {100, 200};
        for (int i = 1; i <= RECORDS_PER_RUN; i++) {
            final double bid = price(random);
            switch (i % 8) {
                case 0 -> feed.trade(0, i, bid, 10, Side.SELL);
                case 4 -> feed.depth(0, i, true, 2, sides, new double[] {bid, bid + 1}, sizes);
                default -> feed.quote(0, i, bid, bid + 1, 100, 200);
            }
            pause(i);
        }
    }

    /** Compiled code leaves out a branch that was never taken, so the engine must also find its ring empty. */
    private static void pause(int record) {
        if (record % RECORDS_BETWEEN_PAUSES == 0) {
            LockSupport.parkNanos(2_000_000);
        }
    }

    private static double price(SplittableRandom random) {
        return random.nextInt(9_900, 10_100) / 100.0;
    }
}

package io.reprise.live.internal;

import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.EndRequest;
import io.reprise.live.internal.engine.LiveEngine;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a strategy from holding up its run's ending. If the run is to end and the strategy does not return, or if the
 * strategy calls {@code System.exit}, the engine thread is shut out and the watchdog's own thread takes its place. A run
 * that is not ending is never timed.
 */
public final class Watchdog implements AutoCloseable {
    private static final long LEAST_PATIENCE = 5 * Times.SECOND;
    private static final long BETWEEN_LOOKS = Times.SECOND / 10;

    /** Beyond its waits for the strategy and the venue, an ending may take this long to recover, disconnect and report. */
    private static final long TIME_TO_CLOSE = 15 * Times.SECOND;

    private final Thread engineThread = Thread.currentThread();
    private final Thread thread = new Thread(this::watch, "reprise-watchdog");
    private final Thread exitHook = new Thread(this::onExit, "reprise-watchdog-exit");
    private final CountDownLatch closed = new CountDownLatch(1);
    private final EndRequest endRequest;
    private final long endWait;
    private final boolean suspendsOnExit;
    private final Consumer<StrategyAbandoned> takeOver;
    private volatile @Nullable LiveEngine engine;
    private volatile boolean engineThreadExits;
    private long input;
    private long waitingSince = System.nanoTime();

    /**
     * Must be constructed on the engine thread.
     *
     * @param suspendsOnExit whether the run is suspended when another thread ends the JVM
     * @param takeOver ends the run, on the thread that is the engine thread from then on
     */
    public Watchdog(EndRequest endRequest, long endWait, boolean suspendsOnExit, Consumer<StrategyAbandoned> takeOver) {
        this.endRequest = endRequest;
        this.endWait = endWait;
        this.suspendsOnExit = suspendsOnExit;
        this.takeOver = takeOver;
    }

    /** The longest that an ending should take, in nanoseconds. */
    public static long longestEnding(long endWait) {
        return Times.plus(Times.plus(patience(endWait), endWait), TIME_TO_CLOSE);
    }

    /** Call it before the engine thread is pinned, since threads inherit that. */
    public void start() {
        thread.setDaemon(true);
        thread.start();
        try {
            Runtime.getRuntime().addShutdownHook(exitHook);
        } catch (IllegalStateException alreadyExiting) {
            // The run is a shutdown hook's own work, which the JVM waits for.
        }
    }

    /** Until this is called, only {@code System.exit} is watched for. */
    public void watch(LiveEngine started) {
        engine = started;
    }

    @Override
    public void close() {
        closed.countDown();
        LockSupport.unpark(thread);
        try {
            Runtime.getRuntime().removeShutdownHook(exitHook);
        } catch (IllegalStateException alreadyExiting) {
            // The hook has just been told that it need wait no longer.
        }
    }

    private static long patience(long endWait) {
        return Math.max(endWait, LEAST_PATIENCE);
    }

    private void watch() {
        StrategyAbandoned fault = null;
        while (fault == null && closed.getCount() > 0) {
            try {
                LockSupport.parkNanos(BETWEEN_LOOKS);
                fault = engineThreadExits || isOverdue() ? StrategyGate.shutOutIf(engineThread, this::faultAt) : null;
            } catch (OutOfMemoryError e) {
                MemoryReserve.releaseFor(e);
            }
        }
        if (fault != null) {
            takeOver.accept(fault);
        }
    }

    /** Whether the run has been ending, and on one input, for too long. */
    private boolean isOverdue() {
        final LiveEngine watched = engine;
        final long now = System.nanoTime();
        if (watched == null || watched.progress() != input || !(watched.isEnding() || engineThread.isInterrupted())) {
            input = watched == null ? 0 : watched.progress();
            waitingSince = now;
        }
        return now - waitingSince >= patience(endWait);
    }

    /** The engine thread may have moved on since it was found overdue, even to another run. */
    private @Nullable StrategyAbandoned faultAt(StackTraceElement[] stack) {
        return closed.getCount() > 0 && (engineThreadExits || isOverdue())
                ? StrategyAbandoned.at(stack, patience(endWait) / Times.SECOND)
                : null;
    }

    /** Holds up the JVM's exit until the run has cancelled its orders. */
    private void onExit() {
        final StackTraceElement[] stack = engineThread.getStackTrace();
        if (StrategyAbandoned.isExiting(stack)) {
            if (StrategyAbandoned.at(stack, 0) == null) {
                // A platform or a listener has called it, perhaps half-way through a record, so this is as a kill.
                return;
            }
            engineThreadExits = true;
        } else if (suspendsOnExit) {
            endRequest.suspend(false);
        } else {
            return;
        }
        try {
            closed.await(longestEnding(endWait), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.spi.SweepJob;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.backtest.spi.SweepWorkers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Workers on this machine. */
public final class ThreadWorkers implements SweepWorkers {
    private static final int TASKS_AHEAD_PER_THREAD = 128;

    /** The caller polls at this interval, because waking it after each short run would take CPU time from the workers. */
    private static final long PAUSE_NANOS = 2_000_000;

    private final SweepJob job;
    private final int ahead;
    private final ExecutorService pool;
    private volatile boolean closed;

    public ThreadWorkers(SweepJob job, int count) {
        this.job = job;
        ahead = count * TASKS_AHEAD_PER_THREAD;
        pool = Executors.newFixedThreadPool(count, work -> {
            final Thread thread = new Thread(work, "reprise-sweep");
            // A strategy that never returns must not keep a stopped sweep's process alive.
            thread.setDaemon(true);
            return thread;
        });
    }

    @Override
    public void run(Iterator<SweepTask> tasks, Consumer<String> rows, BooleanSupplier stop) {
        final Deque<Future<String>> running = new ArrayDeque<>();
        while ((tasks.hasNext() || !running.isEmpty()) && !stop.getAsBoolean()) {
            while (running.size() < ahead && tasks.hasNext()) {
                final SweepTask task = tasks.next();
                running.add(pool.submit(() -> job.row(task, () -> closed)));
            }
            if (running.element().isDone()) {
                rows.accept(resultOf(running.remove()));
            } else {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        pool.shutdownNow();
    }

    private static String resultOf(Future<String> done) {
        try {
            return done.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }
}

package io.reprise.fix.internal.client;

import io.reprise.core.RepriseException;
import io.reprise.fix.internal.FixFields;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The thread that owns the client's state. It runs no task after a failure, so no checkpoint gets past that. */
final class FixEventLoop {
    private static final int MAX_WAITING = 4096;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        final Thread made = new Thread(task, "reprise-fix");
        made.setDaemon(true);
        return made;
    });
    private final Semaphore capacity = new Semaphore(MAX_WAITING);
    private final Consumer<String> onFailure;
    private final Consumer<RepriseException> onFault;
    private boolean failed;

    /** @param onFault takes the failures that already have words for the user, such as a full disk */
    FixEventLoop(Consumer<String> onFailure, Consumer<RepriseException> onFault) {
        this.onFault = onFault;
        this.onFailure = onFailure;
    }

    /** Never waits. */
    void post(Runnable task) {
        try {
            thread.execute(() -> run(task));
        } catch (RejectedExecutionException closed) {
            // A message that comes after the close is not checkpointed, so a recovery asks for it again.
        }
    }

    /** Waits while the queue is full, which passes the engine's back pressure on to the venue. */
    void postWithBackPressure(Runnable task) {
        capacity.acquireUninterruptibly();
        post(() -> {
            capacity.release();
            task.run();
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void everySecond(Runnable task) {
        thread.scheduleWithFixedDelay(() -> run(task), 1, 1, TimeUnit.SECONDS);
    }

    /** Fails once the tasks that are already queued have run. */
    void fail(String reason) {
        post(() -> failNow(reason));
    }

    /** Waits up to a second for the queued requests to be sent. */
    void close() {
        if (thread.isShutdown()) {
            return;
        }
        thread.shutdown();
        capacity.release(Integer.MAX_VALUE / 4);
        try {
            thread.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Runnable task) {
        try {
            if (!failed) {
                task.run();
            }
        } catch (RepriseException e) {
            stop();
            onFault.accept(e);
        } catch (RuntimeException | Error e) {
            failNow("the FIX platform failed: " + FixFields.rootCause(e));
        }
    }

    private void failNow(String reason) {
        stop();
        onFailure.accept(reason);
    }

    private void stop() {
        failed = true;
        capacity.release(Integer.MAX_VALUE / 4);
    }
}

package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The one thread that owns the gateway's state. After a failure it does nothing more, so no checkpoint passes it. */
final class Worker {
    private static final int MAX_WAITING = 4096;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        final Thread made = new Thread(task, "reprise-fix");
        made.setDaemon(true);
        return made;
    });
    private final Semaphore room = new Semaphore(MAX_WAITING);
    private final Consumer<String> onFailure;
    private boolean failed;

    Worker(Consumer<String> onFailure) {
        this.onFailure = onFailure;
    }

    /** Never waits. */
    void post(Runnable task) {
        try {
            thread.execute(() -> run(task));
        } catch (RejectedExecutionException closed) {
            // What comes after the end is not checkpointed, so a recovery asks for it again.
        }
    }

    /** Waits while the thread is far behind, which slows the venue as a full ring slows the thread. */
    void postWhenThereIsRoom(Runnable task) {
        room.acquireUninterruptibly();
        post(() -> {
            room.release();
            task.run();
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void everySecond(Runnable task) {
        thread.scheduleWithFixedDelay(() -> run(task), 1, 1, TimeUnit.SECONDS);
    }

    /** Only from the thread itself. */
    void fail(String reason) {
        failed = true;
        room.release(Integer.MAX_VALUE / 4);
        onFailure.accept(reason);
    }

    /** Lets the requests that have been handed over leave, for a second at most. */
    void close() {
        if (thread.isShutdown()) {
            return;
        }
        thread.shutdown();
        room.release(Integer.MAX_VALUE / 4);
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
        } catch (RuntimeException | Error e) {
            fail("the FIX platform failed: " + FixFields.cause(e));
        }
    }
}

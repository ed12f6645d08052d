package io.reprise.live.internal;

import io.reprise.live.internal.engine.LiveEngine;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives the operators' instructions to the engine one at a time, from a thread of its own. The control socket can then
 * still hear a stop while an earlier instruction waits for a strategy that does not return.
 */
final class Instructions implements AutoCloseable {
    private static final long CLOSE_MILLIS = 200;

    private final BlockingQueue<String> replies = new LinkedBlockingQueue<>();
    private final ExecutorService sender = Executors.newSingleThreadExecutor(Instructions::daemon);
    private final LiveEngine engine;
    private volatile boolean closed;

    Instructions(LiveEngine engine) {
        this.engine = engine;
        engine.onReply(replies::add);
    }

    /** @param answer is given the refusal, or an empty string once it is journaled, or null if the engine never says */
    void add(String text, boolean stops, Consumer<@Nullable String> answer) {
        if (stops) {
            engine.endRequest().onStopCommand();
        }
        try {
            sender.execute(() -> {
                final String refusal = closed ? null : send(text);
                if (stops) {
                    engine.endRequest().onStopCommandAnswered();
                }
                answer.accept(stops && engine.hasAbandonedStrategy() ? "" : refusal);
            });
        } catch (RejectedExecutionException tooLate) {
            answer.accept(null);
        }
    }

    /** Lets a reply that the engine has made, such as that to a stop command, be sent. */
    @Override
    public void close() {
        closed = true;
        sender.shutdown();
        try {
            sender.awaitTermination(2 * CLOSE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private @Nullable String send(String text) {
        engine.instruct(text);
        try {
            String reply = null;
            while (reply == null && !closed) {
                reply = replies.poll(CLOSE_MILLIS, TimeUnit.MILLISECONDS);
            }
            return reply != null ? reply : replies.poll();
        } catch (InterruptedException e) {
            return null;
        }
    }

    private static Thread daemon(Runnable task) {
        final Thread thread = new Thread(task, "reprise-instructions");
        thread.setDaemon(true);
        return thread;
    }
}

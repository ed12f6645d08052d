package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;

/**
 * The operators who have asked for a suspension. They are answered on {@link #close}, when the process has let go of its
 * folder and its platform, so that the run can be started again at once.
 */
public final class SuspendReplies implements AutoCloseable {
    private static final String SUSPENDED = "suspended ";

    /** How long the process waits for operators who do not read a long answer. */
    private static final long PATIENCE_NANOS = 2 * Times.SECOND;

    private final List<SocketChannel> waiting = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private String reply = "the run ended or failed instead of being suspended; see what its process printed";

    /**
     * The warnings in an answer.
     *
     * @throws BadInputException if it is a refusal
     */
    static List<String> read(String reply) {
        if (!reply.startsWith(SUSPENDED)) {
            throw new BadInputException(reply);
        }
        return reply.substring(SUSPENDED.length())
                .lines()
                .map(line -> Json.parse(line).asText())
                .toList();
    }

    synchronized void add(SocketChannel operator) {
        waiting.add(operator);
    }

    /** Takes each of the run's warnings, and keeps those that come while someone waits. */
    public synchronized void onWarning(String line) {
        if (!waiting.isEmpty()) {
            warnings.add(line);
        }
    }

    public synchronized void onSuspended() {
        final StringBuilder text = new StringBuilder(SUSPENDED);
        warnings.forEach(line -> text.append(Json.of(line)).append('\n'));
        reply = text.toString();
    }

    @Override
    public synchronized void close() {
        // An interrupt would close each channel unanswered.
        final boolean interrupted = Thread.interrupted();
        final List<ByteBuffer> unsent =
                waiting.stream().map(operator -> UTF_8.encode(reply)).toList();
        final long deadline = System.nanoTime() + PATIENCE_NANOS;
        while (!write(unsent) && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(1_000_000);
        }
        CloseHelper.quietCloseAll(waiting);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Sends each operator what its socket has room for, and says whether all has been sent. */
    private boolean write(List<ByteBuffer> unsent) {
        for (int i = 0; i < unsent.size(); i++) {
            try {
                waiting.get(i).write(unsent.get(i));
            } catch (IOException operatorLeft) {
                // The suspension did not depend on them.
                unsent.get(i).limit(0);
            }
        }
        return unsent.stream().noneMatch(ByteBuffer::hasRemaining);
    }
}

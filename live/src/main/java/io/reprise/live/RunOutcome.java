package io.reprise.live;

import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import io.reprise.live.internal.SuspendReplies;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.agrona.LangUtil;
import org.jspecify.annotations.Nullable;

/**
 * What a start of a live run holds, and what it comes to. It does the work of a {@code try} with resources, for a run that
 * may be ended by another thread than the one that began it.
 */
final class RunOutcome {
    private final Deque<AutoCloseable> held = new ConcurrentLinkedDeque<>();
    private final Deque<AutoCloseable> heldToTheLast = new ConcurrentLinkedDeque<>();
    private final CountDownLatch done = new CountDownLatch(1);
    private final SuspendReplies suspenders;
    private Optional<LiveResult> result = Optional.empty();
    private @Nullable Throwable fault;

    RunOutcome(SuspendReplies suspenders) {
        this.suspenders = suspenders;
    }

    /** It is closed before the operators who wait for a suspension are answered. The latest is closed first. */
    <T extends AutoCloseable> T hold(T resource) {
        held.push(resource);
        return resource;
    }

    /** It is closed after they are. */
    <T extends AutoCloseable> T holdToTheLast(T resource) {
        heldToTheLast.push(resource);
        return resource;
    }

    /**
     * Does the work, closes all that is held, and hands over the result.
     *
     * @return false, with nothing closed, if this thread was shut out of the run meanwhile
     */
    boolean complete(Supplier<Optional<LiveResult>> work) {
        try {
            result = work.get();
        } catch (Throwable thrown) {
            MemoryReserve.releaseFor(thrown);
            if (StrategyGate.isShutOut()) {
                return false;
            }
            fault = thrown;
        }
        try {
            held.forEach(this::close);
            if (fault == null && result.filter(LiveResult::isSuspended).isPresent()) {
                suspenders.onSuspended();
            }
            close(suspenders);
            heldToTheLast.forEach(this::close);
        } finally {
            done.countDown();
        }
        return true;
    }

    /** Gives the result, or throws what the work threw. An interrupt stays set. */
    Optional<LiveResult> await(Runnable onInterrupt) {
        awaitDone(onInterrupt);
        if (fault != null) {
            LangUtil.rethrowUnchecked(fault);
        }
        return result;
    }

    void awaitQuietly() {
        awaitDone(() -> {});
    }

    private void awaitDone(Runnable onInterrupt) {
        boolean interrupted = false;
        while (done.getCount() > 0) {
            try {
                done.await();
            } catch (InterruptedException e) {
                interrupted = true;
                onInterrupt.run();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void close(AutoCloseable resource) {
        try {
            resource.close();
        } catch (Throwable thrown) {
            if (fault == null) {
                fault = thrown;
            } else if (!fault.equals(thrown)) {
                fault.addSuppressed(thrown);
            }
        }
    }
}

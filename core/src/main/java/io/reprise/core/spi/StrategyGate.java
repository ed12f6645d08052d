package io.reprise.core.spi;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Shuts a thread out of the engine while it is in a strategy's code, so that another thread can end its run. Every way
 * from that code to a record calls {@link #pass}, which costs one read while no thread is shut out.
 */
public final class StrategyGate {
    /** How long a thread that calls the engine without pause is given to come to the gate. */
    private static final long ARRIVAL_NANOS = 1_000_000;

    private static final Object LOCK = new Object();

    @SuppressWarnings("VolatileArrayField")
    private static volatile Thread[] shutOut = {};

    private StrategyGate() {}

    /** Unwinds a thread that has been shut out. No code of the engine's may act on it. */
    private static final class ShutOut extends Error {
        private static final long serialVersionUID = 1;

        ShutOut() {
            super("the run has ended without this call of its strategy", null, false, false);
        }
    }

    /** Throws an {@link Error} if this thread has been shut out. */
    public static void pass() {
        if (shutOut.length != 0 && isShutOut()) {
            throw new ShutOut();
        }
    }

    /** Whether this thread has been shut out. It waits while that is being decided. */
    public static boolean isShutOut() {
        if (!isListed(Thread.currentThread())) {
            return false;
        }
        synchronized (LOCK) {
            return isListed(Thread.currentThread());
        }
    }

    /**
     * Closes the gate to a thread, and then looks at where that thread is.
     *
     * @param reason given the thread's stack, says why it is to stay shut out, or null to let it go on
     */
    public static <T> @Nullable T shutOutIf(Thread thread, Function<StackTraceElement[], @Nullable T> reason) {
        synchronized (LOCK) {
            final Thread[] before = shutOut;
            final Thread[] with = Arrays.copyOf(before, before.length + 1);
            with[before.length] = thread;
            shutOut = with;
            T found = null;
            try {
                LockSupport.parkNanos(ARRIVAL_NANOS);
                found = reason.apply(thread.getStackTrace());
                return found;
            } finally {
                if (found == null) {
                    shutOut = before;
                }
            }
        }
    }

    /** Lets this thread run other strategies, once it has left the run that it was shut out of. */
    public static void readmit() {
        synchronized (LOCK) {
            shutOut = Arrays.stream(shutOut)
                    .filter(thread -> !thread.equals(Thread.currentThread()))
                    .toArray(Thread[]::new);
        }
    }

    private static boolean isListed(Thread thread) {
        for (Thread each : shutOut) {
            if (each.equals(thread)) {
                return true;
            }
        }
        return false;
    }
}

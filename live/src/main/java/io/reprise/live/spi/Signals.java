package io.reprise.live.spi;

import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.SignalHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C and SIGTERM into a request to each listener to end. A shutdown hook would not do, as it races the
 * libraries' own and fixes the exit code.
 *
 * <p>In a program that is not Reprise's own, a signal is only put off: once the listeners have ended, it goes on to the
 * handler that it had before, which by default runs the shutdown hooks and ends the JVM.
 */
public final class Signals implements AutoCloseable {
    private static final int KILLED = 130;

    /** How long a program has, after its runs have returned, to use their results and exit as it chooses. */
    private static final long TIME_TO_EXIT = 2 * Times.SECOND;

    /** Guards all that follows, and is notified when it changes. */
    private static final List<Signals> LISTENERS = new ArrayList<>();

    private static @Nullable SignalHandlers handlers;
    private static boolean ownsProcess;

    /** Whether a signal has come and has not been passed on. */
    private static boolean pending;

    private final Runnable end;
    private final long patience;
    private boolean asked;

    private Signals(Runnable end, long patience) {
        this.end = end;
        this.patience = patience;
    }

    /**
     * For a command, which exits by itself. It listens for as long as the process lasts, and a second signal ends that
     * at once.
     */
    public static void onStop(Runnable stop, Consumer<String> warnings) {
        synchronized (LISTENERS) {
            ownsProcess = true;
            listen(stop, 0, warnings);
        }
    }

    /** Whether the process is a command of Reprise's own. */
    public static boolean ownsProcess() {
        synchronized (LISTENERS) {
            return ownsProcess;
        }
    }

    /**
     * Listens until it is closed. The earlier handlers come back when the last listener is.
     *
     * @param end must not block
     * @param patience for how many nanoseconds a signal may be put off
     */
    public static Signals listen(Runnable end, long patience, Consumer<String> warnings) {
        synchronized (LISTENERS) {
            if (LISTENERS.isEmpty()) {
                handlers = SignalHandlers.install(Signals::onSignal);
                if (handlers == null) {
                    warnings.accept("this JVM cannot catch Ctrl-C, which would leave the journal unfinished");
                }
            }
            final Signals listener = new Signals(end, patience);
            if (isAnyEnding()) {
                listener.ask();
            }
            LISTENERS.add(listener);
            LISTENERS.notifyAll();
            return listener;
        }
    }

    @Override
    public void close() {
        synchronized (LISTENERS) {
            if (LISTENERS.remove(this) && LISTENERS.isEmpty() && handlers != null) {
                handlers.restore();
            }
            LISTENERS.notifyAll();
        }
    }

    private void ask() {
        asked = true;
        end.run();
    }

    /** Each signal has a daemon thread of its own, so waiting here holds up neither another signal nor the JVM's exit. */
    private static void onSignal(Runnable passOn) {
        synchronized (LISTENERS) {
            if (pending && ownsProcess) {
                Runtime.getRuntime().halt(KILLED);
            }
            if (!pending) {
                pending = true;
                LISTENERS.forEach(Signals::ask);
                if (ownsProcess) {
                    return;
                }
                final long patience = LISTENERS.stream()
                        .mapToLong(listener -> listener.patience)
                        .max()
                        .orElse(0);
                await(() -> !isAnyEnding(), patience);
                // A program that begins another run is not about to exit.
                await(() -> !LISTENERS.isEmpty(), TIME_TO_EXIT);
                pending = false;
            }
        }
        passOn.run();
    }

    private static boolean isAnyEnding() {
        return pending && LISTENERS.stream().anyMatch(listener -> listener.asked);
    }

    private static void await(BooleanSupplier condition, long nanos) {
        final long start = System.nanoTime();
        try {
            for (long left = nanos; left > 0 && !condition.getAsBoolean(); left = nanos - (System.nanoTime() - start)) {
                TimeUnit.NANOSECONDS.timedWait(LISTENERS, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package io.reprise.core.spi.engine;

import io.reprise.api.Strategy;
import io.reprise.core.internal.dispatch.Handler;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.internal.dispatch.PlotRecorder;
import io.reprise.core.internal.order.OrderManager;
import io.reprise.core.internal.schedule.Timers;
import io.reprise.core.spi.StrategyGate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The failure of a strategy whose code never returned to the engine. It is not thrown, and its trace is where that code
 * was. Journals hold this class's name.
 */
public final class StrategyAbandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The JVM may cut a stack off at this many frames. */
    private static final int MAX_FRAMES = 1024;

    /** A thread that is in one of these may be half-way through a record, unless it is waiting at the gate. */
    private static final List<Class<?>> WRITERS = List.of(
            Sequencer.class, Outbox.class, OrderManager.class, Timers.class, PlotRecorder.class, Lifecycle.class);

    private static final List<String> NOT_THE_USERS = List.of(
            "java.", "jdk.", "sun.", "org.agrona.", "io.reprise.api.", "io.reprise.core.", "io.reprise.codecs.");

    public StrategyAbandoned(String reason, StackTraceElement... stack) {
        super(reason);
        setStackTrace(stack);
    }

    /**
     * @param stack the engine thread's, taken while the {@link StrategyGate} is closed to it
     * @param seconds for how long it has been waited for
     * @return null unless the thread is in the strategy's code, with the engine in a state from which it can go on
     */
    public static @Nullable StrategyAbandoned at(StackTraceElement[] stack, long seconds) {
        final List<StackTraceElement> called = Arrays.stream(stack)
                .takeWhile(frame -> !isIn(frame, Processor.class) && !isIn(frame, ProcessorView.class))
                .toList();
        final boolean inProcessor = called.size() < stack.length || stack.length >= MAX_FRAMES;
        final boolean writing = called.stream().noneMatch(frame -> isIn(frame, StrategyGate.class))
                && called.stream().anyMatch(frame -> WRITERS.stream().anyMatch(type -> isIn(frame, type)));
        if (!inProcessor || writing || called.stream().noneMatch(StrategyAbandoned::isUsers)) {
            return null;
        }
        return new StrategyAbandoned(
                handlerIn(called)
                        + (isExiting(stack)
                                ? " called System.exit, so the run was ended without it; call exit() instead"
                                : " had not returned after " + seconds + " s, so the run was ended without it;"
                                        + " mend it or, if it is only slow, raise --end-wait"),
                fromUsersCall(stack));
    }

    /** Whether a thread with this stack has called {@code System.exit}, from which it never returns. */
    public static boolean isExiting(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .anyMatch(frame ->
                        isIn(frame, Runtime.class) && frame.getMethodName().equals("exit"));
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString")
    public String toString() {
        return String.valueOf(getMessage());
    }

    /** The stack from the call that the user's code was making, without what that call was doing. */
    private static StackTraceElement[] fromUsersCall(StackTraceElement[] stack) {
        final long inner =
                Arrays.stream(stack).takeWhile(frame -> !isUsers(frame)).count();
        return Arrays.copyOfRange(stack, (int) Math.max(0, inner - 1), stack.length);
    }

    private static String handlerIn(List<StackTraceElement> called) {
        final Class<?> caller = Objects.requireNonNull(Strategy.class.getSuperclass());
        for (int i = 1; i < called.size(); i++) {
            final String method = called.get(i - 1).getMethodName();
            if (isIn(called.get(i), caller)
                    && Arrays.stream(Handler.values())
                            .anyMatch(handler -> handler.method().equals(method))) {
                return method;
            }
        }
        return "its code";
    }

    private static boolean isUsers(StackTraceElement frame) {
        return NOT_THE_USERS.stream().noneMatch(frame.getClassName()::startsWith);
    }

    private static boolean isIn(StackTraceElement frame, Class<?> type) {
        return frame.getClassName().equals(type.getName());
    }
}

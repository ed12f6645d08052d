package io.reprise.core.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.api.RejectReason;
import io.reprise.api.SeriesBoundsException;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.internal.order.OrderTicket;
import io.reprise.core.internal.state.StrategyBackup;
import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Calls the strategy's handlers, one at a time, and decides what an exception means. */
public final class HandlerDispatcher {
    /** By the handler's ordinal. */
    private final transient HandlerCall[] calls;

    private final transient HandlerCall next;
    private final transient Strategy instance;
    private final boolean hasPreManagedCode;
    private final StrategyContext context;
    private final OrderTicket ticket;
    private final Failures failures;
    private final Consumer<HandlerCall> strategy;
    private boolean catchBoundsErrors;
    private boolean ended;
    private transient boolean abandoned;

    HandlerDispatcher(StrategyContext context, Strategy strategy) {
        this.context = context;
        this.strategy = bind(strategy, context);
        instance = strategy;
        ticket = context.ticket;
        failures = context.failures;
        final Predicate<String> declared = methodsOf(strategy);
        calls = Arrays.stream(Handler.values())
                .map(handler -> new HandlerCall(handler, declared.test(handler.method())))
                .toArray(HandlerCall[]::new);
        next = callOf(Handler.NEXT);
        hasPreManagedCode = callOf(Handler.PRE_MANAGED_CODE).isOverridden();
    }

    public void catchBoundsErrors(boolean skip) {
        catchBoundsErrors = skip;
    }

    public boolean isOverridden(Handler handler) {
        return callOf(handler).isOverridden();
    }

    public void callPreManagedCode() {
        if (hasPreManagedCode) {
            call(Handler.PRE_MANAGED_CODE);
        }
    }

    public void callNext() {
        run(next);
    }

    public void call(Handler handler) {
        run(callOf(handler));
    }

    public void call(Handler handler, Object subject) {
        final HandlerCall call = callOf(handler);
        if (call.isOverridden()) {
            run(call.with(subject));
        }
    }

    public void call(Handler handler, long orderId, RejectReason reason, Object subject) {
        final HandlerCall call = callOf(handler);
        if (call.isOverridden()) {
            run(call.with(orderId, reason).with(subject));
        }
    }

    /**
     * Lends a caller the strategy's {@code validateCommand}, outside any event. What that throws goes to the caller. A replay
     * never calls it, so it can change nothing in the engine, and what it changes in the strategy is taken back at the end.
     */
    public void validate(Consumer<Consumer<Json>> caller) {
        final HandlerCall call = callOf(Handler.VALIDATE_COMMAND);
        if (!call.isOverridden()) {
            return;
        }
        final StrategyBackup backup = StrategyBackup.of(instance, context.random);
        final boolean caughtBoundsErrors = catchBoundsErrors;
        context.validating(true);
        try {
            caller.accept(command -> strategy.accept(call.with(command)));
        } finally {
            StrategyGate.pass();
            context.validating(false);
            ticket.discard();
            catchBoundsErrors = caughtBoundsErrors;
            backup.restore();
        }
    }

    /** Calls {@code stateForSuccessor}, outside any event. What it throws goes to the caller. */
    public Json stateForSuccessor() {
        final Handover handover = new Handover(Json.of(null), List.of());
        strategy.accept(callOf(Handler.STATE_FOR_SUCCESSOR).with(handover));
        return handover.state();
    }

    /** Calls no handler from now on. */
    public void silence() {
        ended = true;
    }

    /** For a strategy that has not returned, and is on another thread: runs none of its code again, not even {@code onEnd}. */
    public void abandon() {
        ended = true;
        abandoned = true;
        context.validating(false);
        context.graph.freeze();
    }

    /** Calls {@code onEnd}, even after a failure, and nothing after that. */
    public void end() {
        ended = true;
        if (!abandoned) {
            invoke(callOf(Handler.END));
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private HandlerCall callOf(Handler handler) {
        return calls[handler.ordinal()];
    }

    /** After a failure, only {@code onEnd} is called. */
    private void run(HandlerCall call) {
        if (!ended && failures.first() == null) {
            invoke(call);
        }
    }

    private void invoke(HandlerCall call) {
        try {
            strategy.accept(call);
            StrategyGate.pass();
            ticket.requireSent();
        } catch (Throwable thrown) {
            MemoryReserve.releaseFor(thrown);
            StrategyGate.pass();
            ticket.discard();
            onThrown(call.handler(), thrown);
        }
    }

    private void onThrown(Handler handler, Throwable thrown) {
        if (thrown instanceof SeriesBoundsException && catchBoundsErrors && handler == Handler.NEXT) {
            return;
        }
        if (thrown instanceof JsonException && context.lifecycle.isSettingUp()) {
            failures.inHandler(new BadInputException("argument " + thrown.getMessage(), thrown));
        } else if (thrown instanceof RuntimeException exception && !(thrown instanceof RepriseException)) {
            try {
                strategy.accept(callOf(Handler.EXCEPTION).with(exception));
                StrategyGate.pass();
                ticket.requireSent();
                context.outbox.failure(exception, false);
            } catch (Throwable rethrown) {
                MemoryReserve.releaseFor(rethrown);
                StrategyGate.pass();
                ticket.discard();
                failures.inHandler(rethrown);
            }
        } else {
            failures.inHandler(thrown);
        }
    }

    /** Whether the strategy has a method of some name. If that cannot be told, it is taken to have them all. */
    private static Predicate<String> methodsOf(Strategy strategy) {
        final List<String> names = new ArrayList<>();
        try {
            for (Class<?> type = strategy.getClass();
                    type != Strategy.class;
                    type = requireNonNull(type.getSuperclass())) {
                for (Method method : type.getDeclaredMethods()) {
                    names.add(method.getName());
                }
            }
            return names::contains;
        } catch (LinkageError unreadable) {
            return name -> true;
        }
    }

    @SuppressWarnings("unchecked")
    private static Consumer<HandlerCall> bind(Strategy strategy, StrategyContext context) {
        try {
            final Method bind = Strategy.class.getDeclaredMethod("bind", StrategyContext.class);
            bind.setAccessible(true);
            return (Consumer<HandlerCall>) requireNonNull(bind.invoke(strategy, context));
        } catch (InvocationTargetException e) {
            throw (RuntimeException) requireNonNull(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Strategy.bind is missing", e);
        }
    }
}

package io.reprise.live.internal;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's handlers of SIGINT and SIGTERM, replaced until {@link #restore}. {@code sun.misc.Signal} is supported, but
 * only reflection uses it without a compiler warning.
 */
public final class SignalHandlers {
    private static final int EXIT_BY_SIGNAL = 128;

    private final Map<Object, Object> earlierBySignal = new ConcurrentHashMap<>();
    private final Class<?> signalType = Class.forName("sun.misc.Signal");
    private final Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
    private final Method swap = signalType.getMethod("handle", signalType, handlerType);
    private final Object handler;

    private SignalHandlers(Consumer<Runnable> listener) throws ReflectiveOperationException {
        handler = Proxy.newProxyInstance(
                SignalHandlers.class.getClassLoader(),
                new Class<?>[] {handlerType},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    case "toString" -> "Reprise's signal handler";
                    default -> {
                        listener.accept(() -> passOn(arguments[0]));
                        yield null;
                    }
                });
        for (String name : List.of("INT", "TERM")) {
            final Object signal = signalType.getConstructor(String.class).newInstance(name);
            earlierBySignal.put(signal, swap.invoke(null, signal, handler));
        }
    }

    /**
     * @param listener hears each signal, and is given the means to pass it on to its earlier handler
     * @return null if this JVM does not let signals be caught, as with {@code -Xrs}
     */
    public static @Nullable SignalHandlers install(Consumer<Runnable> listener) {
        try {
            return new SignalHandlers(listener);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** A handler that the program has installed since stays. */
    public void restore() {
        try {
            for (Map.Entry<Object, Object> earlier : earlierBySignal.entrySet()) {
                final Object current = swap.invoke(null, earlier.getKey(), earlier.getValue());
                if (!handler.equals(current)) {
                    swap.invoke(null, earlier.getKey(), current);
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The system's own two handlers cannot be called from Java, so this does what they would. */
    private void passOn(Object signal) {
        try {
            final Object earlier = earlierBySignal.get(signal);
            if (earlier == null
                    || earlier.equals(handlerType.getField("SIG_DFL").get(null))) {
                System.exit(EXIT_BY_SIGNAL
                        + (Integer) signalType.getMethod("getNumber").invoke(signal));
            } else if (!earlier.equals(handlerType.getField("SIG_IGN").get(null))) {
                handlerType.getMethod("handle", signalType).invoke(earlier, signal);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}

package io.reprise.fix.internal.client;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import quickfix.MessageStore;

/** Reports each failure of a session's file store. QuickFIX/J would only log it, and reconnect for ever. */
record WatchedStore(MessageStore store, Consumer<IOException> listener) implements InvocationHandler {
    static MessageStore of(MessageStore store, Consumer<IOException> listener) {
        return (MessageStore) Proxy.newProxyInstance(
                MessageStore.class.getClassLoader(),
                new Class<?>[] {MessageStore.class, Closeable.class},
                new WatchedStore(store, listener));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(store, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof IOException failure) {
                listener.accept(failure);
            }
            throw e.getTargetException();
        }
    }
}

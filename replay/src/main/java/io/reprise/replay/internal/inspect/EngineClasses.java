package io.reprise.replay.internal.inspect;

import io.reprise.api.Strategy;
import java.util.Objects;

/** Tells the JDK's and the engine's classes from the user's, by where they were loaded from. */
final class EngineClasses {
    private EngineClasses() {}

    static boolean isJdk(Class<?> type) {
        final ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    /** An application may be packed in one jar with the engine, so a strategy and its nested classes never count. */
    static boolean isEngine(Class<?> type) {
        final Class<?> host = type.getNestHost();
        return (host == Strategy.class || !Strategy.class.isAssignableFrom(host))
                && (hasSameSource(type, Strategy.class) || hasSameSource(type, EngineClasses.class));
    }

    private static boolean hasSameSource(Class<?> a, Class<?> b) {
        return Objects.equals(
                a.getProtectionDomain().getCodeSource(), b.getProtectionDomain().getCodeSource());
    }
}

package io.reprise.core.internal.state;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The code that a strategy leads to: its own classes, and the libraries that those refer to. */
final class StrategyClasses {
    private static final String ENGINE_HOME = homeOf(StrategyClasses.class);

    private final Class<?> strategy;
    private final ClassLoader loader;
    private final Map<Class<?>, Boolean> own = new ConcurrentHashMap<>();

    /** The names that have been met, and those of them whose files are yet to be read. */
    private final Set<String> named = new HashSet<>();

    private final Deque<String> unread = new ArrayDeque<>();
    private @Nullable SortedMap<String, Field> staticFields;

    StrategyClasses(Class<?> strategy) {
        this.strategy = strategy;
        loader = strategy.getClassLoader();
        named.add(strategy.getName());
        unread.add(strategy.getName());
    }

    static boolean isJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
    }

    /**
     * Whether the strategy's author wrote it. As for the code that a run keeps, those are the classes in the strategy's own
     * jar or folder, and any others outside Reprise that are in no jar.
     */
    boolean isOwn(Class<?> type) {
        return own.computeIfAbsent(type, this::isFromOwnHome);
    }

    private boolean isFromOwnHome(Class<?> type) {
        if (isJdk(type) || type.getName().startsWith("io.reprise.examples.")) {
            return false;
        }
        final String home = homeOf(type);
        return type.getName().startsWith("io.reprise.")
                ? home.equals(homeOf(strategy)) && !home.equals(ENGINE_HOME)
                : home.equals(homeOf(strategy)) || home.isEmpty() || home.endsWith("/");
    }

    /** The class of that name, if the strategy's code refers to it, or a library that it refers to does. */
    @Nullable
    synchronized Class<?> referredTo(String name) {
        while (!named.contains(name) && !unread.isEmpty()) {
            for (String next : ClassReferences.of(loader, unread.remove()).named()) {
                if (named.add(next) && leadsOn(next)) {
                    unread.add(next);
                }
            }
        }
        return named.contains(name) ? load(name) : null;
    }

    /** The static fields of its own classes that its code uses, by name. */
    synchronized SortedMap<String, Field> staticFields() {
        if (staticFields == null) {
            staticFields = findStaticFields();
        }
        return staticFields;
    }

    private SortedMap<String, Field> findStaticFields() {
        final SortedMap<String, Field> fields = new TreeMap<>();
        final Set<Class<?>> seen = new HashSet<>();
        final Deque<Class<?>> classes = new ArrayDeque<>(List.of(strategy));
        while (!classes.isEmpty()) {
            final Class<?> type = classes.remove();
            if (!isOwn(type) || !seen.add(type)) {
                continue;
            }
            classes.addAll(supertypes(type));
            ClassReferences.of(loader, type.getName()).used().forEach((name, members) -> {
                final Class<?> owner = name.startsWith("java.") || name.startsWith("[") ? null : load(name);
                if (owner != null && isOwn(owner)) {
                    classes.add(owner);
                    addStatics(owner, members, fields);
                }
            });
        }
        return fields;
    }

    private void addStatics(Class<?> owner, Set<String> members, Map<String, Field> fields) {
        for (Field field : owner.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && members.contains(field.getName())) {
                fields.put(owner.getName() + "." + field.getName(), field);
            }
        }
        supertypes(owner).stream().filter(this::isOwn).forEach(parent -> addStatics(parent, members, fields));
    }

    private boolean leadsOn(String name) {
        if (name.startsWith("io.reprise.")) {
            final Class<?> type = load(name);
            return type != null && isOwn(type);
        }
        return !name.startsWith("java.");
    }

    private @Nullable Class<?> load(String name) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }

    private static List<Class<?>> supertypes(Class<?> type) {
        final List<Class<?>> all = new ArrayList<>(List.of(type.getInterfaces()));
        if (type.getSuperclass() != null) {
            all.add(type.getSuperclass());
        }
        return all;
    }

    /** The jar or folder that it was loaded from, or nothing if it was given as bytes. */
    private static String homeOf(Class<?> type) {
        final CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null ? "" : Objects.toString(source.getLocation(), "");
    }
}

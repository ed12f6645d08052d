package io.reprise.core.internal.state;

import io.reprise.core.spi.state.SavedAs;
import java.lang.reflect.Field;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;

/** What the declared types of fields tell, before any object of those types exists. */
final class Layouts {
    /** Interfaces behind which there is always a thread, or something outside the process. */
    private static final List<Class<?>> OUTSIDE =
            List.of(AutoCloseable.class, Executor.class, Future.class, Lock.class);

    private Layouts() {}

    /** A field's name, after that of the class which declares it. */
    static String nameOf(Slot slot) {
        return nameOf(slot.field().getDeclaringClass()) + "." + slot.name();
    }

    /** A line for each of the engine's classes, fields and enum constants that saved bytes may name. */
    static SortedSet<String> ofEngine(SavedClasses listed, Shapes shapes) {
        final SortedSet<String> lines = new TreeSet<>();
        for (Class<?> type : listed.declared()) {
            if (shapes.isEngine(type) && type.isEnum()) {
                Arrays.stream(type.getEnumConstants())
                        .forEach(each -> lines.add(nameOf(type) + "." + ((Enum<?>) each).name()));
            } else if (isSavedByFields(type, shapes)) {
                lines.add(nameOf(type));
                for (Slot slot : shapes.shapeOf(type).slots()) {
                    final Class<?> held = slot.field().getType();
                    lines.add(nameOf(slot)
                            + (slot.isFinal() ? " final " : " ")
                            + (held.isPrimitive() ? held.getName() : "object"));
                }
            }
        }
        return lines;
    }

    /**
     * The fields of the strategy's own classes whose types could not be captured. One that holds something already has been
     * judged by that, so that a {@code PrintStream} which is {@code System.out} passes.
     */
    static List<String> problems(Walk opening, Shapes shapes) {
        final Set<String> problems = new LinkedHashSet<>();
        final Set<Field> seen = new HashSet<>();
        final Deque<Class<?>> unmade = new ArrayDeque<>();
        final Set<Class<?>> met = new HashSet<>();
        for (Node node : opening.nodes) {
            for (int at = 0; at < Math.min(node.shape.slots().size(), node.values.length); at++) {
                final Field field = node.shape.slots().get(at).field();
                if (shapes.isOwn(field.getDeclaringClass()) && seen.add(field)) {
                    final Object value = node.values[at];
                    final boolean isJudged = value != null && (!field.getType().isArray() || holdsAny(value));
                    final List<Class<?>> types =
                            SavedClasses.classesIn(field.getGenericType()).toList();
                    check(node.path(at), types.stream().skip(isJudged ? 1 : 0), shapes, problems);
                    types.stream().filter(shapes::isOwn).filter(met::add).forEach(unmade::add);
                }
            }
        }
        while (!unmade.isEmpty()) {
            final Class<?> type = unmade.remove();
            for (Slot slot : shapes.shapeOf(type).slots()) {
                if (shapes.isOwn(slot.field().getDeclaringClass()) && seen.add(slot.field())) {
                    final List<Class<?>> types = SavedClasses.classesIn(
                                    slot.field().getGenericType())
                            .toList();
                    check(Node.shortName(type) + "." + slot.name(), types.stream(), shapes, problems);
                    types.stream().filter(shapes::isOwn).filter(met::add).forEach(unmade::add);
                }
            }
        }
        return List.copyOf(problems);
    }

    private static boolean holdsAny(Object array) {
        return array instanceof Node node && Arrays.stream(node.values).anyMatch(Objects::nonNull);
    }

    private static void check(String path, Stream<Class<?>> types, Shapes shapes, Set<String> problems) {
        types.filter(type -> isUncapturable(type, shapes))
                .findFirst()
                .ifPresent(type ->
                        problems.add(path + " may hold a " + type.getName() + "; a snapshot cannot capture that"));
    }

    private static boolean isUncapturable(Class<?> type, Shapes shapes) {
        if (shapes.isOwn(type) && !type.isEnum()) {
            return shapes.shapeOf(type).kind() == Shape.Kind.UNSUPPORTED;
        }
        if (!StrategyClasses.isJdk(type)
                || type.isPrimitive()
                || type.isEnum()
                || type == Enum.class
                || type == Record.class
                || type == Class.class
                || Shapes.isLogger(type)) {
            return false;
        }
        return type.isInterface()
                ? OUTSIDE.stream().anyMatch(kind -> kind.isAssignableFrom(type))
                : Stream.of(Shapes.containerTypes().stream(), Values.types(), Shapes.STATELESS.stream())
                        .flatMap(types -> types)
                        .noneMatch(known -> type.isAssignableFrom(known) || isKindOf(type, known));
    }

    private static boolean isKindOf(Class<?> type, Class<?> known) {
        return known.isAssignableFrom(type) && (known == ZoneId.class || Shapes.STATELESS.contains(known));
    }

    private static boolean isSavedByFields(Class<?> type, Shapes shapes) {
        return shapes.isEngine(type)
                && !type.isInterface()
                && shapes.shapeOf(type).kind() == Shape.Kind.ENGINE
                && Values.types().noneMatch(type::equals);
    }

    private static String nameOf(Class<?> type) {
        final SavedAs renamed = type.getAnnotation(SavedAs.class);
        return renamed != null ? renamed.value() : type.getName();
    }
}

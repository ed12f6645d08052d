package io.reprise.core.internal.state;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values in a strategy's own objects, kept so that changes to them can be taken back in place. It goes as far as a
 * snapshot does, but stops at the engine's objects and at whatever a snapshot cannot capture.
 */
public final class StrategyBackup {
    private final List<Copy> copies = new ArrayList<>();
    private final Shapes shapes;
    private boolean whole = true;

    /** @param values its fields and then its parts; or for an array, a clone */
    private record Copy(Object object, Shape shape, Object values) {}

    private StrategyBackup(Strategy strategy, Object more, boolean withLibraries) {
        shapes = Shapes.of(strategy.getClass());
        final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        final Deque<Object> unread = new ArrayDeque<>(List.of(strategy, more));
        try {
            unread.add(new StaticFields(requireNonNull(shapes.strategy)));
        } catch (LinkageError unreadable) {
            whole = false;
        }
        while (!unread.isEmpty()) {
            final Object object = unread.remove();
            if (seen.add(object)) {
                Arrays.stream(copy(object, withLibraries))
                        .filter(value -> !Values.isValue(value))
                        .forEach(unread::add);
            }
        }
    }

    /**
     * A strategy that holds a thread, a socket or the like may have libraries that work on other threads. Their objects are
     * then left alone.
     *
     * @param more another object to keep, with all that it leads to
     */
    public static StrategyBackup of(Strategy strategy, Object more) {
        final StrategyBackup backup = new StrategyBackup(strategy, more, true);
        return backup.whole ? backup : new StrategyBackup(strategy, more, false);
    }

    /** Gives each object that has changed its earlier values. Collections come last, since they may hash their keys. */
    public void restore() {
        copies.forEach(StrategyBackup::restoreFields);
        for (int i = copies.size() - 1; i >= 0; i--) {
            restoreParts(copies.get(i));
        }
    }

    /** Gives what the object refers to. */
    private Object[] copy(Object object, boolean withLibraries) {
        final Class<?> type = object.getClass();
        final boolean isStrategys = object instanceof StaticFields
                || object instanceof Strategy
                || shapes.isOwn(type)
                || type.getName().startsWith("io.reprise.examples.");
        if (!isStrategys && shapes.isEngine(type)) {
            return new Object[0];
        }
        final Shape shape = object instanceof StaticFields statics ? statics.shape : shapes.shapeOf(type);
        if (type.isArray()) {
            final Object clone = Array.newInstance(type.componentType(), Array.getLength(object));
            System.arraycopy(object, 0, clone, 0, Array.getLength(object));
            copies.add(new Copy(object, shape, clone));
            return clone instanceof Object[] elements ? elements : new Object[0];
        }
        whole &= shape.kind() != Shape.Kind.UNSUPPORTED;
        if (!(withLibraries || isStrategys || shape.container() != null || StrategyClasses.isJdk(type))) {
            return new Object[0];
        }
        try {
            final Object[] values = shape.read(object);
            copies.add(new Copy(object, shape, values));
            return values;
        } catch (RuntimeException unreadable) {
            whole = false;
            return new Object[0];
        }
    }

    private static void restoreFields(Copy copy) {
        if (copy.object.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(copy.values); i++) {
                if (!isSame(Array.get(copy.values, i), Array.get(copy.object, i))) {
                    System.arraycopy(copy.values, i, copy.object, i, 1);
                }
            }
            return;
        }
        final Object[] values = (Object[]) copy.values;
        for (int i = 0; i < copy.shape.slots().size(); i++) {
            final Slot slot = copy.shape.slots().get(i);
            if (!isSame(values[i], slot.get(copy.object))) {
                slot.set(copy.object, values[i]);
            }
        }
    }

    private static void restoreParts(Copy copy) {
        final Container container = copy.shape.container();
        if (container == null || container.fixed() || copy.object.getClass().isArray()) {
            return;
        }
        final Object[] values = (Object[]) copy.values;
        final Object[] then = Arrays.copyOfRange(values, copy.shape.slots().size(), values.length);
        final Object[] now = copy.shape.partsOf(copy.object);
        if (now.length != then.length || !IntStream.range(0, now.length).allMatch(i -> isSame(then[i], now[i]))) {
            container.fill().accept(copy.object, then);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(@Nullable Object then, @Nullable Object now) {
        return then == now || (Values.isValue(then) && Values.isValue(now) && Values.same(then, now));
    }
}

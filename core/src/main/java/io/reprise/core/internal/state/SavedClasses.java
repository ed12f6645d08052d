package io.reprise.core.internal.state;

import io.reprise.core.internal.order.OrderHandle;
import io.reprise.core.spi.state.StateException;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.math.RoundingMode;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The only way from a saved name to a class. It leads to the JDK's classes that are listed in this package, to the
 * engine's that its saved fields declare, and to what the strategy's code refers to. So saved bytes alone can load nothing.
 */
final class SavedClasses {
    private static final List<Class<?>> JDK = List.of(Object.class, DayOfWeek.class, Month.class, RoundingMode.class);

    private final Map<String, Class<?>> byName = new HashMap<>();
    private final Set<Class<?>> declared = new HashSet<>();
    private final Shapes shapes;

    /** @param opening the engine's classes of which the opening made objects */
    SavedClasses(Shapes shapes, List<Class<?>> opening) {
        this.shapes = shapes;
        Stream.of(Shapes.containerTypes().stream(), Values.types(), Packed.TYPES.stream(), JDK.stream())
                .flatMap(types -> types)
                .forEach(type -> byName.put(shapes.nameOf(type), type));
        if (shapes.strategy != null) {
            declare(OrderHandle.class);
        }
        opening.forEach(this::declare);
    }

    /** The classes that a type mentions: itself or its elements, and its arguments. */
    static Stream<Class<?>> classesIn(Type type) {
        if (type instanceof Class<?> plain) {
            return plain.isArray() ? classesIn(plain.componentType()) : Stream.of(plain);
        } else if (type instanceof ParameterizedType generic) {
            return Stream.concat(
                    classesIn(generic.getRawType()),
                    Arrays.stream(generic.getActualTypeArguments()).flatMap(SavedClasses::classesIn));
        } else if (type instanceof WildcardType wildcard) {
            return classesIn(wildcard.getUpperBounds()[0]);
        }
        return type instanceof GenericArrayType array ? classesIn(array.getGenericComponentType()) : Stream.of();
    }

    /** The engine's classes that have been declared, and the others that their fields mention. */
    Set<Class<?>> declared() {
        return declared;
    }

    /** Lists a class of the engine's, and all that its fields can lead to. */
    private void declare(Class<?> first) {
        final Deque<Class<?>> types = new ArrayDeque<>(classesIn(first).toList());
        while (!types.isEmpty()) {
            final Class<?> type = types.remove();
            if (!type.isHidden() && declared.add(type)) {
                byName.putIfAbsent(shapes.nameOf(type), type);
                if (shapes.isEngine(type) && !type.isEnum() && !Values.isType(type)) {
                    types.addAll(type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of());
                    shapes.shapeOf(type)
                            .slots()
                            .forEach(slot ->
                                    classesIn(slot.field().getGenericType()).forEach(types::add));
                }
            }
        }
    }

    /** @throws StateException if restoring would not find it by that name */
    String nameToSave(Class<?> type) {
        final String name = shapes.nameOf(type);
        final Class<?> found = find(name);
        if (found == null || (found != type && !Shapes.containerTypes().contains(type))) {
            throw new StateException("a " + type.getTypeName() + ", which "
                    + (shapes.isEngine(type)
                            ? "no saved field of the engine's declares"
                            : "the strategy's code never names"));
        }
        return name;
    }

    Shape shapeNamed(String name) {
        return shapes.shapeOf(named(name));
    }

    Class<?> named(String name) {
        final Class<?> type = find(name);
        if (type == null) {
            throw new StateException(
                    "the saved state names the class " + name + ", which neither the engine nor the strategy has");
        }
        return type;
    }

    private @Nullable Class<?> find(String name) {
        if (name.endsWith("[]") && name.length() - name.indexOf('[') < 512) {
            final Class<?> element = find(name.substring(0, name.length() - 2));
            return element == null ? null : element.arrayType();
        }
        final StrategyClasses strategy = shapes.strategy;
        final Class<?> listed = byName.get(name);
        if (listed != null || strategy == null) {
            return listed;
        }
        final Class<?> type = strategy.referredTo(name);
        return type == null || (shapes.isEngine(type) && !name.startsWith("io.reprise.api.")) ? null : type;
    }
}

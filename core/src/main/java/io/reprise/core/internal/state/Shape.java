package io.reprise.core.internal.state;

import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the objects of one class are taken apart: into fields, or a container's parts, or both if it extends a container.
 *
 * @param name its name in the saved bytes
 */
record Shape(
        Class<?> type,
        String name,
        Kind kind,
        List<Slot> slots,
        @Nullable Container container) {
    /** A class's shortest constructor, if it accepts zeros and nulls. A refusal is an exception, so it is tried once. */
    private static final ClassValue<Optional<Constructor<?>>> BLANK_CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Optional<Constructor<?>> computeValue(Class<?> type) {
            return Arrays.stream(type.getDeclaredConstructors())
                    .min(Comparator.<Constructor<?>>comparingInt(Constructor::getParameterCount))
                    .filter(shortest -> runOnZeros(shortest) != null);
        }
    };

    enum Kind {
        /** Reprise's own. A later release may give it more fields. */
        ENGINE,
        /** A strategy's, a library's, an array or a container. */
        PLAIN,
        /** It never changes, but only the opening can make it: a lambda, a view, a logger or a formatter. */
        OPENING_ONLY,
        UNSUPPORTED
    }

    /** The values of its fields, and then its parts. */
    Object[] read(Object object) {
        final Object[] parts = partsOf(object);
        if (slots.isEmpty()) {
            return parts;
        }
        final Object[] values = new Object[slots.size() + parts.length];
        for (int i = 0; i < slots.size(); i++) {
            values[i] = slots.get(i).get(object);
        }
        System.arraycopy(parts, 0, values, slots.size(), parts.length);
        return values;
    }

    Object[] partsOf(Object object) {
        return container == null ? new Object[0] : container.parts().apply(withoutOverrides(object));
    }

    /** For a class that extends a container, a copy that is only that container, so that none of the user's code runs. */
    private Object withoutOverrides(Object object) {
        if (container == null || container.types().contains(type)) {
            return object;
        }
        final Class<?> base = container.types().get(0);
        final Object plain = RawFields.allocate(base);
        RawFields.copy(base, object, plain);
        return plain;
    }

    /** Whether a hash table holds just the keys among these parts, and can look each one up. */
    boolean findsKeys(Object object, Object[] parts) {
        final Container table = Objects.requireNonNull(container);
        final Object plain = withoutOverrides(object);
        final Collection<?> keys = plain instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) plain;
        final int size = (parts.length - table.settings()) / table.stride();
        return keys.size() == size
                && IntStream.range(0, size).allMatch(i -> keys.contains(parts[table.settings() + i * table.stride()]));
    }

    /** The place of the field with that name, or -1. */
    int indexOf(String field) {
        for (int i = 0; i < slots.size(); i++) {
            if (slots.get(i).name().equals(field)) {
                return i;
            }
        }
        return -1;
    }

    /** An object to lay saved values over. No code of a strategy's runs. */
    Object blank(Object[] parts) {
        if (container != null && container.types().contains(type)) {
            return container.blank().apply(parts);
        }
        final Object constructed = kind == Kind.ENGINE ? construct() : null;
        if (constructed != null) {
            return constructed;
        }
        if (kind == Kind.ENGINE
                && RawFields.of(type).stream()
                        .anyMatch(field -> Modifier.isFinal(field.getModifiers())
                                && slots.stream().noneMatch(slot -> slot.field().equals(field)))) {
            throw new StateException(
                    "a " + name + ", which needs a constructor without parameters for its unsaved fields");
        }
        return RawFields.allocate(type);
    }

    /**
     * Runs the shortest constructor on zeros and nulls, so that a field which is transient, or newer than the saved state,
     * gets its initial value. Null if the constructor will not have that.
     */
    private @Nullable Object construct() {
        return BLANK_CONSTRUCTORS.get(type).map(Shape::runOnZeros).orElse(null);
    }

    private static @Nullable Object runOnZeros(Constructor<?> constructor) {
        try {
            constructor.setAccessible(true);
            return constructor.newInstance(Arrays.stream(constructor.getParameterTypes())
                    .map(parameter -> Array.get(Array.newInstance(parameter, 1), 0))
                    .toArray());
        } catch (ReflectiveOperationException refused) {
            return null;
        }
    }
}

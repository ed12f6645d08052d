package io.reprise.core.internal.state;

import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/** Reads and writes the instance fields that reflection will not: a record's, and the JDK's. Every write is type-checked. */
final class RawFields {
    /** What a collection keeps besides its contents: its views of itself, and the count that its iterators watch. */
    private static final Set<String> BOOKKEEPING =
            Set.of("modCount", "keySet", "values", "valueCollection", "entrySet", "navigableKeySet", "descendingMap");

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            final List<Field> fields = new ArrayList<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                Arrays.stream(owner.getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers()))
                        .sorted(Comparator.comparing(Field::getName))
                        .forEach(fields::add);
            }
            return List.copyOf(fields);
        }
    };

    private RawFields() {}

    /** A class's own instance fields by name, and then those that it inherits. */
    static List<Field> of(Class<?> type) {
        return FIELDS.get(type);
    }

    static boolean isBookkeeping(Field field) {
        return BOOKKEEPING.contains(field.getName()) && !field.getType().isArray();
    }

    /** An object whose fields are all zero. No constructor runs. */
    static Object allocate(Class<?> type) {
        return UnsafeApi.allocateInstance(type);
    }

    /** Gives one object the contents of another, which is not to be used again. Both are instances of {@code type}. */
    static void copy(Class<?> type, Object from, Object to) {
        for (Field field : of(type)) {
            if (!isBookkeeping(field)) {
                set(type.cast(to), field, get(type.cast(from), field));
            }
        }
    }

    static @Nullable Object find(Object owner, String name) {
        return get(owner, named(owner, name));
    }

    /** For a field that is never null. */
    static Object get(Object owner, String name) {
        return Objects.requireNonNull(find(owner, name));
    }

    static void set(Object owner, String name, @Nullable Object value) {
        set(owner, named(owner, name), value);
    }

    static @Nullable Object get(Object owner, Field field) {
        return get(owner, field, offset(field));
    }

    /** @param at the field's {@link #offset} */
    static @Nullable Object get(Object owner, Field field, long at) {
        requireOwner(owner, field);
        final Class<?> type = field.getType();
        if (!type.isPrimitive()) {
            return UnsafeApi.getReference(owner, at);
        }
        return switch (type.getName()) {
            case "long" -> UnsafeApi.getLong(owner, at);
            case "double" -> UnsafeApi.getDouble(owner, at);
            case "int" -> UnsafeApi.getInt(owner, at);
            case "boolean" -> UnsafeApi.getBoolean(owner, at);
            case "float" -> UnsafeApi.getFloat(owner, at);
            case "short" -> UnsafeApi.getShort(owner, at);
            case "char" -> UnsafeApi.getChar(owner, at);
            default -> UnsafeApi.getByte(owner, at);
        };
    }

    /** @throws ClassCastException if the value is not of the field's type */
    static void set(Object owner, Field field, @Nullable Object value) {
        set(owner, field, offset(field), value);
    }

    /** @param at the field's {@link #offset} */
    static void set(Object owner, Field field, long at, @Nullable Object value) {
        requireOwner(owner, field);
        final Class<?> type = field.getType();
        if (!type.isPrimitive()) {
            UnsafeApi.putReference(owner, at, type.cast(value));
            return;
        }
        final Object boxed = Objects.requireNonNull(value);
        switch (type.getName()) {
            case "long" -> UnsafeApi.putLong(owner, at, (Long) boxed);
            case "double" -> UnsafeApi.putDouble(owner, at, (Double) boxed);
            case "int" -> UnsafeApi.putInt(owner, at, (Integer) boxed);
            case "boolean" -> UnsafeApi.putBoolean(owner, at, (Boolean) boxed);
            case "float" -> UnsafeApi.putFloat(owner, at, (Float) boxed);
            case "short" -> UnsafeApi.putShort(owner, at, (Short) boxed);
            case "char" -> UnsafeApi.putChar(owner, at, (Character) boxed);
            default -> UnsafeApi.putByte(owner, at, (Byte) boxed);
        }
    }

    static Field named(Object owner, String name) {
        for (Field field : of(owner.getClass())) {
            if (field.getName().equals(name)) {
                return field;
            }
        }
        throw new StateException("the state of a " + owner.getClass().getName() + " cannot be reached on Java "
                + Runtime.version().feature() + "; use Java 17 or 25");
    }

    private static void requireOwner(Object owner, Field field) {
        if (!field.getDeclaringClass().isInstance(owner)) {
            throw new ClassCastException(owner.getClass() + " has no field " + field);
        }
    }

    static long offset(Field field) {
        return UnsafeApi.objectFieldOffset(field);
    }
}

package io.reprise.core.internal.state;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * A field that holds state, with its name in the saved bytes.
 *
 * @param constant the enum constant that it belongs to, for one that is kept with the static fields
 * @param offset of an instance field within its object, which is slow to look up
 */
record Slot(String name, Field field, @Nullable Object constant, long offset) {
    Slot(String name, Field field, @Nullable Object constant) {
        this(name, field, constant, Modifier.isStatic(field.getModifiers()) ? 0 : RawFields.offset(field));
    }

    boolean isFinal() {
        return Modifier.isFinal(field.getModifiers());
    }

    @Nullable
    Object get(Object owner) {
        try {
            return isStatic() ? field.get(null) : RawFields.get(constant != null ? constant : owner, field, offset);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    void set(Object owner, @Nullable Object value) {
        try {
            if (isStatic()) {
                field.set(null, value);
            } else {
                RawFields.set(constant != null ? constant : owner, field, offset, value);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private boolean isStatic() {
        return Modifier.isStatic(field.getModifiers());
    }
}

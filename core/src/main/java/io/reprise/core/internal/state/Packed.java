package io.reprise.core.internal.state;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The contents of an array of primitives, as one value. */
record Packed(Object array) {
    /** Their order is part of the format. */
    static final List<Class<?>> TYPES = List.of(
            byte.class, double.class, long.class, int.class, short.class, char.class, float.class, boolean.class);

    int length() {
        return Array.getLength(array);
    }

    void write(StateWriter out) {
        out.number(TYPES.indexOf(array.getClass().componentType()));
        if (array instanceof byte[] bytes) {
            out.bytes(bytes);
            return;
        }
        out.number(length());
        if (array instanceof double[] doubles) {
            Arrays.stream(doubles).forEach(out::real);
        } else if (array instanceof long[] longs) {
            Arrays.stream(longs).forEach(out::number);
        } else {
            for (int i = 0; i < length(); i++) {
                if (array instanceof float[] floats) {
                    out.real(floats[i]);
                } else {
                    out.number(array instanceof boolean[] flags ? (flags[i] ? 1 : 0) : Array.getLong(array, i));
                }
            }
        }
    }

    static Packed read(StateReader in) {
        final Class<?> type = TYPES.get(in.integer());
        if (type == byte.class) {
            return new Packed(in.bytes());
        }
        final int length = in.count();
        final Object array = Array.newInstance(type, length);
        for (int i = 0; i < length; i++) {
            if (array instanceof double[] doubles) {
                doubles[i] = in.real();
            } else if (array instanceof long[] longs) {
                longs[i] = in.number();
            } else if (array instanceof int[] ints) {
                ints[i] = in.integer();
            } else if (array instanceof short[] shorts) {
                shorts[i] = (short) in.number();
            } else if (array instanceof char[] chars) {
                chars[i] = (char) in.number();
            } else if (array instanceof float[] floats) {
                floats[i] = (float) in.real();
            } else {
                Array.setBoolean(array, i, in.number() != 0);
            }
        }
        return new Packed(array);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Packed packed && Objects.deepEquals(array, packed.array);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(new Object[] {array});
    }

    @Override
    public String toString() {
        return length() + " values with the hash " + hashCode();
    }
}

package io.reprise.core.internal.state;

import io.reprise.core.internal.state.Container.Order;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the entries of a collection whose own order differs from one process to the next, as that of a {@code HashMap} with
 * enums for keys does. Equal states then give equal bytes, and a path through it leads to the same entry in any process.
 */
final class KeyOrder {
    /** How far into a key to look, and at how many of each object's values. */
    private static final int DEPTH = 4;

    private static final int BREADTH = 16;

    /** Stands in a description for what it leaves out. */
    private static final String OMITTED = "\uFFFF";

    /**
     * The order that sorted entries had, for keys whose hash codes may be stable after all. It is no part of the state.
     *
     * @param places where each entry was
     */
    record Hint(Packed places) {}

    /** From the best to the worst. */
    private enum Hash {
        STABLE,
        UNKNOWN,
        BY_IDENTITY
    }

    /** @param numbers when the walk found the key and each thing that it holds, if it has */
    private record Entry(int place, String key, String numbers, String value) {}

    private static final Comparator<Entry> BY_CONTENTS =
            Comparator.comparing(Entry::key).thenComparing(Entry::numbers).thenComparing(Entry::value);

    private final Map<Class<?>, Method> hashCodes = new HashMap<>();
    private final Shapes shapes;
    private final Walk walk;

    KeyOrder(Shapes shapes, Walk walk) {
        this.shapes = shapes;
        this.walk = walk;
    }

    boolean isUnordered(Node node) {
        final Container container = node.shape.container();
        return container != null
                && (container.order() == Order.RANDOM
                        || (container.order() == Order.HASHED && hashOfKeys(node, container) != Hash.STABLE));
    }

    /**
     * Sorts by what each key holds, then by when the walk found it, and then by what its value holds.
     *
     * @return false if two entries tie that may yet differ
     */
    boolean sort(Node node) {
        final Container container = Objects.requireNonNull(node.shape.container());
        final int first = node.shape.slots().size() + container.settings();
        final int stride = container.stride();
        final Object[] given = node.values.clone();
        final List<Entry> entries = IntStream.range(0, (given.length - first) / stride)
                .mapToObj(place ->
                        entry(place, given[first + place * stride], given[first + place * stride + stride - 1]))
                .sorted(BY_CONTENTS)
                .toList();
        final int[] places = entries.stream().mapToInt(Entry::place).toArray();
        if (container.order() == Order.HASHED) {
            node.values[first - 1] = hashOfKeys(node, container) == Hash.UNKNOWN ? new Hint(new Packed(places)) : null;
        }
        for (int i = 0; i < places.length; i++) {
            System.arraycopy(given, first + places[i] * stride, node.values, first + i * stride, stride);
        }
        return IntStream.range(1, entries.size())
                .filter(i -> BY_CONTENTS.compare(entries.get(i - 1), entries.get(i)) == 0)
                .noneMatch(i -> (entries.get(i).key() + entries.get(i).value()).contains(OMITTED));
    }

    /** A container's parts in the order that they had before they were sorted, if that was kept. */
    static Object[] unsorted(Container container, Object[] parts) {
        final int first = container.settings();
        if (container.order() != Order.HASHED || !(parts[first - 1] instanceof Hint hint)) {
            return parts;
        }
        final int[] places = (int[]) hint.places().array();
        final Object[] given = parts.clone();
        for (int i = 0; i < places.length; i++) {
            System.arraycopy(
                    parts,
                    first + i * container.stride(),
                    given,
                    first + places[i] * container.stride(),
                    container.stride());
        }
        return given;
    }

    private Entry entry(int place, Object key, Object value) {
        if (Values.isValue(key)) {
            return new Entry(place, describe(key, DEPTH), "", "");
        }
        final String numbers = Stream.concat(
                        Stream.of(key),
                        Arrays.stream(valuesOf(shapes.shapeOf(key.getClass()), key))
                                .limit(BREADTH))
                .map(walk::nodeOf)
                .map(known -> known == null ? "" : Long.toString((1L << Integer.SIZE) + known.number))
                .collect(Collectors.joining(","));
        return new Entry(place, describe(key, DEPTH), numbers, describe(value, DEPTH));
    }

    private String describe(@Nullable Object object, int depth) {
        if (object == null) {
            return "";
        } else if (object instanceof Enum<?> constant) {
            return constant.getDeclaringClass().getName() + " " + constant.name();
        } else if (Values.isValue(object)) {
            return object.getClass().getName() + " " + object;
        }
        final Shape shape = shapes.shapeOf(object.getClass());
        final StringJoiner text = new StringJoiner(",", shape.name() + "(", ")");
        final Container container = shape.container();
        if (shape.kind() == Shape.Kind.ENGINE && !shape.type().isRecord()) {
            // A handle is known by its name, which a later release's fields do not change.
            final boolean hasName = declarer(shape.type(), "toString").getDeclaringClass() != Object.class;
            return text.add(hasName ? object.toString() : "") + OMITTED;
        } else if (depth == 0
                || shape.kind() == Shape.Kind.OPENING_ONLY
                || (container != null && container.order().compareTo(Order.LINKED) > 0)) {
            return text + OMITTED;
        }
        final Object[] values = valuesOf(shape, object);
        Arrays.stream(values).limit(BREADTH).forEach(value -> text.add(describe(value, depth - 1)));
        return text + (values.length > BREADTH ? OMITTED : "");
    }

    private Hash hashOfKeys(Node node, Container container) {
        Hash worst = Hash.STABLE;
        for (int i = node.shape.slots().size() + container.settings();
                i < node.values.length;
                i += container.stride()) {
            worst = worse(worst, hashOf(node.values[i], DEPTH));
        }
        return worst;
    }

    private Hash hashOf(@Nullable Object key, int depth) {
        if (key == null || Values.isValue(key)) {
            return key != null && Values.hashesByIdentity(key) ? Hash.BY_IDENTITY : Hash.STABLE;
        }
        final Shape shape = shapes.shapeOf(key.getClass());
        final Method hashCode = hashCodes.computeIfAbsent(shape.type(), type -> declarer(type, "hashCode"));
        if (hashCode.getDeclaringClass() == Object.class && !shape.type().isArray()) {
            return Hash.BY_IDENTITY;
        } else if (shape.kind() == Shape.Kind.ENGINE && !shape.type().isRecord()) {
            return Hash.STABLE;
        } else if (depth == 0) {
            return Hash.UNKNOWN;
        }
        Hash worst = shape.type().isArray() ? Hash.UNKNOWN : Hash.STABLE;
        for (Object value : valuesOf(shape, key)) {
            worst = worse(worst, hashOf(value, depth - 1));
        }
        // Only the method that the compiler writes for a record, and a list's, are known to use all that the key holds.
        final boolean usesAll =
                (shape.type().isRecord() && Modifier.isFinal(hashCode.getModifiers())) || key instanceof List<?>;
        return worst == Hash.BY_IDENTITY && !usesAll ? Hash.UNKNOWN : worst;
    }

    /** One that cannot be read is reported when the walk comes to it. */
    private static Object[] valuesOf(Shape shape, Object object) {
        try {
            return shape.read(object);
        } catch (RuntimeException unreadable) {
            return new Object[0];
        }
    }

    private static Hash worse(Hash a, Hash b) {
        return a.compareTo(b) >= 0 ? a : b;
    }

    private static Method declarer(Class<?> type, String method) {
        try {
            return type.getMethod(method);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException("every class has " + method, e);
        }
    }
}

package io.reprise.core.internal.state;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to save a class whose fields are not Reprise's to rely on: as a list of parts, which mean the same on every JDK.
 * A collection's parts are some settings, and then its elements or its keys and values in turn.
 *
 * @param name its name in the saved bytes
 * @param types its class, or those among which the JDK chooses by size
 * @param settings how many parts come before the elements
 * @param stride how many parts each element has: 2 in a map
 * @param fixed whether its parts can never be replaced
 * @param blank makes an object to fill, from parts whose references do not yet lead anywhere
 * @param fill gives an object those parts, in place
 */
record Container(
        String name,
        List<Class<?>> types,
        int settings,
        int stride,
        Order order,
        boolean fixed,
        Function<Object, Object[]> parts,
        Function<Object[], Object> blank,
        BiConsumer<Object, Object[]> fill) {

    /** What settles the order of the elements. With any but the first, they must be whole before they are put in. */
    enum Order {
        /** Their positions. */
        POSITION,
        /** When each was put in, though they are found by hash. */
        LINKED,
        /** Their hash codes. The last setting says how those that collide are laid out. */
        HASHED,
        /** The slots that numbers take. The first setting is how many there are, as it is of the buckets above. */
        PROBED,
        /** Chance, which differs in each process. */
        RANDOM
    }

    /** One that is filled by building another through its public methods, and taking over that one's fields. */
    static <T> Container of(
            String name, Class<? extends T> type, Function<T, Object[]> parts, Function<Object[], Object> build) {
        return filled(name, type, parts, (target, all) -> RawFields.copy(type, build.apply(all), target));
    }

    static <T> Container filled(
            String name, Class<? extends T> type, Function<T, Object[]> parts, BiConsumer<T, Object[]> fill) {
        return new Container(
                name,
                List.of(type),
                Integer.MAX_VALUE,
                1,
                Order.POSITION,
                false,
                object -> parts.apply(type.cast(object)),
                all -> RawFields.allocate(type),
                (target, all) -> fill.accept(type.cast(target), all));
    }

    /** One whose class depends on its size. There is a sample of each class. */
    static <T> Container bySize(
            String name, List<T> samples, Function<T, Object[]> parts, Function<Object[], Object> build) {
        @SuppressWarnings("unchecked")
        final Function<Object, Object[]> cast = object -> parts.apply((T) object);
        return new Container(
                name,
                samples.stream().<Class<?>>map(Object::getClass).toList(),
                Integer.MAX_VALUE,
                1,
                Order.POSITION,
                false,
                cast,
                all -> RawFields.allocate(build.apply(all).getClass()),
                (target, all) -> RawFields.copy(target.getClass(), build.apply(all), target));
    }

    /** One that has no public way to read its state, whose parts are some of its fields. */
    static Container ofFields(String name, Class<?> type, String... fields) {
        return Container.<Object>filled(
                name,
                type,
                object -> Arrays.stream(fields)
                        .map(field -> RawFields.find(object, field))
                        .toArray(),
                (target, all) -> {
                    for (int i = 0; i < fields.length; i++) {
                        RawFields.set(target, fields[i], all[i]);
                    }
                });
    }

    static Container ofArray(Class<?> type) {
        final boolean packed = type.componentType().isPrimitive();
        final Function<Object[], Object> source = all -> packed ? ((Packed) all[0]).array() : all;
        return new Container(
                "",
                List.of(type),
                packed ? 1 : 0,
                1,
                Order.POSITION,
                false,
                array -> packed
                        ? new Object[] {new Packed(array)}
                        : Arrays.stream((Object[]) array).toArray(),
                all -> Array.newInstance(type.componentType(), Array.getLength(source.apply(all))),
                (target, all) -> {
                    final int length = Array.getLength(source.apply(all));
                    if (length != Array.getLength(target)) {
                        throw new IllegalArgumentException(
                                "it had " + length + " elements, and now has " + Array.getLength(target));
                    }
                    System.arraycopy(source.apply(all), 0, target, 0, length);
                });
    }

    Container elements(int after, Order by) {
        return new Container(name, types, after, 1, by, fixed, parts, blank, fill);
    }

    Container entries(int after, Order by) {
        return new Container(name, types, after, 2, by, fixed, parts, blank, fill);
    }

    Container immutable() {
        return new Container(name, types, settings, stride, order, true, parts, blank, fill);
    }

    static Object[] parts(Collection<?> elements, @Nullable Object... settings) {
        return Stream.concat(Arrays.stream(settings), elements.stream()).toArray();
    }

    static Object[] parts(Map<?, ?> entries, @Nullable Object... settings) {
        final Object[] parts = Arrays.copyOf(settings, settings.length + 2 * entries.size());
        int at = settings.length;
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            parts[at++] = entry.getKey();
            parts[at++] = entry.getValue();
        }
        return parts;
    }

    static <C extends Collection<Object>> C addAll(C collection, Object[] parts, int from) {
        for (int i = from; i < parts.length; i++) {
            collection.add(parts[i]);
        }
        return collection;
    }

    static <M extends Map<Object, Object>> M putAll(M map, Object[] parts, int from) {
        for (int i = from; i < parts.length; i += 2) {
            map.put(parts[i], parts[i + 1]);
        }
        return map;
    }
}

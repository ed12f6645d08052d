package io.reprise.core.internal.state;

import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Rebuilds a hash table so that it iterates as the saved one did, now and after any later change. That takes the same
 * number of buckets and the same order in each. A crowded bucket becomes a tree, whose shape then matters too; prices as
 * keys are enough to cause that.
 */
final class HashTables {
    /** The number of buckets, the size at which that grows, the load factor, and each entry's place in its tree. */
    static final int SETTINGS = 4;

    /** A table with more buckets than this and {@link #MAX_BUCKETS_PER_ENTRY} allow is neither saved nor believed. */
    private static final int MAX_SPARE_BUCKETS = 1 << 22;

    private static final int MAX_BUCKETS_PER_ENTRY = 64;
    private static final Object PRESENT = ((Map<?, ?>) RawFields.get(new HashSet<>(List.of(0)), "map"))
            .values()
            .iterator()
            .next();
    private static final Class<?> LIST_NODE = firstBucket(1).getClass();
    private static final Class<?> TREE_NODE = firstBucket(16).getClass();

    private HashTables() {}

    static Object[] partsOfMap(Map<?, ?> map) {
        return Container.parts(map, settings(map));
    }

    static Object[] partsOfSet(Set<?> set) {
        return Container.parts(set, settings((Map<?, ?>) RawFields.get(set, "map")));
    }

    static Object buildMap(Object[] parts) {
        return build(parts, 2);
    }

    static Object buildSet(Object[] parts) {
        final Set<Object> set = new HashSet<>();
        RawFields.set(set, "map", build(parts, 1));
        return set;
    }

    /** Its trees are not rebuilt, so one that would come back in another order is refused. */
    static Object[] partsOfConcurrent(ConcurrentHashMap<?, ?> map) {
        final Object table = RawFields.find(map, "table");
        final int buckets = table != null ? Array.getLength(table) : (int) RawFields.get(map, "sizeCtl");
        final Object[] parts = Container.parts(map, checked(buckets, map.size()), null);
        if (!Arrays.equals(
                buildConcurrent(parts).keySet().toArray(), map.keySet().toArray())) {
            throw new StateException("a ConcurrentHashMap whose keys often collide");
        }
        return parts;
    }

    static Map<?, ?> buildConcurrent(Object[] parts) {
        final Map<Object, Object> map = new ConcurrentHashMap<>();
        RawFields.set(map, "sizeCtl", checked((int) parts[0], parts.length / 2 - 1));
        return Container.putAll(map, parts, 2);
    }

    private static Object[] settings(Map<?, ?> map) {
        final Object table = RawFields.find(map, "table");
        final long[] places =
                map.entrySet().stream().mapToLong(HashTables::placeOf).toArray();
        return new Object[] {
            table == null ? 0 : checked(Array.getLength(table), map.size()),
            RawFields.get(map, "threshold"),
            RawFields.get(map, "loadFactor"),
            Arrays.stream(places).allMatch(place -> place == 0) ? null : new Packed(places)
        };
    }

    /** 0 in a list. In a tree, a 1, then a bit for each turn on the way from the root, 1 for right, then 1 if red. */
    @SuppressWarnings("ReferenceEquality")
    private static long placeOf(Object entry) {
        if (entry.getClass() != TREE_NODE) {
            return 0;
        }
        long place = (boolean) RawFields.get(entry, "red") ? 1 : 0;
        int bit = 1;
        Object node = entry;
        for (Object parent = RawFields.find(node, "parent"); parent != null; parent = RawFields.find(node, "parent")) {
            place |= (RawFields.find(parent, "right") == node ? 1L : 0L) << bit++;
            node = parent;
        }
        return place | 1L << bit;
    }

    /** Links the entries itself, since {@code put} would grow the table or make a tree at moments of its own. */
    private static Map<?, ?> build(Object[] parts, int stride) {
        final int size = (parts.length - SETTINGS) / stride;
        final int buckets = checked((int) parts[0], size);
        final Map<Object, Object> map = new HashMap<>(0, (float) parts[2]);
        RawFields.set(map, "threshold", buckets == 0 ? checked((int) parts[1], size) : parts[1]);
        if (buckets == 0 && size == 0) {
            return map;
        }
        final Object[] table = (Object[]) Array.newInstance(LIST_NODE, buckets);
        final long[] places = parts[3] instanceof Packed packed ? (long[]) packed.array() : new long[size];
        final Map<List<Long>, Object> trees = new HashMap<>();
        for (int i = size - 1; i >= 0; i--) {
            final Object key = parts[SETTINGS + i * stride];
            final int hash = Objects.hashCode(key) ^ Objects.hashCode(key) >>> 16;
            final int bucket = hash & buckets - 1;
            final Object node = RawFields.allocate(places[i] == 0 ? LIST_NODE : TREE_NODE);
            RawFields.set(node, "hash", hash);
            RawFields.set(node, "key", key);
            RawFields.set(node, "value", stride == 1 ? PRESENT : parts[SETTINGS + i * stride + 1]);
            RawFields.set(node, "next", table[bucket]);
            if (places[i] != 0) {
                RawFields.set(node, "red", (places[i] & 1) == 1);
                trees.put(List.of((long) bucket, places[i] >>> 1), node);
                if (table[bucket] != null) {
                    RawFields.set(table[bucket], "prev", node);
                }
            }
            table[bucket] = node;
        }
        trees.forEach((place, node) -> {
            if (place.get(1) > 1) {
                final Object parent = Objects.requireNonNull(trees.get(List.of(place.get(0), place.get(1) >>> 1)));
                RawFields.set(node, "parent", parent);
                RawFields.set(parent, (place.get(1) & 1) == 1 ? "right" : "left", node);
            }
        });
        RawFields.set(map, "table", table);
        RawFields.set(map, "size", size);
        return map;
    }

    static int checked(int buckets, int size) {
        if (Integer.bitCount(buckets) > 1
                || buckets < 0
                || buckets > MAX_SPARE_BUCKETS + (long) MAX_BUCKETS_PER_ENTRY * size) {
            throw new StateException("a hash table of " + buckets + " buckets for " + size + " entries");
        }
        return buckets;
    }

    private static Object firstBucket(int collisions) {
        final Map<Integer, Integer> map = new HashMap<>(64);
        IntStream.range(0, collisions).forEach(i -> map.put(i << 8, i));
        return map.entrySet().iterator().next();
    }
}

package io.reprise.core.internal.state;

import static io.reprise.core.internal.state.Container.Order.HASHED;
import static io.reprise.core.internal.state.Container.Order.LINKED;
import static io.reprise.core.internal.state.Container.Order.POSITION;
import static io.reprise.core.internal.state.Container.Order.RANDOM;
import static io.reprise.core.internal.state.Container.addAll;
import static io.reprise.core.internal.state.Container.parts;
import static io.reprise.core.internal.state.Container.putAll;

import io.reprise.core.spi.state.StateException;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JDK's collections. None is rebuilt by calling a comparator, which may read state that is not yet restored. */
@SuppressWarnings({"JdkObsolete", "UnusedVariable", "IdentityHashMapUsage"})
final class CollectionContainers {
    /** Makes a tree or a heap keep its elements in the order that they are given. */
    private static final Comparator<Object> AS_GIVEN = (added, earlier) -> 1;

    static final List<Container> ALL = List.of(
            sequence("ArrayList", ArrayList::new),
            sequence("ArrayDeque", ArrayDeque::new),
            sequence("LinkedList", LinkedList::new),
            sequence("Vector", Vector::new),
            sequence("Stack", Stack::new),
            sequence("CopyOnWriteArrayList", CopyOnWriteArrayList::new),
            sequence("ConcurrentLinkedQueue", ConcurrentLinkedQueue::new),
            sequence("ConcurrentLinkedDeque", ConcurrentLinkedDeque::new),
            sequence("LinkedHashSet", LinkedHashSet::new).elements(0, LINKED),
            Container.of("HashMap", HashMap.class, HashTables::partsOfMap, HashTables::buildMap)
                    .entries(HashTables.SETTINGS, HASHED),
            Container.of("HashSet", HashSet.class, HashTables::partsOfSet, HashTables::buildSet)
                    .elements(HashTables.SETTINGS, HASHED),
            Container.of(
                            "ConcurrentHashMap",
                            ConcurrentHashMap.class,
                            HashTables::partsOfConcurrent,
                            HashTables::buildConcurrent)
                    .entries(2, HASHED),
            Container.<Map<?, ?>>of(
                            "LinkedHashMap",
                            mapType(new LinkedHashMap<>()),
                            map -> parts(map, RawFields.get(map, "accessOrder")),
                            all -> putAll(new LinkedHashMap<>(16, 0.75f, (Boolean) all[0]), all, 1))
                    .entries(1, LINKED),
            Container.<Map<?, ?>>of(
                            "IdentityHashMap",
                            mapType(new IdentityHashMap<>()),
                            CollectionContainers::byIdentity,
                            all -> putAll(new IdentityHashMap<>(), all, 0))
                    .entries(0, RANDOM),
            Container.<Map<?, ?>>of(
                            "TreeMap",
                            mapType(new TreeMap<>()),
                            map -> parts(map, comparatorOf(map)),
                            all -> sortedBy(all[0], putAll(new TreeMap<>(AS_GIVEN), all, 1)))
                    .entries(1, POSITION),
            Container.of(
                            "TreeSet",
                            TreeSet.class,
                            CollectionContainers::partsOfTreeSet,
                            CollectionContainers::buildTreeSet)
                    .elements(1, POSITION),
            Container.<Collection<?>>of(
                            "PriorityQueue",
                            collectionType(new PriorityQueue<>()),
                            heap -> parts(heap, comparatorOf(heap)),
                            all -> sortedBy(all[0], addAll(new PriorityQueue<>(AS_GIVEN), all, 1)))
                    .elements(1, POSITION),
            Container.<Map<?, ?>>of(
                            "EnumMap",
                            mapType(new EnumMap<>(TimeUnit.class)),
                            map -> parts(map, RawFields.get(map, "keyType")),
                            all -> putAll(as(new EnumMap<>(enumType(all[0]))), all, 1))
                    .entries(1, POSITION),
            Container.<Set<?>>bySize(
                            "EnumSet",
                            List.of(EnumSet.noneOf(TimeUnit.class), EnumSet.noneOf(Character.UnicodeScript.class)),
                            set -> parts(set, RawFields.get(set, "elementType")),
                            all -> addAll(as(EnumSet.noneOf(enumType(all[0]))), all, 1))
                    .elements(1, POSITION),
            Container.<List<?>>bySize(
                            "List.of",
                            List.of(List.of(1), List.of(1, 2, 3)),
                            list -> parts(list, takesNulls(list)),
                            all -> (Boolean) all[0]
                                    ? Arrays.stream(all).skip(1).toList()
                                    : List.of(Arrays.copyOfRange(all, 1, all.length)))
                    .elements(1, POSITION)
                    .immutable(),
            Container.<Set<?>>bySize("Set.of", List.of(Set.of(1), Set.of(1, 2, 3)), set -> parts(set), Set::of)
                    .elements(0, RANDOM)
                    .immutable(),
            Container.<Map<?, ?>>bySize(
                            "Map.of",
                            List.of(Map.of(1, 1), Map.of(1, 1, 2, 2)),
                            map -> parts(map),
                            all -> Map.copyOf(putAll(new HashMap<>(), all, 0)))
                    .entries(0, RANDOM)
                    .immutable(),
            wrapper("Arrays.asList", new Object[0], "a", array -> Arrays.asList(array)),
            wrapper("singletonList", new Object(), "element", Collections::singletonList),
            wrapper("singleton", new Object(), "element", Collections::singleton),
            Container.<Map<?, ?>>of(
                            "singletonMap",
                            mapType(Collections.singletonMap(1, 1)),
                            map -> parts(map),
                            all -> Collections.singletonMap(all[0], all[1]))
                    .entries(0, POSITION)
                    .immutable(),
            CollectionContainers.<Collection<?>>wrapper(
                    "unmodifiableCollection", new ArrayList<>(), "c", Collections::unmodifiableCollection),
            CollectionContainers.<List<?>>wrapper(
                    "unmodifiableList", new ArrayList<>(), "c", Collections::unmodifiableList),
            CollectionContainers.<List<?>>wrapper(
                    "unmodifiableLinkedList", new LinkedList<>(), "c", Collections::unmodifiableList),
            CollectionContainers.<Set<?>>wrapper("unmodifiableSet", new TreeSet<>(), "c", Collections::unmodifiableSet),
            CollectionContainers.<SortedSet<?>>wrapper(
                    "unmodifiableSortedSet", new TreeSet<>(), "c", Collections::unmodifiableSortedSet),
            CollectionContainers.<NavigableSet<?>>wrapper(
                    "unmodifiableNavigableSet", new TreeSet<>(), "c", Collections::unmodifiableNavigableSet),
            CollectionContainers.<Map<?, ?>>wrapper(
                    "unmodifiableMap", new TreeMap<>(), "m", Collections::unmodifiableMap),
            CollectionContainers.<SortedMap<?, ?>>wrapper(
                    "unmodifiableSortedMap", new TreeMap<>(), "m", Collections::unmodifiableSortedMap),
            CollectionContainers.<NavigableMap<?, ?>>wrapper(
                    "unmodifiableNavigableMap", new TreeMap<>(), "m", Collections::unmodifiableNavigableMap),
            synchronizedWrapper("synchronizedList", Collections.synchronizedList(new ArrayList<>()), "c", "list"),
            synchronizedWrapper(
                    "synchronizedLinkedList", Collections.synchronizedList(new LinkedList<>()), "c", "list"),
            synchronizedWrapper("synchronizedSet", Collections.synchronizedSet(new HashSet<>()), "c"),
            synchronizedWrapper("synchronizedMap", Collections.synchronizedMap(new HashMap<>()), "m"),
            setFromMap(),
            Container.ofFields("Map.entry", Map.entry(1, 1).getClass(), "key", "value")
                    .immutable(),
            Container.ofFields("SimpleImmutableEntry", AbstractMap.SimpleImmutableEntry.class, "key", "value"),
            Container.ofFields("SimpleEntry", AbstractMap.SimpleEntry.class, "key", "value"),
            Container.ofFields("List.of.iterator", List.of(1, 2, 3).iterator().getClass(), "list", "size", "cursor"),
            Container.ofFields(
                    "Arrays.asList.iterator", Arrays.asList(1, 2).iterator().getClass(), "a", "cursor"),
            listIterator());

    private CollectionContainers() {}

    private static Container sequence(String name, Supplier<Collection<Object>> empty) {
        return Container.<Collection<?>>of(
                        name,
                        collectionType(empty.get()),
                        elements -> parts(elements),
                        all -> addAll(empty.get(), all, 0))
                .elements(0, POSITION);
    }

    /** An immutable object around one other, which it keeps in a field. */
    static <T> Container wrapper(String name, T sample, String field, Function<T, Object> wrap) {
        return Container.<Object>of(
                        name,
                        wrap.apply(sample).getClass(),
                        wrapper -> new Object[] {RawFields.find(wrapper, field)},
                        all -> wrap.apply(as(all[0])))
                .immutable();
    }

    private static Container synchronizedWrapper(String name, Object sample, String... fields) {
        return Container.ofFields(
                name,
                sample.getClass(),
                Stream.concat(Stream.of("mutex"), Stream.of(fields)).toArray(String[]::new));
    }

    private static Container setFromMap() {
        final Container map = Container.ofFields(
                "", Collections.newSetFromMap(new HashMap<>()).getClass(), "m");
        return Container.<Object>filled("newSetFromMap", map.types().get(0), map.parts(), (set, all) -> {
            map.fill().accept(set, all);
            RawFields.set(set, "s", ((Map<?, ?>) all[0]).keySet());
        });
    }

    private static Container listIterator() {
        final Container fields =
                Container.ofFields("", new ArrayList<>().iterator().getClass(), "this$0", "cursor", "lastRet");
        return Container.<Object>filled(
                "ArrayList.iterator", fields.types().get(0), fields.parts(), (iterator, all) -> {
                    fields.fill().accept(iterator, all);
                    RawFields.set(iterator, "expectedModCount", RawFields.get(all[0], "modCount"));
                });
    }

    private static Object[] byIdentity(Map<?, ?> map) {
        if (map.keySet().stream()
                .anyMatch(key -> key != null && Values.isValue(key) && !Values.hashesByIdentity(key))) {
            throw new StateException("an IdentityHashMap whose keys are texts, numbers or times");
        }
        return parts(map);
    }

    private static Object[] partsOfTreeSet(SortedSet<?> set) {
        if (!(RawFields.get(set, "m") instanceof TreeMap<?, ?>)) {
            throw new StateException("a view of part of a TreeSet");
        }
        return parts(set, set.comparator());
    }

    private static Object buildTreeSet(Object[] parts) {
        final TreeSet<Object> set = addAll(new TreeSet<>(AS_GIVEN), parts, 1);
        sortedBy(parts[0], RawFields.get(set, "m"));
        return set;
    }

    private static @Nullable Object comparatorOf(Object sorted) {
        return RawFields.find(sorted, "comparator");
    }

    private static Object sortedBy(Object comparator, Object sorted) {
        RawFields.set(sorted, "comparator", comparator);
        return sorted;
    }

    /** A list from {@link Stream#toList} does, and one from {@link List#of} does not. */
    private static boolean takesNulls(List<?> list) {
        try {
            return list.indexOf(null) < list.size();
        } catch (NullPointerException refused) {
            return false;
        }
    }

    /** Any enum will do for the compiler. */
    private static Class<TimeUnit> enumType(Object type) {
        return as(type);
    }

    private static Class<? extends Map<?, ?>> mapType(Map<?, ?> sample) {
        return as(sample.getClass());
    }

    private static Class<? extends Collection<?>> collectionType(Collection<?> sample) {
        return as(sample.getClass());
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T as(Object object) {
        return (T) object;
    }
}

package io.reprise.core.internal.state;

import static io.reprise.core.internal.state.Container.Order.PROBED;

import io.reprise.core.internal.schedule.CountedIterator;
import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.state.StateException;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongArrayList;

/** What else is saved by its parts: the JDK's small mutable classes, Agrona's collections, and the engine's buffers. */
@SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder", "JavaUtilDate"})
final class OtherContainers {
    static final List<Container> ALL = List.of(
            CollectionContainers.wrapper("Optional", new Object(), "value", Optional::of),
            single(
                    "StringBuilder",
                    StringBuilder.class,
                    StringBuilder::toString,
                    text -> new StringBuilder((String) text)),
            single("StringBuffer", StringBuffer.class, StringBuffer::toString, text -> new StringBuffer((String) text)),
            single(
                    "BitSet",
                    BitSet.class,
                    bits -> new Packed(bits.toLongArray()),
                    words -> BitSet.valueOf(longs(words))),
            single("Date", Date.class, Date::getTime, time -> new Date((long) time)),
            single(
                    "AtomicBoolean",
                    AtomicBoolean.class,
                    AtomicBoolean::get,
                    value -> new AtomicBoolean((boolean) value)),
            Container.ofFields("AtomicInteger", AtomicInteger.class, "value"),
            Container.ofFields("AtomicLong", AtomicLong.class, "value"),
            Container.ofFields("AtomicReference", AtomicReference.class, "value"),
            Container.ofFields("AtomicIntegerArray", AtomicIntegerArray.class, "array"),
            Container.ofFields("AtomicLongArray", AtomicLongArray.class, "array"),
            Container.ofFields("AtomicReferenceArray", AtomicReferenceArray.class, "array"),
            Container.filled("LongAdder", LongAdder.class, adder -> new Object[] {adder.sum()}, (adder, all) -> {
                adder.reset();
                adder.add((long) all[0]);
            }),
            Container.filled("DoubleAdder", DoubleAdder.class, adder -> new Object[] {adder.sum()}, (adder, all) -> {
                adder.reset();
                adder.add((double) all[0]);
            }),
            Container.ofFields("IntSummaryStatistics", IntSummaryStatistics.class, "count", "sum", "min", "max"),
            Container.ofFields("LongSummaryStatistics", LongSummaryStatistics.class, "count", "sum", "min", "max"),
            Container.ofFields(
                    "DoubleSummaryStatistics",
                    DoubleSummaryStatistics.class,
                    "count",
                    "sum",
                    "sumCompensation",
                    "simpleSum",
                    "min",
                    "max"),
            Container.filled("Random", Random.class, OtherContainers::partsOfRandom, OtherContainers::fillRandom),
            Container.ofFields("SplittableRandom", SplittableRandom.class, "seed", "gamma"),
            CollectionContainers.<Comparator<?>>wrapper(
                    "reverseOrder", String.CASE_INSENSITIVE_ORDER, "cmp", Collections::reverseOrder),
            single(
                    "LongArrayList",
                    LongArrayList.class,
                    list -> new Packed(list.toLongArray()),
                    OtherContainers::longList),
            openAddressed(
                    "Long2ObjectHashMap",
                    Long2ObjectHashMap.class,
                    map -> List.of(map.capacity(), map.loadFactor(), 0L),
                    all -> new Long2ObjectHashMap<>((int) all[0], (float) all[1])),
            openAddressed(
                    "Int2ObjectHashMap",
                    Int2ObjectHashMap.class,
                    map -> List.of(map.capacity(), map.loadFactor(), 0L),
                    all -> new Int2ObjectHashMap<>((int) all[0], (float) all[1])),
            openAddressed(
                    "Long2LongHashMap",
                    Long2LongHashMap.class,
                    map -> List.of(map.capacity(), map.loadFactor(), map.missingValue()),
                    all -> new Long2LongHashMap((int) all[0], (float) all[1], (long) all[2])),
            Container.of(
                    "Event",
                    Event.class,
                    OtherContainers::partsOfEvent,
                    all -> eventIn(bytes(all[0]), 0).sequence((long) all[1])),
            single("EventQueue", EventQueue.class, OtherContainers::recordsOf, OtherContainers::queueOf),
            Container.filled("Digest", Digest.class, DigestState::parts, DigestState::fill),
            Container.filled(
                    "CountedIterator",
                    CountedIterator.class,
                    times -> new Object[] {times.count(), times.latest()},
                    (times, all) -> times.advanceTo((long) all[0], (Instant) all[1])));

    private OtherContainers() {}

    private static <T> Container single(
            String name, Class<T> type, Function<T, Object> part, Function<Object, Object> build) {
        return Container.of(name, type, object -> new Object[] {part.apply(object)}, all -> build.apply(all[0]));
    }

    /** These iterate backwards from an empty slot, so putting the entries in reverse gives each the slot that it had. */
    @SuppressWarnings("unchecked")
    private static <M extends Map<?, ?>> Container openAddressed(
            String name, Class<M> type, Function<M, List<Object>> settings, Function<Object[], Map<?, ?>> empty) {
        return Container.of(
                        name,
                        type,
                        (M map) -> Container.parts(map, settings.apply(map).toArray()),
                        all -> {
                            HashTables.checked((int) all[0], all.length / 2);
                            final Map<Object, Object> map = (Map<Object, Object>) empty.apply(all);
                            for (int i = all.length - 2; i >= 3; i -= 2) {
                                map.put(all[i], all[i + 1]);
                            }
                            return map;
                        })
                .entries(3, PROBED);
    }

    /** The three values that its specification speaks of. */
    private static Object[] partsOfRandom(Random random) {
        return new Object[] {
            ((AtomicLong) RawFields.get(random, "seed")).get(),
            RawFields.get(random, "haveNextNextGaussian"),
            RawFields.get(random, "nextNextGaussian")
        };
    }

    private static void fillRandom(Random random, Object[] parts) {
        final Random plain = new Random(0);
        RawFields.set(plain, "seed", new AtomicLong((long) parts[0]));
        RawFields.set(plain, "haveNextNextGaussian", parts[1]);
        RawFields.set(plain, "nextNextGaussian", parts[2]);
        RawFields.copy(Random.class, plain, random);
    }

    private static Object longList(Object packed) {
        final LongArrayList list = new LongArrayList();
        Arrays.stream(longs(packed)).forEach(list::addLong);
        return list;
    }

    private static Object[] partsOfEvent(Event event) {
        if (event.length() == 0) {
            throw new StateException("a view of no record, which should be transient");
        }
        return new Object[] {new Packed(event.copy().buffer().byteArray()), event.sequence()};
    }

    private static Object recordsOf(EventQueue queue) {
        final int head = (int) RawFields.get(queue, "head");
        final byte[] all = ((ArrayBuffer) RawFields.get(queue, "buffer")).byteArray();
        return new Packed(Arrays.copyOfRange(all, head, head + queue.bytes()));
    }

    private static Object queueOf(Object packed) {
        final byte[] records = bytes(packed);
        final EventQueue queue = new EventQueue(Math.max(records.length, 256));
        while (queue.bytes() < records.length) {
            queue.add(eventIn(records, queue.bytes()));
        }
        return queue;
    }

    private static Event eventIn(byte[] records, int offset) {
        final ArrayBuffer buffer = new ArrayBuffer(0);
        buffer.wrap(records);
        final Event event = new Event().wrap(buffer, offset);
        if (event.length() < Event.HEADER_LENGTH || event.length() > records.length - offset) {
            throw new IllegalArgumentException("a record has a length of " + event.length());
        }
        return event;
    }

    private static long[] longs(Object packed) {
        return (long[]) ((Packed) packed).array();
    }

    private static byte[] bytes(Object packed) {
        return (byte[]) ((Packed) packed).array();
    }
}

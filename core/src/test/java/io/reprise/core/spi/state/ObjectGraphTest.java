package io.reprise.core.spi.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.FailureEncoder;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.EventWriter;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What comes back from saved bytes. A strategy's constructor stands for the opening. */
class ObjectGraphTest {
    static class Holder extends Strategy {
        Object held;
        Link chain;
        Priced priced;
        Key key;
    }

    static final class Link {
        Link next;
        int number;
    }

    record Priced(double cents, List<Object> others) {
        Priced {
            cents *= 100;
        }
    }

    /** Its hash code depends on another table. */
    record Key(Set<String> names) {}

    static final class Summing extends Strategy {
        final DoubleUnaryOperator sum;

        Summing() {
            double[] total = {0};
            sum = x -> total[0] += x;
        }
    }

    static final class ByIdentity extends Strategy {
        final Map<Link, int[]> counts = new HashMap<>();

        ByIdentity() {
            for (int i = 0; i < 40; i++) {
                Link key = new Link();
                key.number = i;
                counts.put(key, new int[1]);
            }
        }
    }

    @SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
    static Stream<Object> values() {
        return Stream.of(
                Long.MIN_VALUE,
                -0.0,
                Double.NaN,
                1.5f,
                (byte) -3,
                (short) 300,
                '\uffff',
                true,
                "\ud800 é \0",
                new BigDecimal("1.500"),
                Instant.MIN,
                LocalDate.MAX,
                LocalTime.NOON,
                Year.of(7),
                MonthDay.of(2, 29),
                ZonedDateTime.of(2024, 11, 3, 1, 30, 0, 0, ZoneId.of("America/New_York"))
                        .withLaterOffsetAtOverlap(),
                ZoneOffset.ofHours(-3),
                DayOfWeek.MONDAY,
                Optional.of(List.of(1)),
                OptionalInt.empty(),
                OptionalLong.of(4),
                new UUID(1, 2),
                new Date(5),
                Json.parse("{\"b\": [1.5, null, true], \"a\": \"x\"}"),
                new long[] {-1, 2},
                new boolean[] {true, false},
                new char[] {'a'},
                new short[] {-1},
                new byte[] {1},
                new String[][] {{"a"}, null},
                List.of(1, 2, 3),
                Set.of(1, 2),
                Map.of(1, 2, 3, 4),
                Stream.of(1, null).toList(),
                Collections.singletonMap(1, 2),
                Collections.unmodifiableMap(new TreeMap<>(Map.of(1, 2))),
                Collections.synchronizedList(new ArrayList<>(List.of(2, 1))),
                Collections.synchronizedList(new LinkedList<>(List.of(2, 1))),
                Collections.synchronizedSet(new HashSet<>(List.of(2, 1))),
                Collections.synchronizedMap(new HashMap<>(Map.of(1, 2))),
                Stream.of(2, 1)
                        .collect(Collectors.toCollection(() -> Collections.newSetFromMap(new LinkedHashMap<>()))),
                Collections.unmodifiableNavigableSet(new TreeSet<>(List.of(2, 1))),
                new LinkedHashSet<>(List.of(3, 1, 2)),
                new AbstractMap.SimpleEntry<>(1, 2));
    }

    @ParameterizedTest
    @MethodSource("values")
    void shouldRestoreAnEqualValueOfTheSameClass(Object value) {
        Object restored = restored(holder -> holder.held = value).held;

        assertThat(restored).isEqualTo(value).hasSameClassAs(value);
    }

    static Stream<Supplier<Map<Object, Integer>>> tables() {
        return Stream.of(
                HashMap::new, () -> new HashMap<>(500, 3f), () -> new LinkedHashMap<>(2, 0.75f, true), TreeMap::new);
    }

    /** Prices collide, so that buckets become trees and then lists again. The JDK's own map gives the expected order. */
    @ParameterizedTest
    @MethodSource("tables")
    @SuppressWarnings("unchecked")
    void shouldIterateAsTheSavedMapWouldAfterAnyLaterChange(Supplier<Map<Object, Integer>> empty) {
        for (int seed = 0; seed < 40; seed++) {
            Map<Object, Integer> original = empty.get();
            change(original, seed, seed * 15);
            Map<Object, Integer> restored = (Map<Object, Integer>) restored(holder -> holder.held = original).held;

            for (int round = 0; round < 4; round++) {
                assertThat(restored.toString()).as("seed " + seed).isEqualTo(original.toString());
                change(original, 100 * seed + round, 60);
                change(restored, 100 * seed + round, 60);
            }
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void shouldKeepTheOrderOfOtherHashTables() {
        for (Map<Long, Integer> original :
                List.<Map<Long, Integer>>of(new ConcurrentHashMap<>(), new Long2ObjectHashMap<>())) {
            Random random = new Random(1);
            random.longs(300, 0, 5000).forEach(key -> original.put(key, 1));
            random.longs(9000, 0, 5000).forEach(original::remove);
            Map<Long, Integer> restored = (Map<Long, Integer>) restored(holder -> holder.held = original).held;
            random.longs(50).forEach(key -> List.of(original, restored).forEach(map -> map.put(key, 2)));

            assertThat(restored.toString()).isEqualTo(original.toString());
        }
    }

    @Test
    void shouldKeepSharingAndCyclesAndRunNoConstructor() {
        Holder restored = restored(holder -> {
            holder.priced = new Priced(1.5, new ArrayList<>());
            holder.priced.others().add(holder.priced);
            holder.held = holder.priced.others();
        });

        assertThat(restored.priced.cents()).isEqualTo(150);
        assertThat(restored.priced.others() == restored.held
                        && restored.priced.others().get(0) == restored.priced)
                .isTrue();
    }

    @Test
    void shouldFindKeysWhoseHashCodesNeedOtherTables() {
        Holder restored = restored(holder -> {
            Set<String> names = new HashSet<>(List.of("a", "b"));
            holder.key = new Key(names);
            holder.held = List.of(names, List.of(new HashSet<>(List.of(holder.key))));
        });

        assertThat(restored.held).isEqualTo(List.of(Set.of("a", "b"), List.of(Set.of(new Key(Set.of("a", "b"))))));
    }

    @Test
    void shouldRestoreAChainOfAMillion() {
        Holder original = new Holder();
        ObjectGraph graph = ObjectGraph.of(original);
        for (int i = 0; i < 1_000_000; i++) {
            Link link = new Link();
            link.next = original.chain;
            link.number = i;
            original.chain = link;
        }
        Holder restored = new Holder();
        ObjectGraph.of(restored).restore(graph.save());

        assertThat(Stream.iterate(restored.chain, Objects::nonNull, link -> link.next)
                        .mapToLong(link -> link.number)
                        .sum())
                .isEqualTo(499_999_500_000L);
    }

    @Test
    void shouldRestoreWhatALambdaOfTheOpeningCaptured() {
        Summing original = new Summing();
        ObjectGraph graph = ObjectGraph.of(original);
        assertThat(original.sum.applyAsDouble(5)).isEqualTo(5);
        Summing restored = new Summing();
        ObjectGraph.of(restored).restore(graph.save());

        assertThat(restored.sum.applyAsDouble(2)).isEqualTo(7);
    }

    @Test
    void shouldGiveEqualBytesWhateverTheIdentityHashes() {
        List<byte[]> saved = new ArrayList<>();
        for (int run = 0; run < 2; run++) {
            ByIdentity strategy = new ByIdentity();
            ObjectGraph graph = ObjectGraph.of(strategy);
            strategy.counts.forEach((key, count) -> count[0] = 2 * key.number);
            IntStream.range(0, 9).forEach(i -> strategy.counts.put(new Link(), new int[] {0, i}));
            saved.add(graph.save());
        }
        ByIdentity restored = new ByIdentity();
        ObjectGraph.of(restored).restore(saved.get(0));

        assertThat(saved.get(1)).isEqualTo(saved.get(0));
        assertThat(restored.counts)
                .hasSize(49)
                .allSatisfy((key, count) -> assertThat(count[0]).isEqualTo(2 * key.number));
    }

    @Test
    void shouldNameTheFirstFieldThatDiffers() {
        Holder holder = new Holder();
        ObjectGraph graph = ObjectGraph.of(holder);
        double[] sums = {1, 2};
        Map<String, Object> byName = new TreeMap<>(Map.of("SPY", sums));
        holder.held = byName;
        byte[] saved = graph.save();

        sums[1] = 3;
        assertThat(graph.difference(saved)).hasValue("Holder.held[\"SPY\"][1] is 3.0, and was saved as 2.0");
        byName.clear();
        assertThat(graph.difference(saved)).hasValue("Holder.held has a size of 0, and was saved with 1");
        holder.held = null;
        assertThat(graph.difference(saved)).hasValue("Holder.held is null, and was saved as a TreeMap");
    }

    @Test
    void shouldTellOneSharedObjectFromTwoEqualOnes() {
        Holder holder = new Holder();
        ObjectGraph graph = ObjectGraph.of(holder);
        holder.chain = new Link();
        holder.held = holder.chain;
        byte[] saved = graph.save();
        holder.held = new Link();

        assertThat(graph.difference(saved)).hasValue("Holder.held is a Link, and was saved as another object, a Link");
    }

    /** An unbroken digest is the JDK's, which {@code DigestTest} holds to its definition. */
    @Test
    void shouldGoOnWithADigestFromAnyLength() {
        Digest whole = new Digest();
        Digest resumed = new Digest();
        for (int length = 0; length < 200; length++) {
            byte[] saved = ObjectGraph.of(resumed).save();
            resumed = new Digest();
            ObjectGraph.of(resumed).restore(saved);
            String text = "x".repeat(length);
            for (Digest digest : List.of(whole, resumed)) {
                digest.add(EventWriter.encode(new FailureEncoder(), out -> out.exception(text), text));
            }
        }

        assertThat(resumed.hex()).isEqualTo(whole.hex());
        assertThat(resumed.decisions()).isEqualTo(200);
        assertThat(ObjectGraph.of(resumed).save())
                .isEqualTo(ObjectGraph.of(whole).save());
    }

    @Test
    void shouldRestoreTheFirstRootsAloneButNoMoreThanWereSaved() {
        Holder original = new Holder();
        ObjectGraph graph = ObjectGraph.of(original, new Digest());
        original.held = "kept";
        byte[] saved = graph.save();
        Holder restored = new Holder();
        ObjectGraph.of(restored).restore(saved);

        assertThat(restored.held).isSameAs("kept");
        assertThatThrownBy(() ->
                        ObjectGraph.of(new Holder(), new Digest(), new Digest()).restore(saved))
                .hasMessage("the saved state has 2 of the 3 parts that are needed");
    }

    private static void change(Map<Object, Integer> map, long seed, int times) {
        Random random = new Random(seed);
        for (int i = 0; i < times; i++) {
            map.merge(100 + random.nextInt(200) / 4.0, 1, Integer::sum);
            map.remove(100 + random.nextInt(300) / 4.0);
        }
    }

    private static Holder restored(Consumer<Holder> change) {
        Holder original = new Holder();
        ObjectGraph graph = ObjectGraph.of(original);
        change.accept(original);
        byte[] saved = graph.save();
        Holder restored = new Holder();
        ObjectGraph again = ObjectGraph.of(restored);
        again.restore(saved);
        assertThat(again.save()).isEqualTo(saved);
        return restored;
    }
}

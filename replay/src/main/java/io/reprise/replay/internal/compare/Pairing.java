package io.reprise.replay.internal.compare;

import io.reprise.core.spi.time.Times;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Finds the orders that two runs have in common. Ids are no guide, as one extra order shifts them all, and nor is a live
 * run's clock. Two orders pair if they have the same instrument, side and type, and followed the same data; the surest
 * likenesses are taken first.
 */
public final class Pairing {
    private final List<Pair> pairs = new ArrayList<>();
    private final Set<Sent> paired = new HashSet<>();
    private final List<Sent> a;
    private final List<Sent> b;

    private Pairing(List<Sent> a, List<Sent> b) {
        this.a = a;
        this.b = b;
    }

    /** Every order of both runs, once, by the data's time. */
    public static List<Pair> of(List<Sent> a, List<Sent> b, long tolerance) {
        final Pairing pairing = new Pairing(a, b);
        pairing.match(order -> List.of(same(order), order.dataTime), order -> order.time, 0);
        for (long apart : new long[] {0, tolerance}) {
            pairing.match(Pairing::same, order -> order.dataTime, apart);
            pairing.match(Pairing::alike, order -> order.dataTime, apart);
        }
        pairing.unpaired(a).forEach(order -> pairing.pairs.add(new Pair(order, null)));
        pairing.unpaired(b).forEach(order -> pairing.pairs.add(new Pair(null, order)));
        pairing.pairs.sort(Comparator.<Pair>comparingLong(pair -> pair.either().dataTime)
                .thenComparingLong(pair -> pair.either().id));
        return pairing.pairs;
    }

    private void match(Function<Sent, Object> key, ToLongFunction<Sent> clock, long tolerance) {
        final Map<Object, Deque<Sent>> waiting = new HashMap<>();
        unpaired(b)
                .sorted(Comparator.comparingLong(clock))
                .forEachOrdered(order -> waiting.computeIfAbsent(key.apply(order), unused -> new ArrayDeque<>(1))
                        .add(order));
        for (Sent order : unpaired(a).sorted(Comparator.comparingLong(clock)).toList()) {
            final long time = clock.applyAsLong(order);
            final Deque<Sent> others = waiting.getOrDefault(key.apply(order), new ArrayDeque<>(0));
            while (!others.isEmpty() && Times.plus(clock.applyAsLong(others.element()), tolerance) < time) {
                others.remove();
            }
            if (!others.isEmpty() && clock.applyAsLong(others.element()) <= Times.plus(time, tolerance)) {
                paired.add(order);
                paired.add(others.element());
                pairs.add(new Pair(order, others.remove()));
            }
        }
    }

    private Stream<Sent> unpaired(List<Sent> orders) {
        return orders.stream().filter(order -> !paired.contains(order));
    }

    private static Object alike(Sent order) {
        return List.of(order.listing.symbol(), order.side, order.type);
    }

    private static Object same(Sent order) {
        return List.of(alike(order), order.tag, order.quantity);
    }
}

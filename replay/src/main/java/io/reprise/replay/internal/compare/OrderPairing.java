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
 * Finds the orders that two runs have in common. Ids cannot be used, as one extra order shifts them all, and nor can a
 * live run's clock. Two orders pair if they have the same instrument, side and type, and followed the same data. The
 * closest matches are paired first.
 */
public final class OrderPairing {
    private final List<OrderPair> pairs = new ArrayList<>();
    private final Set<ComparedOrder> paired = new HashSet<>();
    private final List<ComparedOrder> a;
    private final List<ComparedOrder> b;

    private OrderPairing(List<ComparedOrder> a, List<ComparedOrder> b) {
        this.a = a;
        this.b = b;
    }

    /** Every order of both runs, once, by the data's time. */
    public static List<OrderPair> of(List<ComparedOrder> a, List<ComparedOrder> b, long tolerance) {
        final OrderPairing pairing = new OrderPairing(a, b);
        pairing.match(order -> List.of(exactKey(order), order.dataTime), order -> order.time, 0);
        for (long apart : new long[] {0, tolerance}) {
            pairing.match(OrderPairing::exactKey, order -> order.dataTime, apart);
            pairing.match(OrderPairing::looseKey, order -> order.dataTime, apart);
        }
        pairing.unpaired(a).forEach(order -> pairing.pairs.add(new OrderPair(order, null)));
        pairing.unpaired(b).forEach(order -> pairing.pairs.add(new OrderPair(null, order)));
        pairing.pairs.sort(Comparator.<OrderPair>comparingLong(pair -> pair.either().dataTime)
                .thenComparingLong(pair -> pair.either().id));
        return pairing.pairs;
    }

    private void match(Function<ComparedOrder, Object> key, ToLongFunction<ComparedOrder> clock, long tolerance) {
        final Map<Object, Deque<ComparedOrder>> waiting = new HashMap<>();
        unpaired(b)
                .sorted(Comparator.comparingLong(clock))
                .forEachOrdered(order -> waiting.computeIfAbsent(key.apply(order), unused -> new ArrayDeque<>(1))
                        .add(order));
        for (ComparedOrder order :
                unpaired(a).sorted(Comparator.comparingLong(clock)).toList()) {
            final long time = clock.applyAsLong(order);
            final Deque<ComparedOrder> others = waiting.getOrDefault(key.apply(order), new ArrayDeque<>(0));
            while (!others.isEmpty() && Times.plus(clock.applyAsLong(others.element()), tolerance) < time) {
                others.remove();
            }
            if (!others.isEmpty() && clock.applyAsLong(others.element()) <= Times.plus(time, tolerance)) {
                paired.add(order);
                paired.add(others.element());
                pairs.add(new OrderPair(order, others.remove()));
            }
        }
    }

    private Stream<ComparedOrder> unpaired(List<ComparedOrder> orders) {
        return orders.stream().filter(order -> !paired.contains(order));
    }

    private static Object looseKey(ComparedOrder order) {
        return List.of(order.instrument.symbol(), order.side, order.type);
    }

    private static Object exactKey(ComparedOrder order) {
        return List.of(looseKey(order), order.tag, order.quantity);
    }
}

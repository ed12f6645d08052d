package io.reprise.live.internal.engine;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import java.util.logging.Logger;

/** Keeps state in each kind of field that a snapshot captures, and shows all of it in each order's tag. */
@SuppressWarnings({"JdkObsolete", "IdentityHashMapUsage", "UnnecessaryAnonymousClass"})
public final class EveryFieldStrategy extends Strategy {
    private static final Lot NO_LOT = new Lot(0);
    private static final List<Long> HISTORY = new ArrayList<>();
    private static int calls;

    @SuppressWarnings("ImmutableEnumChecker")
    private enum Mood {
        CALM,
        KEEN {
            @Override
            int size() {
                return 2;
            }
        };

        private int times;

        int size() {
            return 1;
        }
    }

    /** Its constructor must not run a second time. */
    private record Signal(Instant time, double cents, List<Signal> earlier) {
        Signal {
            cents *= 100;
        }
    }

    private static final class Lot {
        private final double price;
        private Lot next = this;

        Lot(double price) {
            this.price = price;
        }
    }

    private final class Counter implements IntSupplier {
        private transient int total;

        @Override
        public int getAsInt() {
            return total += small;
        }
    }

    private final Logger logger = Logger.getLogger("unused");
    private final DateTimeFormatter format = DateTimeFormatter.ISO_INSTANT;
    private final StringBuilder text = new StringBuilder();
    private final float[][] grid = new float[2][3];
    private final Deque<Signal> signals = new ArrayDeque<>();
    private final List<Object> values = new LinkedList<>();
    private final List<Object> valuesView = Collections.unmodifiableList(values);
    private final Map<Double, Integer> byPrice = new HashMap<>();
    private final Set<String> names = new HashSet<>();
    private final Map<String, Integer> concurrent = new ConcurrentHashMap<>();
    private final Map<Integer, Long> recent = new LinkedHashMap<>(4, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Integer, Long> eldest) {
            return size() > 3;
        }
    };
    private final NavigableSet<Long> descending = new TreeSet<>(Comparator.reverseOrder());
    private final Map<String, Integer> ranks = new HashMap<>();
    private final SortedMap<String, Long> byRank = new TreeMap<>(Comparator.comparing(ranks::get));
    private final Queue<Lot> cheapest = new PriorityQueue<>(Comparator.comparingInt(lot -> (int) lot.price));
    private final Map<Mood, Integer> moods = new EnumMap<>(Mood.class);
    private final Map<Mood, int[]> hashedMoods = new HashMap<>(Map.of(Mood.CALM, new int[1], Mood.KEEN, new int[1]));
    private final Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    private final Map<Lot, Integer> lots = new IdentityHashMap<>();
    private final Map<Instrument, List<Order>> orders = new HashMap<>();
    private final Map<Series, double[]> sums = new HashMap<>();
    private final List<Series> series = new ArrayList<>();
    private final AtomicLong atomic = new AtomicLong();
    private final AtomicReference<Mood> mood = new AtomicReference<>(Mood.CALM);
    private final BitSet bits = new BitSet();
    private final Random own = new Random(7);
    private final SplittableRandom splittable = new SplittableRandom(7);
    private final DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
    private Iterator<Integer> cycle = Collections.emptyIterator();
    private BigDecimal decimal = BigDecimal.ZERO;
    private Optional<Json> command = Optional.empty();
    private IntSupplier counter;
    private IntSupplier anonymous;
    private Lot latest = NO_LOT;
    private Fill fill;
    private byte small;
    private char letter = 'a';

    /** Each run of a test shares the class. */
    @SuppressWarnings("StaticAssignmentInConstructor")
    public EveryFieldStrategy() {
        calls = 0;
        HISTORY.clear();
        Arrays.stream(Mood.values()).forEach(each -> each.times = 0);
    }

    @Override
    protected void onPrepare() {
        for (int period = 2; period < 6; period++) {
            series.add(instrument(0).close().sma(period));
            sums.put(series.get(period - 2), new double[1]);
        }
    }

    @Override
    protected void onCommand(Json given) {
        command = Optional.of(given.get("do"));
    }

    @Override
    protected void onTransaction(Fill given) {
        fill = given;
    }

    @Override
    protected void onNext() {
        Instrument instrument = instrument(random().nextInt(2));
        changeValues(instrument(0).lastPrice());
        changeCollections(instrument(0).lastPrice());
        long id = instrument
                .toBuy(mood.get().size())
                .tag(Integer.toString(shown().hashCode()))
                .send();
        orders.computeIfAbsent(instrument, each -> new ArrayList<>()).add(order(id));
    }

    private void changeValues(double price) {
        Instant time = Instant.EPOCH.plusNanos(now());
        ZonedDateTime local = time.atZone(ZoneId.of("Europe/Paris"));
        calls++;
        small = (byte) (small + 77);
        letter++;
        logger.finest(format.format(time));
        text.append(letter).append('\ud800');
        grid[calls % 2][calls % 3] += (float) price;
        decimal = decimal.add(BigDecimal.valueOf(price));
        mood.set(own.nextGaussian() > 0 ? Mood.KEEN : Mood.CALM);
        mood.get().times++;
        atomic.addAndGet(splittable.nextInt(9));
        bits.flip(own.nextInt(200));
        statistics.accept(price);
        days.add(local.getDayOfWeek());
        values.clear();
        values.addAll(List.of(
                local, local.toLocalDate(), local.toLocalDateTime(), local.toOffsetDateTime(), local.getZone()));
        values.addAll(List.of(
                Duration.ofNanos(now()), Period.ofDays(calls), YearMonth.from(local), BigInteger.TWO.pow(calls)));
        values.addAll(List.of(
                (short) calls, OptionalDouble.of(price), Map.entry(calls, price), Map.of(calls, Set.of(price))));
        values.addAll(
                List.of(Arrays.asList(calls, null), names.stream().limit(2).toList(), Collections.singleton(calls)));
        if (calls % 9 == 1) {
            counter = new Counter();
            int[] captured = {calls};
            anonymous = new IntSupplier() {
                @Override
                public int getAsInt() {
                    return captured[0]++;
                }
            };
        }
        if (!cycle.hasNext()) {
            cycle = (calls % 2 == 0 ? List.of(calls, 1, 2) : new ArrayList<>(List.of(3, calls, 4, 5, 6))).iterator();
        }
    }

    private void changeCollections(double price) {
        HISTORY.add(count());
        signals.addLast(new Signal(
                Instant.EPOCH.plusNanos(now()), price, signals.isEmpty() ? List.of() : List.of(signals.getLast())));
        if (signals.size() > 2) {
            signals.clear();
        }
        for (int i = 0; i < 5; i++) {
            byPrice.merge(100 + own.nextInt(400) / 4.0, 1, Integer::sum);
            byPrice.remove(100 + own.nextInt(400) / 4.0);
        }
        names.add("name" + own.nextInt(99));
        names.remove("name" + own.nextInt(99));
        concurrent.merge("key" + own.nextInt(30), 1, Integer::sum);
        recent.put(own.nextInt(5), count());
        descending.add(own.nextLong(50));
        ranks.putIfAbsent("rank" + calls, own.nextInt());
        byRank.put("rank" + calls, count());
        Lot lot = new Lot(price);
        lot.next = latest;
        latest = calls % 5 == 0 ? NO_LOT : lot;
        cheapest.add(lot);
        lots.put(lot, calls);
        moods.merge(mood.get(), 1, Integer::sum);
        hashedMoods.get(mood.get())[0]++;
        series.forEach(each -> sums.get(each)[0] += each.now());
    }

    @SuppressWarnings("ReferenceEquality")
    private String shown() {
        return Arrays.asList(
                        HISTORY,
                        Mood.KEEN.times,
                        text,
                        Arrays.deepToString(grid),
                        signals,
                        valuesView,
                        byPrice,
                        names,
                        concurrent,
                        recent,
                        descending,
                        byRank,
                        moods,
                        hashedMoods.get(Mood.KEEN)[0],
                        days,
                        atomic,
                        bits,
                        statistics.getSum(),
                        cycle.next(),
                        decimal,
                        command,
                        counter.getAsInt(),
                        anonymous.getAsInt(),
                        latest.next.next == NO_LOT,
                        cheapest.size() > 9 ? lots.remove(cheapest.remove()) : 0,
                        orders,
                        fill == null ? 0 : fill.price(),
                        series.stream().map(each -> sums.get(each)[0]).toList())
                .toString();
    }
}

package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.Listing;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.simulation.Tally.Count;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * A platform on the public port that takes every liberty the port allows: its reports come late, twice and out of order,
 * and what is on its way when a connection goes may or may not arrive. Its venue may have {@link Flaws} too.
 */
final class UnreliablePlatformEnvironment implements VenueEnvironment, Platform {
    private static final long BAR = Times.SECOND / 2;
    private static final int REPORTS = 1;

    private final List<double[]> closes = new ArrayList<>();
    private final Deque<Runnable> toVenue = new ArrayDeque<>();
    private final List<Integer> undelivered = new ArrayList<>();
    private final int[] barsSent = new int[ReferenceExchange.SYMBOLS.size()];
    private final FaultSimulation simulation;
    private final Random random;
    private final ReferenceExchange exchange;
    private final Flaws flaws;

    /** By their places in the exchange's list: reports that were dropped, and that only an inquiry fetches. */
    private final BitSet dropped = new BitSet();

    /** Fills that not even an inquiry fetches. */
    private final BitSet lost = new BitSet();

    private final BitSet told = new BitSet();
    private final Map<String, Double> others = new TreeMap<>();

    /** By the exchange's number for a symbol: the run's for this platform, or -1. */
    private final int[] streams = new int[ReferenceExchange.SYMBOLS.size()];

    private String run;
    private boolean down;
    private SimulatedProcess process;
    private Feed feed;
    private boolean connected;
    private boolean subscribed;
    private int queued;
    private int safelyDelivered;

    UnreliablePlatformEnvironment(FaultSimulation simulation) {
        this(simulation, Flaws.NONE);
    }

    UnreliablePlatformEnvironment(FaultSimulation simulation, Flaws flaws) {
        this.flaws = flaws;
        this.simulation = simulation;
        random = simulation.random();
        exchange = new ReferenceExchange(random);
        exchange.goWrong(
                () -> strikes(flaws.ignoresCancels(), 4, Count.CANCELS_IGNORED),
                () -> strikes(flaws.reusesIds(), 3, Count.IDS_REUSED));
    }

    @Override
    public Platforms platforms(SimulatedProcess next) {
        return Platforms.of(platform(next));
    }

    Platform platform(SimulatedProcess next) {
        process = next;
        return this;
    }

    @Override
    public void start(RunInfo info, Feed given) {
        run = info.id();
        feed = given;
        safelyDelivered = info.checkpoints().getOrDefault(REPORTS, 0L).intValue();
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        request(() -> {
            subscribed = true;
            queued = safelyDelivered;
            Arrays.fill(streams, -1);
            for (Subscription wanted : subscriptions) {
                int symbol = ReferenceExchange.SYMBOLS.indexOf(wanted.symbol());
                streams[symbol] = wanted.stream();
                barsSent[symbol] = (int) Math.max(0, (wanted.after() - FaultSimulation.START) / BAR);
            }
            deliverAll();
            for (int bar = 0; bar < closes.size(); bar++) {
                for (int stream = 0; stream < barsSent.length; stream++) {
                    if (barsSent[stream] == bar) {
                        deliverBar(stream, barsSent[stream]++);
                    }
                }
            }
            feed.caughtUp();
        });
    }

    @Override
    public void send(OrderRequest order) {
        ReferenceExchange.Terms terms = new ReferenceExchange.Terms(order);
        requestUnlessDropped(terms.id(), () -> exchange.send(terms));
    }

    @Override
    public void cancel(OrderRequest order) {
        ReferenceExchange.Terms terms = new ReferenceExchange.Terms(order);
        requestUnlessDropped(terms.id(), () -> exchange.cancel(terms));
    }

    @Override
    public void replace(OrderRequest order) {
        ReferenceExchange.Terms terms = new ReferenceExchange.Terms(order);
        requestUnlessDropped(terms.id(), () -> exchange.replace(terms));
    }

    @Override
    public void inquire(OrderRequest order) {
        long id = order.id();
        requestUnlessDropped(0, () -> {
            deliverAll();
            fetchDropped(id);
            if (exchange.latestRequest(id) < 0) {
                feed.unknown(id);
            } else {
                feed.known(id, exchange.latestRequest(id));
            }
        });
    }

    @Override
    public void requestAccount() {
        requestUnlessDropped(0, () -> {
            Holdings before = holdings();
            int cut = flaws.fillsWhileAsked() && !closes.isEmpty() ? random.nextInt(4) : 0;
            if (cut > 1) {
                int symbol = random.nextInt(streams.length);
                int fills = exchange.fills().size();
                exchange.match(symbol, closes.get(closes.size() - 1)[symbol], simulation.trueTime());
                simulation
                        .tally()
                        .add(Count.FILLS_DURING_RECONCILIATION, exchange.fills().size() - fills);
            }
            if (cut % 2 == 0) {
                deliverAll();
            }
            feed.account(cut == 2 ? before : holdings());
        });
    }

    @Override
    public boolean requestOpenOrders() {
        if (flaws.listsOrders()) {
            requestUnlessDropped(0, () -> {
                List<OpenOrder> listed = new ArrayList<>(exchange.list(run));
                if (flaws.hasOthers()) {
                    listed.add(new OpenOrder(
                            "manual",
                            "",
                            0,
                            "A",
                            Side.BUY,
                            OrderType.LIMIT,
                            TimeInForce.GTC,
                            BigDecimal.ONE,
                            BigDecimal.ZERO,
                            null,
                            BigDecimal.ONE,
                            null));
                }
                feed.openOrders(listed);
            });
        }
        return flaws.listsOrders();
    }

    @Override
    public void stepPlatform() {
        int stream = random.nextInt(barsSent.length);
        queueReports();
        if (down) {
            return;
        }
        if (!connected) {
            connected = true;
            feed.connected(
                    ReferenceExchange.SYMBOLS.stream()
                            .map(symbol -> Listing.bars(symbol, Duration.ofNanos(BAR)))
                            .toList(),
                    Set.of());
        } else if (!subscribed) {
            return;
        } else if (barsSent[stream] < closes.size()) {
            deliverBar(stream, barsSent[stream]++);
        } else if (random.nextInt(40) == 0 && barsSent[stream] > 0) {
            deliverBar(stream, barsSent[stream] - 1);
        } else if (random.nextInt(10) == 0 && queued > 0) {
            tell(Math.max(0, queued - 1 - random.nextInt(8)));
        } else if (random.nextInt(3) == 0 && !undelivered.isEmpty()) {
            deliver(random.nextInt(undelivered.size()));
        }
    }

    @Override
    public void stepVenue() {
        if (!toVenue.isEmpty()) {
            toVenue.remove().run();
        }
        // A venue that is reconciled often has more to answer.
        while (flaws.fillsWhileAsked() && !toVenue.isEmpty() && random.nextInt(4) > 0) {
            toVenue.remove().run();
        }
        if (!exchange.arrivals().isEmpty() && strikes(flaws.hasOthers(), 100, Count.OTHERS_TRADES)) {
            others.merge(ReferenceExchange.SYMBOLS.get(random.nextInt(2)), random.nextInt(9) - 4.0, Double::sum);
        }
        if (flaws.forgets() && simulation.isStormy() && random.nextInt(60) == 0) {
            forgetOne();
        }
        while (FaultSimulation.START + (closes.size() + 1) * BAR <= simulation.trueTime()) {
            double[] next = closes.isEmpty()
                    ? new double[] {100, 50}
                    : closes.get(closes.size() - 1).clone();
            closes.add(next);
            for (int stream = 0; stream < next.length; stream++) {
                next[stream] = Math.max(10, next[stream] + random.nextInt(5) - 2);
                exchange.match(stream, next[stream], simulation.trueTime());
            }
        }
    }

    @Override
    public void dropConnection() {
        for (int arriving = random.nextInt(toVenue.size() + 1); arriving > 0; arriving--) {
            toVenue.remove().run();
        }
        toVenue.clear();
        undelivered.clear();
        if (connected) {
            feed.disconnected("cut");
        }
        connected = false;
        subscribed = false;
    }

    @Override
    public List<Long> arrivals() {
        return exchange.arrivals();
    }

    @Override
    public List<String> fills() {
        return exchange.fills();
    }

    @Override
    public Map<String, Double> positions() {
        return exchange.positions();
    }

    @Override
    public List<Long> working() {
        return exchange.working();
    }

    @Override
    public void audit(List<Event> journal) {
        for (int stream = 0; stream < barsSent.length; stream++) {
            long previous = 0;
            for (Event event : journal) {
                if (event.isMarketData() && event.stream() == stream) {
                    assertThat(previous == 0 || event.sourceTime() == previous + BAR)
                            .as("no gap or repeat in the bars")
                            .isTrue();
                    previous = event.sourceTime();
                }
            }
        }
    }

    @Override
    public void close() {}

    Flaws flaws() {
        return flaws;
    }

    /** Takes the venue away, or brings it back. */
    void setDown(boolean isDown) {
        down = isDown;
        dropConnection();
    }

    /** The positions with what others have traded. */
    Map<String, Double> account() {
        Map<String, Double> all = new TreeMap<>(exchange.positions());
        others.forEach((symbol, quantity) -> all.merge(symbol, quantity, Double::sum));
        all.values().removeIf(quantity -> quantity == 0);
        return all;
    }

    private void request(Runnable atVenue) {
        if (process.acts() && connected) {
            toVenue.add(atVenue);
        }
    }

    private void requestUnlessDropped(long order, Runnable atVenue) {
        if (!strikes(flaws.drops(), 8, Count.MESSAGES_DROPPED)) {
            request(atVenue);
        } else if (order != 0 && connected && random.nextInt(3) == 0) {
            feed.uncertain(order);
        }
    }

    /** Whether a flaw shows now, as it does once in so many times until the storm is over. */
    private boolean strikes(boolean hasFlaw, int oneIn, Count count) {
        boolean strikes = hasFlaw && simulation.isStormy() && random.nextInt(oneIn) == 0;
        simulation.tally().add(count, strikes ? 1 : 0);
        return strikes;
    }

    /** A platform says that an order is unknown only if it cannot be doubled, and its fills could still be learnt. */
    private void forgetOne() {
        List<Long> working = exchange.working();
        long id = working.isEmpty() ? 0 : working.get(random.nextInt(working.size()));
        OrderState order = simulation.findOrder(id);
        if (order != null
                && order.isAccepted()
                && order.filled()
                        == order.position().terms().precision().quantity().of(exchange.filledOf(id))) {
            exchange.forget(id);
            simulation.tally().add(Count.ORDERS_FORGOTTEN);
        }
    }

    private void fetchDropped(long order) {
        for (int report = dropped.nextSetBit(0); report >= 0; report = dropped.nextSetBit(report + 1)) {
            if (exchange.reports().get(report).order() == order && !lost.get(report)) {
                exchange.reports().get(report).call().accept(feed);
            }
        }
        if (flaws.givesTotals()) {
            exchange.tellTotal(order, feed);
        }
    }

    private void tell(int report) {
        told.set(report);
        if (!dropped.get(report)) {
            exchange.reports().get(report).call().accept(feed);
        }
    }

    private Holdings holdings() {
        return new Holdings(
                null,
                account().entrySet().stream()
                        .map(held -> new Holdings.Holding(
                                held.getKey(), BigDecimal.valueOf(held.getValue()), BigDecimal.TEN))
                        .toList());
    }

    private void queueReports() {
        while (subscribed && queued < exchange.reports().size()) {
            undelivered.add(queued++);
        }
    }

    private void deliverAll() {
        queueReports();
        while (!undelivered.isEmpty()) {
            deliver(random.nextInt(undelivered.size()));
        }
    }

    private void deliver(int index) {
        int report = undelivered.remove(index);
        if (!told.get(report) && strikes(flaws.drops(), 8, Count.MESSAGES_DROPPED)) {
            dropped.set(report);
            lost.set(report, exchange.reports().get(report).isFill() && flaws.givesTotals() && random.nextBoolean());
        }
        tell(report);
        safelyDelivered = undelivered.isEmpty() ? queued : undelivered.get(0);
        if (random.nextInt(4) == 0) {
            feed.checkpoint(REPORTS, safelyDelivered);
        }
    }

    private void deliverBar(int stream, int bar) {
        double price = closes.get(bar)[stream];
        long start = FaultSimulation.START + bar * BAR;
        if (streams[stream] >= 0) {
            feed.bar(streams[stream], start, start + BAR, price, price, price, price, 1_000);
        }
    }
}

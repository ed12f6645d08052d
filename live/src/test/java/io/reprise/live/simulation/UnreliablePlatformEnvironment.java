package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.Listing;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * A platform on the public port that takes every liberty the port allows: its reports come late, twice and out of order,
 * and what is on its way when a connection goes may or may not arrive.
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
    private SimulatedProcess process;
    private Feed feed;
    private boolean connected;
    private boolean subscribed;
    private int queued;
    private int safelyDelivered;

    UnreliablePlatformEnvironment(FaultSimulation simulation) {
        this.simulation = simulation;
        random = simulation.random();
        exchange = new ReferenceExchange(random);
    }

    @Override
    public Platform platform(SimulatedProcess next) {
        process = next;
        return this;
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        safelyDelivered = run.checkpoints().getOrDefault(REPORTS, 0L).intValue();
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        request(() -> {
            subscribed = true;
            queued = safelyDelivered;
            for (Subscription wanted : subscriptions) {
                barsSent[wanted.stream()] = (int) Math.max(0, (wanted.after() - FaultSimulation.START) / BAR);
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
        request(() -> exchange.send(terms));
    }

    @Override
    public void cancel(OrderRequest order) {
        ReferenceExchange.Terms terms = new ReferenceExchange.Terms(order);
        request(() -> exchange.cancel(terms));
    }

    @Override
    public void replace(OrderRequest order) {
        ReferenceExchange.Terms terms = new ReferenceExchange.Terms(order);
        request(() -> exchange.replace(terms));
    }

    @Override
    public void inquire(OrderRequest order) {
        long id = order.id();
        request(() -> {
            deliverAll();
            if (exchange.latestRequest(id) < 0) {
                feed.unknown(id);
            } else {
                feed.known(id, exchange.latestRequest(id));
            }
        });
    }

    @Override
    public void requestAccount() {
        request(() -> {
            deliverAll();
            feed.account(new Holdings(
                    null,
                    positions().entrySet().stream()
                            .map(held -> new Holdings.Holding(
                                    held.getKey(), BigDecimal.valueOf(held.getValue()), BigDecimal.TEN))
                            .toList()));
        });
    }

    @Override
    public void stepPlatform() {
        int stream = random.nextInt(barsSent.length);
        queueReports();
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
            exchange.reports().get(Math.max(0, queued - 1 - random.nextInt(8))).accept(feed);
        } else if (random.nextInt(3) == 0 && !undelivered.isEmpty()) {
            deliver(random.nextInt(undelivered.size()));
        }
    }

    @Override
    public void stepVenue() {
        if (!toVenue.isEmpty()) {
            toVenue.remove().run();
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

    private void request(Runnable atVenue) {
        if (process.acts() && connected) {
            toVenue.add(atVenue);
        }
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
        exchange.reports().get(report).accept(feed);
        safelyDelivered = undelivered.isEmpty() ? queued : undelivered.get(0);
        if (random.nextInt(4) == 0) {
            feed.checkpoint(REPORTS, safelyDelivered);
        }
    }

    private void deliverBar(int stream, int bar) {
        double price = closes.get(bar)[stream];
        long start = FaultSimulation.START + bar * BAR;
        feed.bar(stream, start, start + BAR, price, price, price, price, 1_000);
    }
}

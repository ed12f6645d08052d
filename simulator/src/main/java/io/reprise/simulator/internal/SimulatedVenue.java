package io.reprise.simulator.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.InheritedRecords;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A venue that fills orders from market data. It belongs to one thread, and its reports depend only on the calls that
 * it is given, so it can be rebuilt by making them again. Its driver shows it each market record before the strategy
 * sees that, and polls until null after each input and at each {@link #nextDue()} that falls before the next data.
 */
public final class SimulatedVenue implements Venue {
    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final SplitDecoder split = new SplitDecoder();

    /** Requests on their way here. Those with latency have a queue of their own, so that each stays in time order. */
    private final ArrayDeque<VenueRequest> immediate = new ArrayDeque<>();

    private final ArrayDeque<VenueRequest> delayed = new ArrayDeque<>();

    private final Config config;
    private final CostModels models;
    private final ReportQueue reports;
    private final VenueOrders orders;
    private final RequestHandler requests;
    private VenueMarket[] markets = {};
    private long longestLatency;
    private long reduceOnlyId;
    private long nextDue = Times.NEVER;
    private boolean idle = true;

    public SimulatedVenue(Config config, CostModels models) {
        this.config = config;
        this.models = models;
        reports = new ReportQueue(config.precision());
        orders = new VenueOrders(reports);
        requests = new RequestHandler(orders, reports);
    }

    /**
     * Defines the stream with the next id. One that has both bars and ticks is matched on ticks.
     *
     * @throws BadInputException if slippage is set in ticks, and the instrument has no tick
     */
    public void define(StreamInfo info) {
        final Terms terms = new Terms(info, config);
        final TradingCosts costs = new TradingCosts(terms, config.simulator(), models);
        final VenueMarket market = TickMarket.hasTicks(info)
                ? new TickMarket(markets.length, terms, config, costs, orders)
                : new BarMarket(markets.length, terms, config, costs, orders, requests);
        markets = Arrays.copyOf(markets, markets.length + 1);
        markets[market.stream] = market;
        longestLatency = Math.max(longestLatency, market.latency);
    }

    /** Sets out with a position, of a scaled quantity. */
    public void adopt(int stream, long quantity) {
        markets[stream].guard.adopt(quantity);
    }

    /** The {@code WorkInherited} record of a working order, for a successor's venue. This one is of no more use. */
    public Event handOver(long order) {
        return OrderTransfer.describe(
                order, orders.find(order), config.precision().price());
    }

    /** Takes a {@code WorkInherited} record, for an order that the ledger has inherited, with its unanswered requests. */
    public void inherit(Event work, OrderStore ledger, long time) {
        final WorkInheritedDecoder in = work.as(new WorkInheritedDecoder());
        final OrderState booked = requireNonNull(ledger.find(in.order()));
        final VenueOrder order = orders.create(
                InheritedRecords.newOrder(booked).as(newOrder),
                markets[booked.position().stream()],
                time,
                booked.isReduceOnly());
        reports.now = time;
        OrderTransfer.resume(order, booked, ledger, in);
        if (booked.pendingReplace() != 0) {
            final VenueRequest request =
                    requests.newRequest(VenueRequest.Kind.REPLACE, booked.id(), booked.pendingReplace());
            request.quantity = booked.requestedQuantity();
            request.limit = booked.requestedLimit();
            request.stop = booked.requestedStop();
            send(request, time);
        }
        if (booked.pendingCancel() != 0) {
            send(requests.newRequest(VenueRequest.Kind.CANCEL, booked.id(), booked.pendingCancel()), time);
        }
        findNextDue();
    }

    long position(int stream) {
        return markets[stream].guard.position();
    }

    @Override
    public void onDecision(Event decision) {
        final long time = decision.time();
        switch (decision.type()) {
            case ReduceOnlyDecoder.TEMPLATE_ID ->
                reduceOnlyId = decision.longAt(ReduceOnlyDecoder.orderEncodingOffset());
            case NewOrderDecoder.TEMPLATE_ID -> {
                decision.as(newOrder);
                final VenueOrder order =
                        orders.create(newOrder, markets[newOrder.stream()], time, newOrder.order() == reduceOnlyId);
                send(requests.newRequest(VenueRequest.Kind.NEW, order.id, 0), time);
            }
            case CancelOrderDecoder.TEMPLATE_ID -> {
                decision.as(cancel);
                send(requests.newRequest(VenueRequest.Kind.CANCEL, cancel.order(), cancel.request()), time);
            }
            case ReplaceOrderDecoder.TEMPLATE_ID -> {
                decision.as(replace);
                final VenueRequest request =
                        requests.newRequest(VenueRequest.Kind.REPLACE, replace.order(), replace.request());
                request.quantity = config.precision().quantity().of(replace.quantity());
                request.limit = config.precision().price().of(replace.limitPrice());
                request.stop = config.precision().price().of(replace.stopPrice());
                send(request, time);
            }
            default -> {}
        }
    }

    /** Matches on a market record at its source's time, ahead of whatever falls due at that same time. */
    public void onMarketData(Event event) {
        final long time = event.sourceTime();
        if (nextDue < time) {
            workUntil(time - 1);
        }
        reports.now = time;
        final VenueMarket market = markets[event.stream()];
        if (event.type() == SplitDecoder.TEMPLATE_ID) {
            onSplit(market, event.as(split));
        } else if (market.onData(event)) {
            findNextDue();
        }
    }

    /**
     * Makes due every report that is in the old shares. The driver delivers those, shows the split to the venue and the
     * engine, and only then polls again.
     */
    public void beforeSplit(Event event) {
        workUntil(event.sourceTime());
        reports.now = event.sourceTime();
        markets[event.stream()].cancelRoundedAway(event.as(split));
        refuseLateReplaces();
        reports.makeAllDue();
        findNextDue();
    }

    /** No more data will come. Requests that were waiting for a bar are answered, and so are later ones. */
    public void endData() {
        Arrays.stream(markets).forEach(VenueMarket::endData);
        findNextDue();
    }

    /** The earliest time at which {@link #poll} has something to do, or {@link Times#NEVER}. */
    public long nextDue() {
        return nextDue;
    }

    /**
     * Does what is due up to {@code now}, and gives the next report that is due, stamped with the time when it fell due.
     * The caller may change the record, which is valid until the next {@code poll} or {@code onMarketData}.
     */
    public @Nullable Event poll(long now) {
        if (nextDue > now) {
            return null;
        }
        workUntil(now);
        if (reports.isEmpty() || reports.nextDue() > now) {
            return null;
        }
        final Event report = reports.remove();
        findNextDue();
        return report;
    }

    /** Whether no order is working, no request is unanswered and no report is waiting. */
    public boolean isIdle() {
        return idle;
    }

    /** A request for an ended order gets the longest latency, so that its answer cannot overtake the order's end. */
    private void send(VenueRequest request, long time) {
        final VenueOrder order = orders.find(request.order);
        request.latency = order == null ? longestLatency : order.market.latency;
        request.arrival = Times.plus(time, request.latency);
        (request.latency == 0 ? immediate : delayed).add(request);
        nextDue = Math.min(nextDue, request.arrival);
        idle = false;
    }

    /** At one instant, orders end before requests arrive. */
    private void workUntil(long time) {
        for (long next = nextWork(); next <= time && next != Times.NEVER; next = nextWork()) {
            reports.now = next;
            if (orders.deadlines.firstKey() == next) {
                final VenueOrder order = orders.deadlines.removeFirst();
                order.market.onDeadline(order);
            } else {
                requests.receive((arrivalOf(delayed) == next ? delayed : immediate).removeFirst());
            }
        }
        findNextDue();
    }

    /** The engine restates its orders when it sees the split, so every report in the old shares must reach it first. */
    private void onSplit(VenueMarket market, SplitDecoder ratio) {
        market.splitRequests(immediate, ratio);
        market.splitRequests(delayed, ratio);
        market.onSplit(ratio);
        if (config.rules().has(Rules.Correction.WHOLE_SHARES)) {
            market.trimExits();
        }
        reports.makeAllDue();
        findNextDue();
    }

    /** The engine counts a filled order as working while a replace may enlarge it, and a split could round its fills away. */
    private void refuseLateReplaces() {
        for (int left = delayed.size(); left > 0; left--) {
            final VenueRequest request = delayed.removeFirst();
            if (request.kind == VenueRequest.Kind.REPLACE && orders.find(request.order) == null) {
                requests.receive(request);
            } else {
                delayed.add(request);
            }
        }
    }

    private long nextWork() {
        return Math.min(orders.deadlines.firstKey(), Math.min(arrivalOf(immediate), arrivalOf(delayed)));
    }

    private void findNextDue() {
        nextDue = Math.min(nextWork(), reports.nextDue());
        idle = reports.isEmpty() && orders.isEmpty() && requests.isIdle();
    }

    private static long arrivalOf(ArrayDeque<VenueRequest> queue) {
        return queue.isEmpty() ? Times.NEVER : queue.getFirst().arrival;
    }
}

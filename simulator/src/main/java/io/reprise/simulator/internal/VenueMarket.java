package io.reprise.simulator.internal;

import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One instrument at the venue: its working orders, and how its data fills them. */
abstract class VenueMarket {
    final int stream;
    final Terms terms;
    final Costs costs;
    final VenueOrders orders;
    final ReportQueue reports;

    /** One way, in nanoseconds. */
    final long latency;

    final RestingOrders buys = new RestingOrders(1);
    final RestingOrders sells = new RestingOrders(-1);

    /** The orders that meet the next data whatever its price, oldest first. */
    final Heap<VenueOrder> waiting = new Heap<>();

    /** The orders that the data in hand may fill, oldest first. */
    final Heap<VenueOrder> line = new Heap<>();

    /** The orders that end with a date, and have not yet had one on which they could fill. */
    final Heap<VenueOrder> undated = new Heap<>();

    /** Kept by {@link VenueOrders}. It counts those in flight. */
    int openOrders;

    VenueMarket(int stream, Terms terms, Costs costs, long latency, VenueOrders orders, ReportQueue reports) {
        this.stream = stream;
        this.terms = terms;
        this.costs = costs;
        this.latency = latency;
        this.orders = orders;
        this.reports = reports;
    }

    /** Takes a record other than a split. False means that no order was concerned. */
    abstract boolean onData(Event event);

    /** Puts in force an order that has no place: a new one, or one whose terms have changed. */
    abstract void start(VenueOrder order);

    /** Why a new order cannot be accepted, if it cannot. */
    abstract @Nullable Cause refusal(VenueOrder order);

    /** Whether the order is post-only, and is known to take a price on offer if it has this limit. */
    abstract boolean breaksPostOnly(VenueOrder order, long limit);

    /** Keeps a request that cannot take effect yet, to hand it to the desk later, and says whether it did. */
    abstract boolean defer(VenueRequest request, VenueOrder order);

    /** No more data will come, so no request may wait for any. */
    void endData() {}

    /** Restates all else that is held in the old shares. */
    abstract void splitMarket(SplitDecoder split);

    void onAlarm(VenueOrder order) {
        orders.close(order, OutcomeCode.EXPIRED, Cause.TIME_UP);
    }

    final void onSplit(SplitDecoder split) {
        splitMarket(split);
        final List<VenueOrder> all = orders.of(this);
        final List<VenueOrder> placed =
                all.stream().filter(order -> order.place.isPlaced()).toList();
        placed.forEach(this::withdraw);
        all.forEach(order -> order.split(split));
        for (VenueOrder order : all) {
            if (order.open && order.remaining() <= 0) {
                orders.close(order, OutcomeCode.CANCELLED, Cause.SPLIT_AWAY);
            }
        }
        placed.stream().filter(VenueOrder::isLive).forEach(this::start);
    }

    final void splitRequests(ArrayDeque<VenueRequest> requests, SplitDecoder split) {
        for (VenueRequest request : requests) {
            final VenueOrder order = orders.find(request.order);
            if (request.kind == VenueRequest.Kind.REPLACE && order != null && order.market == this) {
                request.split(terms, split);
            }
        }
    }

    final RestingOrders sideOf(VenueOrder order) {
        return order.sign > 0 ? buys : sells;
    }

    final void withdraw(VenueOrder order) {
        sideOf(order).remove(order);
    }

    /** What an order takes of the size on offer: all that it can, or else whole lots, unless it is fill-or-kill. */
    final long portion(VenueOrder order, long size) {
        if (order.available() <= size) {
            return order.available();
        }
        return order.timeInForce == TimeInForceCode.FOK ? 0 : wholeLots(size);
    }

    final long wholeLots(long size) {
        return size <= 0 ? 0 : size - size % terms.lot();
    }

    /** Finds a place for what is left of an order that has met the market. */
    final void rest(VenueOrder order) {
        if (!order.isLive()) {
            return;
        }
        if (order.isImmediate()) {
            orders.close(order, OutcomeCode.CANCELLED, Cause.NOT_AT_ONCE);
        } else if (order.awaitsTrigger() ? order.isTrailing() && order.best == Decimals.NONE : !order.hasLimit()) {
            order.join(waiting);
        } else {
            sideOf(order).add(order);
        }
    }

    final void awaitDate(VenueOrder order) {
        if (order.timeInForce == TimeInForceCode.DAY && !order.alarm.isPlaced()) {
            undated.add(order.alarm, order.id, 0);
        }
    }

    /** Data from after a session's close dates nothing: an order that meets it works through the next session. */
    final void dateOrders(long dataTime) {
        if (!undated.isEmpty()) {
            final long close = terms.days().close(terms.days().dateOf(dataTime));
            if (dataTime < close) {
                endUndatedAt(close);
            }
        }
    }

    final void endUndatedAt(long time) {
        while (!undated.isEmpty()) {
            final VenueOrder order = undated.first();
            orders.setAlarm(order, Math.max(reports.now(), Math.min(order.expiry, time)));
        }
    }
}

package io.reprise.simulator.internal;

import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One instrument at the venue. Between data, its working orders wait in {@link #buys}, {@link #sells} or
 * {@link #awaitingData}. For each bar or tick, a subclass moves those that it may fill to {@link #candidates}, matches
 * them one by one, and hands what is left of each to {@link #rest}.
 */
abstract class VenueMarket {
    final int stream;
    final Terms terms;
    final TradingCosts costs;
    final VolumeCap volumeCap;
    final PositionGuard guard;
    final boolean fillOnTouch;
    final boolean forbidsShortFills;

    /** Whether a market-on-close order belongs to one close: the first that follows it on a day with data. */
    final boolean sameDayClose;

    final VenueOrders orders;
    final ReportQueue reports;

    /** One way, in nanoseconds. */
    final long latency;

    final RestingOrders buys = new RestingOrders(1);
    final RestingOrders sells = new RestingOrders(-1);

    /** The orders that are matched against the next data whatever its price, such as market orders; oldest first. */
    final IndexedHeap<VenueOrder> awaitingData = new IndexedHeap<>();

    /** The orders that the current bar or tick may fill, oldest first. */
    final IndexedHeap<VenueOrder> candidates = new IndexedHeap<>();

    /** Day and market-on-close orders that have no deadline yet, because no data has shown which date they trade on. */
    final IndexedHeap<VenueOrder> undated = new IndexedHeap<>();

    /** {@link VenueOrders} keeps this count, which includes orders still on their way to the venue. */
    int openOrders;

    VenueMarket(int stream, Terms terms, Config config, TradingCosts costs, long latency, VenueOrders orders) {
        this.stream = stream;
        this.terms = terms;
        this.costs = costs;
        this.latency = latency;
        this.orders = orders;
        reports = orders.reports;
        volumeCap =
                new VolumeCap(terms.precision().quantity(), config.simulator().volumeShare());
        guard = new PositionGuard(orders);
        fillOnTouch = config.simulator().fillOnTouch();
        forbidsShortFills = config.forbidsShortFills();
        sameDayClose = config.rules().has(Rules.Correction.SAME_DAY_CLOSE);
    }

    /** Matches on any market record but a split. Returns false if no order was affected. */
    abstract boolean onData(Event event);

    /** Starts working an order that is in no queue: a new one, or one whose terms have changed. */
    abstract void start(VenueOrder order);

    /** Queues an order that had been resting at another run's venue. It does not keep its place in the book's queue. */
    void restAgain(VenueOrder order) {
        rest(order);
    }

    /** Why a new order must be rejected, or null to accept it. */
    abstract @Nullable VenueReason rejectReason(VenueOrder order);

    /** Whether a post-only order would take liquidity at this limit. On bars, only the next open can tell. */
    boolean violatesPostOnly(VenueOrder order, long limit) {
        return false;
    }

    /** Holds a request that cannot take effect yet, to apply it later. Returns false if it can take effect now. */
    boolean defer(VenueRequest request, VenueOrder order) {
        return false;
    }

    /** No more data will come, so no request may wait for any. */
    void endData() {}

    /** Restates for a split what the subclass holds: its last prices and its deferred requests. */
    abstract void splitMarket(SplitDecoder split);

    void onDeadline(VenueOrder order) {
        orders.close(order, OutcomeCode.EXPIRED, VenueReason.EXPIRED);
    }

    /** Cancels the orders that a split will round to nothing, while their exits can still follow in the old shares. */
    final void cancelRoundedAway(SplitDecoder split) {
        final List<VenueOrder> entriesFirst = orders.of(this).stream()
                .sorted(Comparator.comparing(VenueOrder::isExit))
                .toList();
        for (VenueOrder order : entriesFirst) {
            if (order.open && terms.splitQuantity(order.remaining(), split) == 0) {
                orders.close(order, OutcomeCode.CANCELLED, VenueReason.SPLIT_TO_ZERO);
            }
        }
    }

    /** An entry's filled and unfilled parts are rounded down each by itself, which can leave its exits a share over. */
    final void trimExits() {
        for (VenueOrder order : orders.of(this)) {
            if (order.isExit()
                    && order.quantity - order.maxQuantity()
                            >= terms.precision().quantity().one()) {
                orders.resizeExit(order, 0);
            }
        }
    }

    final void onSplit(SplitDecoder split) {
        splitMarket(split);
        guard.split(terms, split);
        final List<VenueOrder> all = orders.of(this);
        final List<VenueOrder> queued =
                all.stream().filter(order -> order.queueNode.isQueued()).toList();
        queued.forEach(this::withdraw);
        all.forEach(order -> order.split(split));
        for (VenueOrder order : all) {
            if (order.open && order.remaining() <= 0) {
                orders.close(order, OutcomeCode.CANCELLED, VenueReason.SPLIT_TO_ZERO);
            }
        }
        queued.stream().filter(VenueOrder::isLive).forEach(this::start);
    }

    final void splitRequests(ArrayDeque<VenueRequest> requests, SplitDecoder split) {
        for (VenueRequest request : requests) {
            final VenueOrder order = orders.find(request.order);
            if (request.kind == VenueRequest.Kind.REPLACE && order != null && order.market == this) {
                request.quantity = terms.splitOrderQuantity(request.quantity, order.filled, split);
                request.limit = terms.splitPrice(request.limit, split);
                request.stop = terms.splitPrice(request.stop, split);
            }
        }
    }

    final RestingOrders sideOf(VenueOrder order) {
        return order.sign > 0 ? buys : sells;
    }

    final void withdraw(VenueOrder order) {
        sideOf(order).remove(order);
    }

    /** How much of a size an order is to fill. If the position is too small for it, it is first cut down or cancelled. */
    final long claim(VenueOrder order, long size) {
        return fillableQuantity(order, size) > 0 && guard.fit(order) ? fillableQuantity(order, size) : 0;
    }

    /** How much of a size an order takes: all that it needs, or else whole lots, or nothing if it is fill-or-kill. */
    private long fillableQuantity(VenueOrder order, long size) {
        if (order.available() <= size) {
            return order.available();
        }
        return order.timeInForce == TimeInForceCode.FOK ? 0 : wholeLots(size);
    }

    final long wholeLots(long size) {
        return size <= 0 ? 0 : size - size % terms.lot();
    }

    /** Queues what is left of a matched order: by price if it has one to wait for, or else for the next data. */
    final void rest(VenueOrder order) {
        if (!order.isLive()) {
            return;
        }
        if (order.isImmediate()) {
            orders.close(order, OutcomeCode.CANCELLED, VenueReason.NO_IMMEDIATE_FILL);
        } else if (order.awaitsTrigger() ? order.isTrailing() && order.bestPrice == Decimals.NONE : !order.hasLimit()) {
            order.moveTo(awaitingData);
        } else {
            sideOf(order).add(order);
        }
    }

    final void awaitDate(VenueOrder order) {
        if (order.timeInForce == TimeInForceCode.DAY && !order.deadlineNode.isQueued()) {
            undated.add(order.deadlineNode, order.id, 0);
        }
    }

    /** Ends the undated orders at the close of the data's date. After that close, they wait for the next session. */
    final void endUndatedAtClose(long dataTime) {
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
            orders.setDeadline(order, Math.max(reports.now, Math.min(order.expiry, time)));
        }
    }
}

package io.reprise.simulator.internal;

import io.reprise.codecs.Bool;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.OrderTable;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * An order at the venue. It is pooled, but a closed one keeps its fields until the next new order arrives.
 *
 * <p>A <em>signed price</em> is a price times the order's sign, which is 1 for a buy and -1 for a sell. A higher one is
 * worse for the trader on either side, so each rule is written once, for a buy.
 */
final class VenueOrder extends OrderTable.Entry {
    /** In one of the market's queues of resting or matchable orders. A dormant exit is in none. */
    final IndexedHeap.Node<VenueOrder> queueNode = new IndexedHeap.Node<>(this);

    /** In the venue's deadlines, or in {@link VenueMarket#undated}. */
    final IndexedHeap.Node<VenueOrder> deadlineNode = new IndexedHeap.Node<>(this);

    /** In {@link RestingOrders#unknownQueue}. */
    final IndexedHeap.Node<VenueOrder> unknownQueueNode = new IndexedHeap.Node<>(this);

    final CandidateFill candidateFill = new CandidateFill();

    VenueMarket market;
    long id;
    int sign;
    OrderTypeCode type = OrderTypeCode.MARKET;
    TimeInForceCode timeInForce = TimeInForceCode.GTC;
    boolean postOnly;
    long quantity;
    long limit;
    long stop;
    long trail;
    long expiry;
    long sentTime;

    boolean open;
    long filled;
    int revision;

    /** Time priority: the lowest goes first. */
    long priority;

    /** The sum of its fees before the minimum fee applies; {@code feesPaid} is the sum after. */
    long feesDue;

    long feesPaid;

    /** Whether no bar has been matched against it at its present price. */
    boolean firstBar;

    boolean triggered;

    /** Of a trailing stop: the best price so far, or none. It is stale while the order is in a group. */
    long bestPrice;

    TrailingStops.@Nullable Group trailingGroup;

    /** Of a resting limit: the size that must trade at its price before it does. */
    long sizeAhead;

    long partnerId;
    long entryId;
    int pendingExits;

    @Nullable
    VenueOrder partner;

    @Nullable
    VenueOrder entry;

    @Nullable
    VenueOrder firstExit;

    @Nullable
    VenueOrder secondExit;

    /** Of an exit: the quantity that its entry has filled, less what the exits have filled. */
    long released;

    /** Whether it must not fill beyond the position. If so, it has an index in its market's {@link PositionGuard}. */
    boolean guarded;

    int guardIndex;

    /** The least that the position has left for it, if that is less than it has yet to fill. */
    long allowance;

    VenueOrder(VenueMarket market) {
        this.market = market;
    }

    void reset(NewOrderDecoder in, VenueMarket market, long time, boolean reduceOnly) {
        final Precision precision = market.terms.precision();
        this.market = market;
        id = in.order();
        sign = in.side() == SideCode.BUY ? 1 : -1;
        type = in.orderType();
        timeInForce = in.timeInForce();
        postOnly = in.postOnly() == Bool.TRUE;
        quantity = precision.quantity().of(in.quantity());
        limit = precision.price().of(in.limitPrice());
        stop = precision.price().of(in.stopPrice());
        trail = precision.price().of(in.trail());
        expiry = timeInForce == TimeInForceCode.GTD ? in.expiry() : Times.NEVER;
        partnerId = in.oco();
        entryId = in.parent();
        pendingExits = in.exits();
        sentTime = time;
        guarded = reduceOnly || (sign < 0 && market.forbidsShortFills);
        allowance = PositionGuard.NO_LIMIT;
        open = true;
        filled = 0;
        revision = 0;
        feesDue = 0;
        feesPaid = 0;
        firstBar = false;
        triggered = false;
        bestPrice = Decimals.NONE;
        released = 0;
        partner = null;
        entry = null;
        firstExit = null;
        secondExit = null;
    }

    long remaining() {
        return quantity - filled;
    }

    /** What may fill now. */
    long available() {
        return isExit() ? Math.min(remaining(), released) : remaining();
    }

    boolean isLive() {
        return open && available() > 0;
    }

    boolean isExit() {
        return entryId != 0;
    }

    /** The most that its whole quantity may be: an exit never outgrows its entry. */
    long maxQuantity() {
        return isExit() ? filled + released + (entry == null ? 0 : entry.remaining()) : Long.MAX_VALUE;
    }

    /** An exit that has used up what its entry released is dormant again, and its stop starts afresh. */
    void useReleased(long used) {
        if (isExit()) {
            released -= used;
            if (released <= 0) {
                market.withdraw(this);
                triggered = false;
                bestPrice = Decimals.NONE;
            }
        }
    }

    boolean hasLimit() {
        return type == OrderTypeCode.LIMIT || type == OrderTypeCode.STOP_LIMIT;
    }

    boolean isTrailing() {
        return type == OrderTypeCode.TRAILING_STOP;
    }

    boolean isOnClose() {
        return type == OrderTypeCode.MARKET_ON_CLOSE;
    }

    boolean isImmediate() {
        return timeInForce == TimeInForceCode.IOC || timeInForce == TimeInForceCode.FOK;
    }

    boolean awaitsTrigger() {
        return !triggered && (type == OrderTypeCode.STOP || type == OrderTypeCode.STOP_LIMIT || isTrailing());
    }

    /** The worst signed price that it accepts. */
    long signedLimit() {
        return hasLimit() ? sign * limit : Long.MAX_VALUE;
    }

    long signedStop() {
        return isTrailing() ? Math.addExact(sign * bestPrice, trail) : sign * stop;
    }

    /** Gives a trailing stop the price that it starts from, unless it has one. */
    void trailFrom(long price) {
        if (bestPrice == Decimals.NONE) {
            bestPrice = price;
        }
    }

    /** Moves a resting limit up its queue by a trade at its price. Returns how much of the trade reached it. */
    long advanceInQueue(long tradeSize) {
        if (sizeAhead == PriceLadder.UNLIMITED) {
            return 0;
        }
        final long passed = Math.min(sizeAhead, tradeSize);
        sizeAhead -= passed;
        return tradeSize - passed;
    }

    void moveTo(IndexedHeap<VenueOrder> queue) {
        queue.add(queueNode, priority, 0);
    }

    void split(SplitDecoder split) {
        quantity = market.terms.splitOrderQuantity(quantity, filled, split);
        filled = market.terms.splitQuantity(filled, split);
        released = market.terms.splitQuantity(released, split);
        if (allowance != PositionGuard.NO_LIMIT) {
            allowance = market.terms.splitQuantity(allowance, split);
        }
        limit = market.terms.splitPrice(limit, split);
        stop = market.terms.splitPrice(stop, split);
        trail = market.terms.splitPrice(trail, split);
        bestPrice = market.terms.splitPrice(bestPrice, split);
    }
}

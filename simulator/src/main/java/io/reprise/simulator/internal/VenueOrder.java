package io.reprise.simulator.internal;

import io.reprise.codecs.Bool;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.OrderTable;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * An order as the venue has it. It is pooled: once closed, it keeps its fields until the next decision arrives.
 *
 * <p>A <em>level</em> is a price times the order's sign. A higher level is worse for the trader on either side, so each
 * rule is written once, for a buy.
 */
final class VenueOrder extends OrderTable.Entry {
    /** Among the resting orders, or in a line of those about to be matched. */
    final Heap.Node<VenueOrder> place = new Heap.Node<>(this);

    /** Among the orders that end at a known time, or those that wait to learn their date. */
    final Heap.Node<VenueOrder> alarm = new Heap.Node<>(this);

    /** Among the limits whose queue the data has not yet shown. */
    final Heap.Node<VenueOrder> unseen = new Heap.Node<>(this);

    final Reading reading = new Reading();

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
    long sent;

    boolean open;
    long filled;
    int revision;

    /** Its turn among orders that share volume: the least goes first. */
    long rank;

    /** The fees of its fills before the minimum, and what they were charged after it. */
    long feesDue;

    long feesPaid;

    /** Whether it has yet to meet a bar at its present price. */
    boolean fresh;

    boolean triggered;

    /** Of a trailing stop: the best price so far, or none. While it has a cohort, that knows better. */
    long best;

    TrailingStops.@Nullable Cohort cohort;

    /** Of a resting limit: the size that must trade at its price before it does. */
    long ahead;

    long partnerId;
    long entryId;
    int exitsToCome;

    @Nullable
    VenueOrder partner;

    @Nullable
    VenueOrder entry;

    @Nullable
    VenueOrder firstExit;

    @Nullable
    VenueOrder secondExit;

    /** Of an exit: what its entry has filled, less what the exits have. */
    long released;

    VenueOrder(VenueMarket market) {
        this.market = market;
    }

    void read(NewOrderDecoder in, VenueMarket market, long time) {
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
        exitsToCome = in.exits();
        sent = time;
        reset();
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
    long ceiling() {
        return isExit() ? filled + released + (entry == null ? 0 : entry.remaining()) : Long.MAX_VALUE;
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

    /** The worst level that it accepts. */
    long limitLevel() {
        return hasLimit() ? sign * limit : Long.MAX_VALUE;
    }

    long stopLevel() {
        return isTrailing() ? Math.addExact(sign * best, trail) : sign * stop;
    }

    /** Gives a trailing stop the price that it starts from, unless it has one. */
    void trailFrom(long price) {
        if (best == Decimals.NONE) {
            best = price;
        }
    }

    /** Joins a line of orders, oldest first. */
    void join(Heap<VenueOrder> line) {
        line.add(place, rank, 0);
    }

    void split(SplitDecoder split) {
        quantity = Terms.splitQuantity(quantity, split);
        filled = Terms.splitQuantity(filled, split);
        released = Terms.splitQuantity(released, split);
        limit = market.terms.splitPrice(limit, split);
        stop = market.terms.splitPrice(stop, split);
        trail = market.terms.splitPrice(trail, split);
        best = market.terms.splitPrice(best, split);
    }

    private void reset() {
        open = true;
        filled = 0;
        revision = 0;
        feesDue = 0;
        feesPaid = 0;
        fresh = false;
        triggered = false;
        best = Decimals.NONE;
        released = 0;
        partner = null;
        entry = null;
        firstExit = null;
        secondExit = null;
    }
}

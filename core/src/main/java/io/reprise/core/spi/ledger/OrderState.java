package io.reprise.core.spi.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.math.Decimals;
import java.util.BitSet;
import java.util.List;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One order. Its status is derived from facts that only accumulate (acknowledged, executions, closed, highest
 * revision), so reports give the same result whether they come late, twice or out of order. Amounts are scaled.
 */
public final class OrderState extends OrderTable.Entry {
    final ExecutionHistory executions = new ExecutionHistory();
    final BitSet refusedRequests = new BitSet();
    private byte[] tagBytes = new byte[16];
    private int tagLength;
    double filledValue;

    long id;
    long time;
    Position position;
    Side side = Side.BUY;
    OrderType type = OrderType.MARKET;
    TimeInForce timeInForce = TimeInForce.GTC;
    long quantity;
    long limit;
    long stop;
    long trail;
    long expiry;
    boolean postOnly;
    long filled;

    /** How much of its own instrument its fills have paid in fees. */
    long takenInFees;

    long parent;
    long sibling;
    long stopLoss;
    long takeProfit;

    boolean reduceOnly;

    /** The requests from the first of these to the second were the engine's cuts to the position; both 0 for none. */
    int firstCut;

    int latestCut;

    boolean accepted;

    @Nullable
    OrderStatus closedAs;

    RejectReason reason = RejectReason.NONE;
    String reasonText = "";
    int revision;
    int requests;

    /** The number of the cancel, and of the latest replace, that await an answer; or 0. */
    int pendingCancel;

    int pendingReplace;

    /** The number of the latest cancel, answered or not; or 0. */
    int latestCancel;

    long requestedQuantity;
    long requestedLimit;
    long requestedStop;

    /** The last price when it was sent, at which an order with no price of its own is valued. */
    long reference;

    /** What it adds to its position's working totals. */
    long reservedQuantity;

    long reservedCapital;
    boolean reservedCancelling;

    /** Links among its position's active orders. */
    @Nullable
    OrderState next;

    @Nullable
    OrderState previous;

    boolean linked;
    boolean awaitingRetirement;
    boolean pinned;

    /** Whether it had finished when the run took it over. */
    boolean inheritedFinished;

    OrderState(Position position) {
        this.position = position;
    }

    public OrderStatus status() {
        // The venue may already have raised the quantity, with its answer still on the way.
        final long whole = closedAs == null ? largestQuantity() : quantity;
        if (filled > 0 && filled >= whole) {
            return OrderStatus.FILLED;
        }
        if (closedAs != null) {
            return closedAs;
        }
        if (pendingCancel != 0) {
            return OrderStatus.PENDING_CANCEL;
        }
        if (pendingReplace != 0) {
            return OrderStatus.PENDING_REPLACE;
        }
        return filled > 0 ? OrderStatus.PARTIALLY_FILLED : accepted ? OrderStatus.WORKING : OrderStatus.PENDING_NEW;
    }

    public boolean isActive() {
        return status().isActive();
    }

    public long id() {
        return id;
    }

    /** When it was sent. */
    public long time() {
        return time;
    }

    public Position position() {
        return position;
    }

    public Side side() {
        return side;
    }

    public OrderType type() {
        return type;
    }

    public TimeInForce timeInForce() {
        return timeInForce;
    }

    public long quantity() {
        return quantity;
    }

    public long limit() {
        return limit;
    }

    public long stop() {
        return stop;
    }

    public long trail() {
        return trail;
    }

    public long filled() {
        return filled;
    }

    /** How much of this quantity of it an opposite order can undo, after the fees that were taken from it so far. */
    public long netOfFees(long size) {
        return takenInFees == 0 ? size : position.inVenueLots(Math.max(0, size - side.sign() * takenInFees));
    }

    /** The most that may still fill, a pending replace included. */
    public long remaining() {
        return isActive() ? largestQuantity() - filled : 0;
    }

    /** Scaled, and NaN with no fill. */
    public double averagePrice() {
        return filledValue / filled;
    }

    /** The quantity after any pending replace. Likewise the two prices. */
    public long requestedQuantity() {
        return pendingReplace == 0 ? quantity : requestedQuantity;
    }

    public long requestedLimit() {
        return pendingReplace == 0 ? limit : requestedLimit;
    }

    public long requestedStop() {
        return pendingReplace == 0 ? stop : requestedStop;
    }

    /** Of a bracket's exit, its entry's id; else 0. */
    public long parent() {
        return parent;
    }

    /** The order that this one cancels and is cancelled by, or 0. */
    public long sibling() {
        return sibling;
    }

    public long stopLoss() {
        return stopLoss;
    }

    public long takeProfit() {
        return takeProfit;
    }

    public boolean isReduceOnly() {
        return reduceOnly;
    }

    /**
     * Whether it must not fill beyond the position.
     *
     * @param everySell whether the account forbids short fills
     */
    public boolean isGuarded(boolean everySell) {
        return reduceOnly || (everySell && side == Side.SELL);
    }

    /**
     * Whether it counts among its position's working orders. A bracket's exit and a resting reduce-only order do not, since
     * they can only undo a position.
     */
    public boolean isCounted() {
        return parent == 0 && (!reduceOnly || type == OrderType.MARKET || type == OrderType.MARKET_ON_CLOSE);
    }

    /** Whether it had finished when the run took it over, so that it is held only in case of a late report. */
    public boolean isInheritedFinished() {
        return inheritedFinished;
    }

    /** The number of the cancel that awaits an answer, or 0. */
    public int pendingCancel() {
        return pendingCancel;
    }

    /** Whether it is active although a cancel was made, and the strategy has not replaced it since. */
    public boolean isCancelWanted() {
        final boolean onlyCutSince = latestCut == requests && firstCut == latestCancel + 1;
        return isActive() && (pendingCancel != 0 || (latestCancel != 0 && (latestCancel == requests || onlyCutSince)));
    }

    /** The number of the latest replace, if it awaits an answer; else 0. */
    public int pendingReplace() {
        return pendingReplace;
    }

    /** How many times the venue has changed its terms. */
    public int revision() {
        return revision;
    }

    /** Its fills, in the order of their arrival. */
    public List<BookedFill> fills() {
        return executions.all();
    }

    /** Whether the venue has corrected or busted any of its fills. */
    public boolean hasCorrections() {
        return !executions.corrections.isEmpty();
    }

    /** How many cancels and replaces have been sent for it. */
    public int requests() {
        return requests;
    }

    /** Whether the venue has shown that it has the order. */
    public boolean isAccepted() {
        return accepted;
    }

    /** The latest request before this one that has not been refused, where 0 is the order itself. */
    public int requestBefore(int request) {
        return request < 1 ? 0 : refusedRequests.previousClearBit(request - 1);
    }

    public long reservedQuantity() {
        return reservedQuantity;
    }

    public long reservedCapital() {
        return reservedCapital;
    }

    public RejectReason reason() {
        return reason;
    }

    public String reasonText() {
        return reasonText;
    }

    public String tag() {
        return new String(tagBytes, 0, tagLength, UTF_8);
    }

    /** Copies up to {@code room} bytes of the tag's UTF-8 without allocating, and says how many. */
    public int copyTagTo(MutableDirectBuffer buffer, int offset, int room) {
        final int length = Math.min(tagLength, room);
        buffer.putBytes(offset, tagBytes, 0, length);
        return length;
    }

    /** The next newer active order for the same instrument. */
    public @Nullable OrderState next() {
        return next;
    }

    /** Notes that the latest request was the engine's own cut, and not the strategy's. */
    public void markCut() {
        firstCut = firstCut != 0 && latestCut == requests - 1 ? firstCut : requests;
        latestCut = requests;
    }

    /** Keeps this object from being reused, since a handle refers to it. */
    public void pin() {
        pinned = true;
    }

    void reset(long id, long time, Position position) {
        this.id = id;
        this.time = time;
        this.position = position;

        refusedRequests.clear();
        trail = Decimals.NONE;
        filledValue = 0;
        filled = 0;
        takenInFees = 0;
        parent = 0;
        sibling = 0;
        stopLoss = 0;
        takeProfit = 0;
        reduceOnly = false;
        firstCut = 0;
        latestCut = 0;
        accepted = false;
        closedAs = null;
        reason = RejectReason.NONE;
        reasonText = "";
        revision = 0;
        requests = 0;
        pendingCancel = 0;
        pendingReplace = 0;
        latestCancel = 0;
        reference = position.lastPrice();
        inheritedFinished = false;
    }

    /** Room for a tag of this many bytes, which the caller fills. */
    byte[] tagOfLength(int length) {
        if (tagBytes.length < length) {
            tagBytes = new byte[length];
        }
        tagLength = length;
        return tagBytes;
    }

    /** A negative size takes a fill back. */
    void book(long size, long price) {
        filled = Math.addExact(filled, size);
        filledValue = filled == 0 ? 0 : filledValue + (double) size * price;
    }

    /** Releases an order that the engine has held back. The venue never sees the requests that were made until now. */
    void release() {
        accepted = false;
        refusedRequests.set(1, requests + 1);
    }

    /** Notes that a request was refused. False if that was known, or there is no such request. */
    boolean refuse(int request) {
        if (request < 1 || request > requests || refusedRequests.get(request)) {
            return false;
        }
        refusedRequests.set(request);
        return true;
    }

    void split(SplitDecoder split) {
        final Terms terms = position.terms();
        final long filledBefore = filled;
        quantity = terms.splitOrderQuantity(quantity, filledBefore, split);
        filled = terms.splitQuantity(filledBefore, split);
        limit = terms.splitPrice(limit, split);
        stop = terms.splitPrice(stop, split);
        trail = terms.splitPrice(trail, split);
        reference = terms.splitPrice(reference, split);
        if (pendingReplace != 0) {
            requestedQuantity = terms.splitOrderQuantity(requestedQuantity, filledBefore, split);
            requestedLimit = terms.splitPrice(requestedLimit, split);
            requestedStop = terms.splitPrice(requestedStop, split);
        }
    }

    private long largestQuantity() {
        return Math.max(quantity, requestedQuantity());
    }
}

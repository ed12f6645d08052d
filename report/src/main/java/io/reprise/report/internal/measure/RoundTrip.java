package io.reprise.report.internal.measure;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.report.Direction;
import java.util.ArrayList;
import java.util.List;

/**
 * A trade, from flat to flat. Each instrument has one, which is reused. Amounts are scaled; money is in the account's
 * currency once the trade has closed, and quantities and prices are in the shares that there were then.
 */
public final class RoundTrip {
    /** Of a trade with more orders, the first ones and the last are kept. */
    private static final int MAX_ORDERS = 8;

    private final Position position;
    private final long[] orders = new long[MAX_ORDERS];
    private int orderCount;
    private boolean moreOrders;
    private Direction direction = Direction.LONG;
    private long entryTime;
    private long exitTime;
    private long quantity;
    private double entered;
    private double enteredValue;
    private double exited;
    private double exitedValue;

    long fees;
    long profit;
    long worst;
    long best;

    RoundTrip(Position position) {
        this.position = position;
    }

    public Position position() {
        return position;
    }

    public Direction direction() {
        return direction;
    }

    public long entryTime() {
        return entryTime;
    }

    public long exitTime() {
        return exitTime;
    }

    /** The largest position that it reached. */
    public long quantity() {
        return quantity;
    }

    /** The average over its fills, as is the exit price. */
    public long entryPrice() {
        return Math.round(enteredValue / entered);
    }

    public long exitPrice() {
        return exited == 0 ? Decimals.NONE : Math.round(exitedValue / exited);
    }

    public long fees() {
        return fees;
    }

    /** After fees, and with dividends. */
    public long profit() {
        return profit;
    }

    public long worstExcursion() {
        return worst;
    }

    public long bestExcursion() {
        return best;
    }

    /** The ids of its orders, as they first filled. An adopted position begins with 0. */
    public List<Long> orders() {
        final List<Long> ids = new ArrayList<>(orderCount);
        for (int i = 0; i < orderCount; i++) {
            ids.add(orders[i]);
        }
        return ids;
    }

    /** Whether {@link #orders()} leaves some out. */
    public boolean hasMoreOrders() {
        return moreOrders;
    }

    void open(long time, long held) {
        direction = held > 0 ? Direction.LONG : Direction.SHORT;
        entryTime = time;
        orderCount = 0;
        moreOrders = false;
        quantity = 0;
        entered = 0;
        enteredValue = 0;
        exited = 0;
        exitedValue = 0;
        fees = 0;
        worst = 0;
        best = 0;
    }

    void enter(long order, long size, long price) {
        note(order);
        entered += size;
        enteredValue += (double) size * price;
        quantity = Math.max(quantity, Math.abs(position.quantity()));
    }

    void exit(long order, long size, long price) {
        note(order);
        exited += size;
        exitedValue += (double) size * price;
    }

    void close(long time) {
        exitTime = time;
    }

    void split(SplitDecoder split) {
        final double ratio = (double) split.newShares() / split.oldShares();
        quantity = Terms.splitQuantity(quantity, split);
        entered *= ratio;
        exited *= ratio;
    }

    private void note(long order) {
        for (int i = 0; i < orderCount; i++) {
            if (orders[i] == order) {
                return;
            }
        }
        moreOrders = orderCount == MAX_ORDERS;
        orders[moreOrders ? MAX_ORDERS - 1 : orderCount++] = order;
    }
}

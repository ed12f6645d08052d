package io.reprise.report.internal.measure;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.ZoneClock;
import io.reprise.report.Direction;
import java.util.Arrays;
import java.util.List;

/** Accumulates a trade from flat to flat. Each instrument has one, which is reused so that a trade allocates nothing. */
public final class RoundTrip {
    /** Of a trade with more orders, the first ones and the last are kept. */
    private static final int MAX_ORDERS = 8;

    private final Position position;

    /** A trade on daily bars lasts whole days by their clock, even over a change of the clocks. */
    private final ZoneClock clock;

    private final long[] orders = new long[MAX_ORDERS];
    private int orderCount;
    private boolean moreOrders;
    private boolean splitLast;

    private long quantity;
    private double entered;
    private double enteredValue;
    private double exited;
    private double exitedValue;

    Direction direction = Direction.LONG;
    long entryTime;
    long exitTime;
    long fees;
    long profit;
    long worst;
    long best;

    RoundTrip(Position position) {
        this.position = position;
        clock = position.terms().info().isDaily()
                ? position.terms().recordDays().clock()
                : PointDates.UTC;
    }

    public ClosedTrade snapshot() {
        return new ClosedTrade(
                position,
                direction,
                entryTime,
                exitTime,
                quantity,
                Math.round(enteredValue / entered),
                exited == 0 ? Decimals.NONE : Math.round(exitedValue / exited),
                fees,
                profit,
                worst,
                best,
                orderCount == 0
                        ? List.of(0L)
                        : Arrays.stream(orders, 0, orderCount).boxed().toList(),
                moreOrders);
    }

    /** Whether a reverse split closed it, and not a fill. */
    public boolean isClosedBySplit() {
        return splitLast;
    }

    void copyTo(TradeResult result) {
        result.symbol = position.terms().symbol();
        result.direction = direction;
        result.nanos = (double) clock.toLocal(exitTime) - (double) clock.toLocal(entryTime);
        result.profit = profit;
        result.worst = worst;
        result.best = best;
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
        addOrder(order);
        enter(size, price);
    }

    /** An entry with no order: the dust that the trade before left. */
    void enter(long size, long price) {
        entered += size;
        enteredValue += (double) size * price;
        quantity = Math.max(quantity, Math.abs(position.quantity()));
    }

    void exit(long order, long size, long price) {
        addOrder(order);
        exit(size, price);
    }

    /** An exit with no order: the fraction of a share that a split pays in cash. */
    void exit(long size, long price) {
        exited += size;
        exitedValue += (double) size * price;
    }

    void split(SplitDecoder split) {
        final double ratio = (double) split.newShares() / split.oldShares();
        quantity = Terms.exactSplitQuantity(quantity, split);
        splitLast = true;
        entered *= ratio;
        exited *= ratio;
    }

    private void addOrder(long order) {
        splitLast = false;
        for (int i = 0; i < orderCount; i++) {
            if (orders[i] == order) {
                return;
            }
        }
        moreOrders = orderCount == MAX_ORDERS;
        orders[moreOrders ? MAX_ORDERS - 1 : orderCount++] = order;
    }
}

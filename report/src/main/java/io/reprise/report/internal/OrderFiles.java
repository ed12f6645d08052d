package io.reprise.report.internal;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.internal.measure.CorrectedFill;
import io.reprise.report.internal.rows.EarlierRows;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.internal.rows.RowSink;
import io.reprise.report.internal.rows.RowSplitter;
import io.reprise.report.spi.CsvWriter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import org.agrona.collections.Int2ObjectHashMap;

/** Writes {@code fills.csv} and {@code orders.csv}. */
final class OrderFiles implements AnalysisListener {
    private static final Map<Side, byte[]> SIDES = CsvWriter.encode(Side.class);
    private static final Map<OrderType, byte[]> TYPES = CsvWriter.encode(OrderType.class);
    private static final Map<TimeInForce, byte[]> TIMES_IN_FORCE = CsvWriter.encode(TimeInForce.class);
    private static final Map<OrderStatus, byte[]> STATUSES = CsvWriter.encode(OrderStatus.class);
    private static final Map<RejectReason, byte[]> REASONS = CsvWriter.encode(RejectReason.class);

    private final transient ExecutionDecoder execution = new ExecutionDecoder();
    private final transient Int2ObjectHashMap<byte[]> symbolByStream = new Int2ObjectHashMap<>();
    private final Precision precision;
    private final Account account;
    private final transient CsvWriter fills;
    private final transient CsvWriter orders;

    OrderFiles(RowSink rows, Precision precision, Account account) {
        this.precision = precision;
        this.account = account;
        fills = rows.open(RowFile.FILLS, "seq,time,order,symbol,side,quantity,price,fee,tag");
        orders = rows.open(
                RowFile.ORDERS,
                "order,time,symbol,side,type,tif,quantity,limit,stop,filled,averagePrice,tag,status,reason,detail");
    }

    /** The time is the venue's, so that the file can be checked against the venue's statement. */
    @Override
    public void onFill(Event event, OrderState order, long quantity, long price, long fee) {
        begin(event.sequence(), event.as(execution).sourceTime(), order.id(), order.position(), order.side());
        end(quantity, price, fee, order.tag());
    }

    @Override
    public void onOrder(OrderState order) {
        orders.whole(order.id())
                .time(order.time())
                .cell(symbol(order.position()))
                .name(SIDES, order.side())
                .name(TYPES, order.type())
                .name(TIMES_IN_FORCE, order.timeInForce())
                .decimal(order.quantity(), precision.quantity())
                .decimal(order.limit(), precision.price())
                .decimal(order.stop(), precision.price())
                .decimal(order.filled(), precision.quantity())
                .decimal(order.filled() == 0 ? Decimals.NONE : Math.round(order.averagePrice()), precision.price())
                .text(order.tag())
                .name(STATUSES, order.isActive() ? OrderStatus.WORKING : order.status());
        if (order.reason() == RejectReason.NONE) {
            orders.empty();
        } else {
            orders.name(REASONS, order.reason());
        }
        orders.text(order.reasonText()).end();
    }

    /**
     * Writes the earlier part of {@code fills.csv} again, with these fills on their final terms.
     *
     * @param late by the numbers of their records
     */
    void restate(EarlierRows earlier, NavigableMap<Long, CorrectedFill> late) throws IOException {
        final Deque<CorrectedFill> left = new ArrayDeque<>(late.values());
        earlier.copy(
                RowFile.FILLS, new RowSplitter(heading -> fills.cell(heading).end(), row -> {
                    final long sequence = sequenceOf(row);
                    while (!left.isEmpty() && left.getFirst().sequence() <= sequence) {
                        write(left.removeFirst());
                    }
                    if (!late.containsKey(sequence)) {
                        fills.cell(row).end();
                    }
                }));
        left.forEach(this::write);
    }

    private static long sequenceOf(byte[] row) {
        long sequence = 0;
        for (int at = 0; at < row.length && row[at] != ','; at++) {
            sequence = 10 * sequence + row[at] - '0';
        }
        return sequence;
    }

    private void write(CorrectedFill fill) {
        final BookedFill terms = fill.terms();
        if (terms.quantity() != 0) {
            begin(fill.sequence(), fill.venueTime(), fill.order(), account.position(fill.stream()), fill.side());
            end(terms.quantity(), terms.price(), terms.fee(), fill.tag());
        }
    }

    private void begin(long sequence, long venueTime, long order, Position position, Side side) {
        fills.whole(sequence)
                .time(venueTime)
                .whole(order)
                .cell(symbol(position))
                .name(SIDES, side);
    }

    private void end(long quantity, long price, long fee, String tag) {
        fills.decimal(quantity, precision.quantity())
                .decimal(price, precision.price())
                .decimal(fee, precision.money())
                .text(tag)
                .end();
    }

    private byte[] symbol(Position position) {
        byte[] cell = symbolByStream.get(position.stream());
        if (cell == null) {
            cell = CsvWriter.encode(position.terms().symbol());
            symbolByStream.put(position.stream(), cell);
        }
        return cell;
    }
}

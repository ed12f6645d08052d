package io.reprise.report.internal;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.StagingFolder;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;

/** Writes {@code fills.csv} and {@code orders.csv}. */
public final class OrderFiles implements AnalysisListener {
    private static final Map<Side, byte[]> SIDES = CsvWriter.encode(Side.class);
    private static final Map<OrderType, byte[]> TYPES = CsvWriter.encode(OrderType.class);
    private static final Map<TimeInForce, byte[]> TIMES_IN_FORCE = CsvWriter.encode(TimeInForce.class);
    private static final Map<OrderStatus, byte[]> STATUSES = CsvWriter.encode(OrderStatus.class);
    private static final Map<RejectReason, byte[]> REASONS = CsvWriter.encode(RejectReason.class);

    private final ExecutionDecoder execution = new ExecutionDecoder();
    private final Int2ObjectHashMap<byte[]> symbolByStream = new Int2ObjectHashMap<>();
    private final Precision precision;
    private final CsvWriter fills;
    private final CsvWriter orders;

    public OrderFiles(StagingFolder staging, Precision precision) {
        this.precision = precision;
        fills = new CsvWriter(staging.create("fills.csv"), "seq,time,order,symbol,side,quantity,price,fee,tag");
        orders = new CsvWriter(
                staging.create("orders.csv"),
                "order,time,symbol,side,type,tif,quantity,limit,stop,filled,averagePrice,tag,status,reason,detail");
    }

    /** The time is the venue's, so that the file can be checked against the venue's statement. */
    @Override
    public void onFill(Event event, OrderState order, long quantity, long price, long fee) {
        fills.whole(event.sequence())
                .time(event.as(execution).sourceTime())
                .whole(order.id())
                .cell(symbol(order.position()))
                .name(SIDES, order.side())
                .decimal(quantity, precision.quantity())
                .decimal(price, precision.price())
                .decimal(fee, precision.money())
                .text(order.tag())
                .end();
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

    public void finish() {
        fills.flush();
        orders.flush();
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

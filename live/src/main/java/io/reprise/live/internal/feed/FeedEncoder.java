package io.reprise.live.internal.feed;

import io.reprise.api.Side;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.CheckpointEncoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.DeliveredEncoder;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.FilledTotalEncoder;
import io.reprise.codecs.OrderAcceptedEncoder;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OrderReplacedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.codecs.RowEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** Encodes the feed's frequent calls without allocating. Its lock keeps the records of one call together. */
public final class FeedEncoder {
    private static final int MAX_LEVELS = 10_000;
    private static final int DIGITS = 15;
    private static final int MAX_DECIMALS = 18;
    private static final MathContext WHAT_A_LONG_HOLDS = new MathContext(18);
    private static final long FNV_BASIS = 0xCBF2_9CE4_8422_2325L;
    private static final long FNV_PRIME = 0x100_0000_01B3L;

    private final EventWriter writer = new EventWriter();
    private final BarEncoder bar = new BarEncoder();
    private final QuoteEncoder quote = new QuoteEncoder();
    private final TradeEncoder trade = new TradeEncoder();
    private final DepthEncoder depth = new DepthEncoder();
    private final RowEncoder row = new RowEncoder();
    private final OrderAcceptedEncoder accepted = new OrderAcceptedEncoder();
    private final ExecutionEncoder execution = new ExecutionEncoder();
    private final OrderClosedEncoder closed = new OrderClosedEncoder();
    private final OrderReplacedEncoder replaced = new OrderReplacedEncoder();
    private final CheckpointEncoder checkpoint = new CheckpointEncoder();
    private final FilledTotalEncoder total = new FilledTotalEncoder();
    private final DeliveredEncoder delivered = new DeliveredEncoder();
    private final Consumer<Event> sink;

    FeedEncoder(Consumer<Event> sink) {
        this.sink = sink;
    }

    synchronized void add(Event event) {
        sink.accept(event);
    }

    synchronized void add(List<Event> events) {
        events.forEach(sink);
    }

    synchronized void deliver(Event event, long position) {
        writer.begin(delivered, event.length()).position(position);
        finish(delivered.putRecord(event.buffer(), event.offset(), event.length()), Times.EARLIEST);
    }

    synchronized void checkpoint(int key, long value) {
        finish(writer.begin(checkpoint).key(key).value(value), Times.EARLIEST);
    }

    synchronized void bar(
            int stream, long start, long end, double open, double high, double low, double close, double volume) {
        require(start <= end, "a bar cannot end before it starts");
        require(
                low <= Math.min(open, close) && high >= Math.max(open, close),
                "a bar needs an open and a close between its low and its high");
        writer.begin(bar).stream(stream).start(start).end(end);
        put(bar.open(), open);
        put(bar.high(), high);
        put(bar.low(), low);
        put(bar.close(), close);
        put(bar.volume(), volume);
        finish(bar, end);
    }

    synchronized void quote(int stream, long time, double bid, double ask, double bidSize, double askSize) {
        writer.begin(quote).stream(stream).sourceTime(time);
        put(quote.bid(), bid);
        put(quote.ask(), ask);
        put(quote.bidSize(), bidSize);
        put(quote.askSize(), askSize);
        finish(quote, time);
    }

    synchronized void trade(int stream, long time, double price, double size, @Nullable Side aggressor) {
        require(!Double.isNaN(price), "a trade needs a price");
        writer.begin(trade).stream(stream).sourceTime(time);
        put(trade.price(), price);
        put(trade.size(), size);
        finish(trade.aggressor(aggressor == null ? SideCode.UNKNOWN : EnumCodes.SIDE.encode(aggressor)), time);
    }

    synchronized void depth(
            int stream, long time, boolean snapshot, int levels, Side[] sides, double[] prices, double[] sizes) {
        require(levels >= 0 && levels <= MAX_LEVELS, "a change of depth may have up to 10,000 levels");
        writer.begin(depth, levels * DepthEncoder.LevelsEncoder.sbeBlockLength()).stream(stream)
                .sourceTime(time);
        final DepthEncoder.LevelsEncoder level =
                depth.snapshot(EnumCodes.of(snapshot)).levelsCount(levels);
        for (int i = 0; i < levels; i++) {
            require(!Double.isNaN(prices[i]) && sizes[i] >= 0, "a level needs a price, and a size of zero or more");
            level.next().side(EnumCodes.SIDE.encode(sides[i]));
            put(level.price(), prices[i]);
            put(level.size(), sizes[i]);
        }
        finish(depth, time);
    }

    synchronized void row(int stream, long time, double[] values) {
        writer.begin(row, values.length * RowEncoder.CellsEncoder.sbeBlockLength()).stream(stream)
                .sourceTime(time);
        final RowEncoder.CellsEncoder cell = row.cellsCount(values.length);
        for (double value : values) {
            put(cell.next().value(), value);
        }
        finish(row, time);
    }

    synchronized void accepted(long order) {
        finish(writer.begin(accepted).order(order), Times.EARLIEST);
    }

    /** The engine fills in the stream and the side, which it knows from the order. */
    synchronized void filled(long order, CharSequence id, long time, double quantity, double price, double fee) {
        require(!id.isEmpty(), "a fill needs a name, or a repeat of it could not be told from another fill");
        require(quantity > 0 && !Double.isNaN(price), "a fill needs a positive quantity and a price");
        writer.begin(execution).order(order).execution(hash(id)).sourceTime(time);
        put(execution.quantity(), quantity);
        put(execution.price(), price);
        put(execution.fee(), fee);
        finish(execution, Times.EARLIEST);
    }

    synchronized void corrected(
            long order, CharSequence id, CharSequence corrects, long time, double quantity, double price, double fee) {
        require(!id.isEmpty() && !corrects.isEmpty(), "a correction needs a name, and that of what it corrects");
        require(quantity == 0 || (quantity > 0 && !Double.isNaN(price)), "a correction needs a quantity and a price");
        final ExecutionCorrectedEncoder out = writer.begin(new ExecutionCorrectedEncoder());
        out.order(order).execution(hash(id)).corrects(hash(corrects)).sourceTime(time);
        put(out.quantity(), quantity);
        put(out.price(), price);
        put(out.fee(), fee);
        finish(out, Times.EARLIEST);
    }

    synchronized void filledTotal(long order, BigDecimal quantity, @Nullable BigDecimal averagePrice) {
        require(quantity.signum() >= 0, "an order cannot have filled less than nothing");
        writer.begin(total).order(order);
        Decimals.put(total.quantity(), quantity.round(WHAT_A_LONG_HOLDS));
        Decimals.put(total.averagePrice(), averagePrice == null ? null : averagePrice.round(WHAT_A_LONG_HOLDS));
        finish(total, Times.EARLIEST);
    }

    synchronized void closed(long order, OutcomeCode outcome) {
        finish(writer.begin(closed).order(order).outcome(outcome).text(""), Times.EARLIEST);
    }

    synchronized void replaced(long order, int request, int revision, double quantity, double limit, double stop) {
        require(quantity > 0 && revision > 0, "a replacement needs a positive quantity and revision");
        writer.begin(replaced).order(order).request(request).revision(revision);
        put(replaced.quantity(), quantity);
        put(replaced.limitPrice(), limit);
        put(replaced.stopPrice(), stop);
        finish(replaced, Times.EARLIEST);
    }

    static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException(problem);
        }
    }

    /** The number that the journal has for the name of a fill. */
    public static long hash(CharSequence id) {
        long hash = FNV_BASIS;
        for (int i = 0; i < id.length(); i++) {
            hash = (hash ^ id.charAt(i)) * FNV_PRIME;
        }
        return hash;
    }

    private void finish(MessageEncoderFlyweight message, long time) {
        sink.accept(writer.finish(message, time));
    }

    /** Writes the nearest decimal of up to 15 digits, with no trailing zeros after the point. */
    private static void put(DecimalEncoder out, double value) {
        if (Double.isNaN(value)) {
            Decimals.put(out, Decimals.NONE, 0);
            return;
        }
        final double size = Math.abs(value);
        require(size < 9e18, "a number is too large");
        int decimals = 0;
        while (decimals < MAX_DECIMALS
                && size * Exact.pow10(decimals) < Exact.pow10(DIGITS - 1)
                && Math.rint(size * Exact.pow10(decimals)) / Exact.pow10(decimals) != size) {
            decimals++;
        }
        long mantissa = (long) Math.rint(value * Exact.pow10(decimals));
        for (; decimals > 0 && mantissa % 10 == 0; decimals--) {
            mantissa /= 10;
        }
        Decimals.put(out, mantissa, -decimals);
    }
}

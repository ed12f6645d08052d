package io.reprise.data;

import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.codecs.RowEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.CorporateActions;
import io.reprise.data.internal.InstantOrder;
import io.reprise.data.internal.SymbolNames;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.InMemorySource;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.agrona.sbe.MessageEncoderFlyweight;

/**
 * Makes one symbol's data in code, as for a test. Add records oldest first. A time is ISO-8601, in UTC unless it has an
 * offset, and a date alone means 23:59:59 on that day. A NaN stands for a size, a volume or a cell that is not known.
 *
 * @param <B> the builder's own type
 */
public abstract sealed class DataBuilder<B extends DataBuilder<B>> {
    final EventWriter writer = new EventWriter();
    final List<Event> records = new ArrayList<>();
    private final List<Event> actions = new ArrayList<>();
    private final StreamInfo stream;

    private DataBuilder(String symbol, Content content, long interval, List<String> columns) {
        SymbolNames.checked(symbol);
        stream = new StreamInfo(
                symbol, content != Content.ROWS, Set.of(content), interval, ZoneOffset.UTC, columns, "code");
    }

    /** From the start of {@code exDate}, each {@code oldShares} are {@code newShares}. */
    public final B split(String exDate, long newShares, long oldShares) {
        require(newShares > 0 && oldShares > 0, exDate, "a split's shares must be positive");
        actions.add(CorporateActions.split(Times.parseFrom(exDate), newShares, oldShares));
        return self();
    }

    /** Pays {@code amount} for each unit held at the start of {@code exDate}. */
    public final B dividend(String exDate, double amount) {
        require(amount > 0 && Double.isFinite(amount), exDate, "a dividend must be positive");
        actions.add(CorporateActions.dividend(Times.parseFrom(exDate), BigDecimal.valueOf(amount)));
        return self();
    }

    /** What has been added so far. */
    public final MarketData build() {
        final List<Event> all = new ArrayList<>(records);
        all.addAll(actions);
        all.sort(Comparator.<Event>comparingLong(Event::time).thenComparingInt(InstantOrder::rank));
        final Iterator<Event> next = all.iterator();
        return Dataset.of(new InMemorySource(List.of(stream), () -> next.hasNext() ? next.next() : null));
    }

    @SuppressWarnings("unchecked") // The class is sealed, and each subclass gives itself as B.
    private B self() {
        return (B) this;
    }

    final long lastTime() {
        return records.isEmpty()
                ? Times.EARLIEST
                : records.get(records.size() - 1).time();
    }

    final B append(MessageEncoderFlyweight encoder, long time) {
        require(time >= lastTime(), Times.format(time), "records must be added oldest first");
        records.add(writer.finish(encoder, time).copy());
        return self();
    }

    final void require(boolean condition, String time, String rule) {
        if (!condition) {
            throw new BadInputException(stream.symbol() + " at " + time + ": " + rule);
        }
    }

    final void put(DecimalEncoder out, double value, String time) {
        require(!(Math.abs(value) >= 1e100), time, value + " is too large");
        Decimals.put(out, Double.isNaN(value) ? null : BigDecimal.valueOf(value).setScale(30, RoundingMode.HALF_EVEN));
    }

    /** Bars of one length. */
    public static final class Bars extends DataBuilder<Bars> {
        private final long interval;

        Bars(String symbol, Duration interval) {
            super(symbol, Content.BARS, interval.toNanos(), List.of());
            this.interval = interval.toNanos();
            if (this.interval <= 0) {
                throw new BadInputException(symbol + ": a bar's interval must be positive");
            }
        }

        /** Adds a bar by its end; a daily or longer one by its last date. */
        public Bars add(String end, double open, double high, double low, double close, double volume) {
            final long time = Times.parse(end);
            require(time > lastTime(), end, "each bar must end after the one before");
            final boolean inRange = low <= Math.min(open, close) && high >= Math.max(open, close);
            require(inRange, end, "the open and the close must lie between the low and the high");
            final boolean endsDay = interval >= Times.DAY && Math.floorMod(time + Times.SECOND, 60 * Times.SECOND) == 0;
            final long start = time - interval + (endsDay ? Times.SECOND : 0);
            final BarEncoder bar = writer.begin(new BarEncoder()).end(time).start(Math.max(start, lastTime()));
            put(bar.open(), open, end);
            put(bar.high(), high, end);
            put(bar.low(), low, end);
            put(bar.close(), close, end);
            put(bar.volume(), volume, end);
            return append(bar, time);
        }
    }

    /** Best bids and asks. */
    public static final class Quotes extends DataBuilder<Quotes> {
        Quotes(String symbol) {
            super(symbol, Content.QUOTES, 0, List.of());
        }

        /** Adds a quote. A NaN for a price leaves that side empty. */
        public Quotes add(String time, double bid, double ask, double bidSize, double askSize) {
            final long nanos = Times.parse(time);
            final QuoteEncoder quote = writer.begin(new QuoteEncoder()).sourceTime(nanos);
            require(!(bidSize < 0 || askSize < 0), time, "a size cannot be negative");
            put(quote.bid(), bid, time);
            put(quote.ask(), ask, time);
            put(quote.bidSize(), bidSize, time);
            put(quote.askSize(), askSize, time);
            return append(quote, nanos);
        }
    }

    /** Trades. */
    public static final class Trades extends DataBuilder<Trades> {
        Trades(String symbol) {
            super(symbol, Content.TRADES, 0, List.of());
        }

        /** Adds a trade. */
        public Trades add(String time, double price, double size) {
            final long nanos = Times.parse(time);
            final boolean valid = !Double.isNaN(price) && !(size < 0);
            require(valid, time, "a trade needs a price, and a size that is not negative");
            final TradeEncoder trade = writer.begin(new TradeEncoder()).sourceTime(nanos);
            put(trade.price(), price, time);
            put(trade.size(), size, time);
            return append(trade, nanos);
        }
    }

    /** Changes to an order book. Those that share a time arrive together, as one change. */
    public static final class Depth extends DataBuilder<Depth> {
        private final List<Level> levels = new ArrayList<>();

        private record Level(SideCode side, double price, double size) {}

        Depth(String symbol) {
            super(symbol, Content.DEPTH, 0, List.of());
        }

        /** Sets the size that is bid at a price; 0 removes the level. */
        public Depth bid(String time, double price, double size) {
            return add(time, new Level(SideCode.BUY, price, size));
        }

        /** Sets the size that is offered at a price; 0 removes the level. */
        public Depth ask(String time, double price, double size) {
            return add(time, new Level(SideCode.SELL, price, size));
        }

        private Depth add(String time, Level added) {
            final long nanos = Times.parse(time);
            final boolean valid = !Double.isNaN(added.price) && added.size >= 0;
            require(valid, time, "a level needs a price, and a size of 0 or more");
            if (nanos == lastTime()) {
                records.remove(records.size() - 1);
            } else {
                levels.clear();
            }
            levels.add(added);
            final DepthEncoder depth =
                    writer.begin(new DepthEncoder(), levels.size() * DepthEncoder.LevelsEncoder.sbeBlockLength());
            final DepthEncoder.LevelsEncoder out = depth.sourceTime(nanos).levelsCount(levels.size());
            for (Level level : levels) {
                put(out.next().side(level.side).price(), level.price, time);
                put(out.size(), level.size, time);
            }
            return append(depth, nanos);
        }
    }

    /** A series with named columns. */
    public static final class Rows extends DataBuilder<Rows> {
        private final int width;

        Rows(String symbol, List<String> columns) {
            super(symbol, Content.ROWS, 0, columns);
            width = columns.size();
        }

        /** Adds a row, with a value for each column. */
        public Rows add(String time, double... values) {
            final long nanos = Times.parse(time);
            require(values.length == width, time, "a row needs " + width + " values, not " + values.length);
            final RowEncoder row = writer.begin(new RowEncoder(), width * RowEncoder.CellsEncoder.sbeBlockLength());
            final RowEncoder.CellsEncoder cells = row.sourceTime(nanos).cellsCount(width);
            for (double value : values) {
                put(cells.next().value(), value, time);
            }
            return append(row, nanos);
        }
    }
}

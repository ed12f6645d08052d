package io.reprise.core.internal.series;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Series;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.TradingDays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The raw series of one instrument or stream, for each kind of record that it carries. */
public final class StreamSeries implements IntervalSource {
    private final StreamInfo info;

    private final Map<String, ColumnNode> columns = new LinkedHashMap<>();
    private final Map<String, ColumnNode> columnsIgnoringCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final @Nullable BarFeed bars;
    private final @Nullable BarFeed trades;
    private final @Nullable BarFeed quotes;
    private final @Nullable ColumnNode bid;
    private final @Nullable ColumnNode ask;
    private final SeriesClock rowClock;
    private final ColumnNode[] rowColumns;
    private @Nullable EngineClock drivenClock;

    public StreamSeries(SeriesGraph graph, int stream, StreamInfo info, TradingDays days) {
        this.info = info;
        final String symbol = info.symbol();
        // A day's record is on its date in the data's own zone, unless it is a bar that was moved to a session.
        final TradingDays dates = info.isDaily() ? new TradingDays(info.zone(), null) : days;
        final TradingDays barDays = days.hasSession() ? days : dates;
        bars = info.has(Content.BARS) ? feed(graph.newClock(stream, barDays, info.interval(), false), "") : null;
        trades = info.has(Content.TRADES) ? feed(graph.newClock(stream, days, 0, false), ".trades()") : null;
        final boolean quoted = info.has(Content.QUOTES) || info.has(Content.DEPTH);
        quotes = quoted ? feed(graph.newClock(stream, days, 0, false), ".quotes()") : null;
        bid = quotes == null ? null : new ColumnNode(quotes.clock, symbol + ".bid()");
        ask = quotes == null ? null : new ColumnNode(quotes.clock, symbol + ".ask()");
        rowClock = graph.newClock(stream, dates, info.interval(), false);
        rowColumns = info.columns().stream()
                .map(name -> new ColumnNode(rowClock, symbol + ".column(\"" + name + "\")"))
                .toArray(ColumnNode[]::new);

        nameColumns();
        columns.forEach(columnsIgnoringCase::putIfAbsent);
        graph.addStream(this);
    }

    @Override
    public String name() {
        return info.symbol();
    }

    @Override
    public void drive(@Nullable EngineClock engineClock) {
        drivenClock = engineClock;
        if (bars != null) {
            bars.drive(engineClock);
        }
    }

    /** From now on, each of its bars that ends no interval makes a mark due. */
    public void markOn(EngineClock engineClock) {
        if (bars != null) {
            bars.markOn(engineClock);
        }
    }

    /** Whether this record of the stream's will make an interval due at its own time. */
    public boolean makesIntervalDue(Event data) {
        return switch (data.type()) {
            case BarDecoder.TEMPLATE_ID, RowDecoder.TEMPLATE_ID -> drivenClock != null;
            case QuoteDecoder.TEMPLATE_ID, TradeDecoder.TEMPLATE_ID, DepthDecoder.TEMPLATE_ID -> ticksEndIntervals();
            default -> false;
        };
    }

    public boolean hasBegun() {
        return hasRecords(bars) || hasRecords(trades) || hasRecords(quotes);
    }

    public BarFeed bars() {
        return require(bars, "bars");
    }

    public void onTrade(long time, double price, double size) {
        require(trades, "trades").push(time, time, price, price, price, price, BarFeed.orZero(size));
        countTick(time);
    }

    /** The top of the book after a quote or a depth update. An empty side is NaN. */
    public void onTop(long time, double bestBid, double bestAsk, double mid) {
        if (!Double.isNaN(mid)) {
            require(quotes, "quotes").push(time, time, mid, mid, mid, mid, 0);
            require(bid, "quotes").emitOrRepeat(bestBid);
            require(ask, "quotes").emitOrRepeat(bestAsk);
        }
        countTick(time);
    }

    public void onRow(RowDecoder row) {
        final long time = row.sourceTime();
        rowClock.advance(time - 1, time);
        final RowDecoder.CellsDecoder values = row.cells();
        for (ColumnNode cell : rowColumns) {
            cell.emitOrRepeat(values.hasNext() ? Decimals.toDouble(values.next().value()) : Double.NaN);
        }
        if (drivenClock != null) {
            drivenClock.intervalDue(time);
        }
    }

    /** Its bars; else its trades; else its quotes. */
    public BarFeed primary() {
        return require(bars != null ? bars : trades != null ? trades : quotes, "prices");
    }

    public BarFeed trades() {
        return require(trades, "trades");
    }

    public BarFeed quotes() {
        return require(quotes, "quotes");
    }

    public Series bid() {
        return require(bid, "quotes").series();
    }

    public Series ask() {
        return require(ask, "quotes").series();
    }

    public Series value() {
        return rowColumns.length > 0 ? rowColumns[0].series() : primary().close.series();
    }

    public List<String> columns() {
        return List.copyOf(columns.keySet());
    }

    public Series column(String name) {
        final ColumnNode exact = columns.get(name);
        final ColumnNode found = exact != null ? exact : columnsIgnoringCase.get(name);
        if (found == null) {
            throw missingData("column \"" + name + "\" among " + columns.keySet());
        }
        if (bars != null && found != bars.close) {
            bars.withAllColumns();
        }
        return found.series();
    }

    private void countTick(long time) {
        if (ticksEndIntervals()) {
            requireNonNull(drivenClock).intervalDue(time);
        }
    }

    private boolean ticksEndIntervals() {
        return drivenClock != null && bars == null;
    }

    private static boolean hasRecords(@Nullable BarFeed feed) {
        return feed != null && feed.close.count() > 0;
    }

    private BarFeed feed(SeriesClock clock, String suffix) {
        return new BarFeed(clock, info.symbol() + suffix, false);
    }

    private void nameColumns() {
        for (int i = 0; i < rowColumns.length; i++) {
            columns.put(info.columns().get(i), rowColumns[i]);
        }
        if (bars != null) {
            columns.putIfAbsent("open", bars.open);
            columns.putIfAbsent("high", bars.high);
            columns.putIfAbsent("low", bars.low);
            columns.putIfAbsent("close", bars.close);
            columns.putIfAbsent("volume", bars.volume);
        }
        if (trades != null) {
            columns.putIfAbsent("price", trades.close);
            columns.putIfAbsent("size", trades.volume);
        }
        if (bid != null && ask != null) {
            columns.putIfAbsent("bid", bid);
            columns.putIfAbsent("ask", ask);
        }
    }

    private <T> T require(@Nullable T part, String what) {
        if (part == null) {
            throw missingData(what);
        }
        return part;
    }

    private BadInputException missingData(String what) {
        return new BadInputException(
                "the data for " + info.symbol() + " has no " + what + ", which the strategy needs");
    }
}

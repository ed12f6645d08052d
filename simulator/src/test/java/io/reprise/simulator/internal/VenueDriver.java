package io.reprise.simulator.internal;

import io.reprise.api.Json;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.CancelOrderEncoder;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.codecs.ReduceOnlyEncoder;
import io.reprise.codecs.ReplaceOrderEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Drives a venue as a runner does, with scaled numbers and without allocating. */
final class VenueDriver {
    static final long NONE = Decimals.NONE;
    static final Scale UNITS = Config.defaults().precision().price();

    private static final byte[] NO_TAG = {};

    final SimulatedVenue venue;

    private final EventWriter writer = new EventWriter();
    private final BarEncoder bar = new BarEncoder();
    private final QuoteEncoder quote = new QuoteEncoder();
    private final TradeEncoder trade = new TradeEncoder();
    private final DepthEncoder depth = new DepthEncoder();
    private final NewOrderEncoder order = new NewOrderEncoder();
    private final CancelOrderEncoder cancel = new CancelOrderEncoder();
    private final ReplaceOrderEncoder replace = new ReplaceOrderEncoder();
    private final ReduceOnlyEncoder reduceOnly = new ReduceOnlyEncoder();
    private final Consumer<Event> listener;
    private Consumer<Event> decisions = decision -> {};
    private Consumer<Event> splits = split -> {};

    private long now;
    private long orders;
    private int stream;

    VenueDriver(SimulatedVenue venue, Consumer<Event> listener) {
        this.venue = venue;
        this.listener = listener;
    }

    static SimulatedVenue venue(String config) {
        return new SimulatedVenue(Config.parse(Json.parse(config)), CostModels.CONFIGURED);
    }

    static long units(String number) {
        return UNITS.of(new BigDecimal(number));
    }

    static StreamInfo stream(String symbol, long interval, StreamInfo.Content... contents) {
        return new StreamInfo(symbol, true, Set.of(contents), interval, ZoneOffset.UTC, List.of(), "test");
    }

    long now() {
        return now;
    }

    long lastOrder() {
        return orders;
    }

    void copyDecisionsTo(Consumer<Event> listener) {
        decisions = listener;
    }

    /** The listener gets each split when an engine would: after the reports in the old shares, and before the rest. */
    void copySplitsTo(Consumer<Event> listener) {
        splits = listener;
    }

    void select(int stream) {
        this.stream = stream;
    }

    /** Does what falls due before a time, and stops there. */
    void advance(long time) {
        while (venue.nextDue() < time) {
            now = venue.nextDue();
            poll();
        }
        now = time;
    }

    void poll() {
        for (Event report = venue.poll(now); report != null; report = venue.poll(now)) {
            listener.accept(report);
        }
    }

    /** A bar that ends now. Its volume is a whole number, not a scaled one. */
    void bar(long start, long open, long high, long low, long close, long volume) {
        writer.begin(bar).stream(stream).start(start).end(now);
        UNITS.put(bar.open(), open);
        UNITS.put(bar.high(), high);
        UNITS.put(bar.low(), low);
        UNITS.put(bar.close(), close);
        Decimals.put(bar.volume(), volume, 0);
        show(bar);
    }

    void quote(long bid, long ask, long bidSize, long askSize) {
        writer.begin(quote).stream(stream).sourceTime(now);
        UNITS.put(quote.bid(), bid);
        UNITS.put(quote.ask(), ask);
        UNITS.put(quote.bidSize(), bidSize);
        UNITS.put(quote.askSize(), askSize);
        show(quote);
    }

    void trade(long price, long size, SideCode aggressor) {
        writer.begin(trade).stream(stream).sourceTime(now).aggressor(aggressor);
        UNITS.put(trade.price(), price);
        UNITS.put(trade.size(), size);
        show(trade);
    }

    void level(SideCode side, long price, long size) {
        writer.begin(depth).stream(stream).sourceTime(now);
        final DepthEncoder.LevelsEncoder level = depth.levelsCount(1).next().side(side);
        UNITS.put(level.price(), price);
        UNITS.put(level.size(), size);
        show(depth);
    }

    void split(long newShares, long oldShares) {
        final Event split = writer.finish(
                        writer.begin(new SplitEncoder()).stream(stream)
                                .sourceTime(now)
                                .newShares(newShares)
                                .oldShares(oldShares),
                        now)
                .copy();
        venue.beforeSplit(split);
        poll();
        venue.onMarketData(split);
        splits.accept(split);
        poll();
    }

    /** Makes the next order reduce-only. */
    void reduceOnly() {
        decide(writer.begin(reduceOnly).order(orders + 1));
    }

    /** Begins an order of the type that its prices imply, for the caller to amend and then {@link #send}. */
    NewOrderEncoder order(int sign, long quantity, long limit, long stop, long trail) {
        writer.begin(order).order(++orders).stream(stream).side(sign > 0 ? SideCode.BUY : SideCode.SELL);
        UNITS.put(order.quantity(), quantity);
        UNITS.put(order.limitPrice(), limit);
        UNITS.put(order.stopPrice(), stop);
        UNITS.put(order.trail(), trail);
        return order.expiry(Times.NEVER).orderType(trail == NONE ? typeOf(limit, stop) : OrderTypeCode.TRAILING_STOP);
    }

    long send() {
        decide(order.putTag(NO_TAG, 0, 0));
        return orders;
    }

    long send(int sign, long quantity, long limit, long stop, long trail) {
        order(sign, quantity, limit, stop, trail);
        return send();
    }

    /** Sends the order that has been begun as a bracket's entry, and then those of the exits that it has. */
    void sendBracket(int sign, long quantity, long stopLoss, long takeProfit) {
        order.exits((short) ((stopLoss == NONE ? 0 : 1) + (takeProfit == NONE ? 0 : 1)));
        final long entry = send();
        if (stopLoss != NONE) {
            order(-sign, quantity, NONE, stopLoss, NONE).parent(entry);
            send();
        }
        if (takeProfit != NONE) {
            order(-sign, quantity, takeProfit, NONE, NONE).parent(entry).oco(stopLoss == NONE ? 0 : entry + 1);
            send();
        }
    }

    void cancel(long id, int request) {
        decide(writer.begin(cancel).order(id).request(request));
    }

    void replace(long id, int request, long quantity, long limit, long stop) {
        writer.begin(replace).order(id).request(request);
        UNITS.put(replace.quantity(), quantity);
        UNITS.put(replace.limitPrice(), limit);
        UNITS.put(replace.stopPrice(), stop);
        decide(replace);
    }

    private void decide(MessageEncoderFlyweight message) {
        final Event decision = writer.finish(message, now);
        decisions.accept(decision);
        venue.onDecision(decision);
    }

    private void show(MessageEncoderFlyweight data) {
        venue.onMarketData(writer.finish(data, now));
        poll();
    }

    private static OrderTypeCode typeOf(long limit, long stop) {
        if (stop == NONE) {
            return limit == NONE ? OrderTypeCode.MARKET : OrderTypeCode.LIMIT;
        }
        return limit == NONE ? OrderTypeCode.STOP : OrderTypeCode.STOP_LIMIT;
    }
}

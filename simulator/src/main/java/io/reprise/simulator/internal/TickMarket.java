package io.reprise.simulator.internal;

import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.market.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/** An instrument that is matched on quotes, depth or trades. */
final class TickMarket extends VenueMarket {
    private final QuoteDecoder quote = new QuoteDecoder();
    private final DepthDecoder depth = new DepthDecoder();
    private final TradeDecoder trade = new TradeDecoder();

    /** Exits that a fill has released, and that have yet to meet the market. */
    private final Heap<VenueOrder> woken = new Heap<>();

    private final Liquidity book;
    private final Print print;
    private final boolean hasBook;
    private final boolean hasTrades;
    private final boolean fillOnTouch;
    private long lastTick = Times.DAWN;
    private long lastTradeTime = Times.DAWN;
    private long lastTrade = Decimals.NONE;

    TickMarket(
            int stream,
            Terms terms,
            Costs costs,
            Config.SimulatorSettings settings,
            VenueOrders orders,
            ReportQueue reports) {
        super(stream, terms, costs, settings.latency(), orders, reports);
        book = new Liquidity(terms);
        print = new Print(terms.precision(), costs);
        hasBook = hasBook(terms.info());
        hasTrades = terms.info().has(StreamInfo.Content.TRADES);
        fillOnTouch = settings.fillOnTouch();
    }

    static boolean suits(StreamInfo info) {
        return hasBook(info) || info.has(StreamInfo.Content.TRADES);
    }

    @Override
    boolean onData(Event event) {
        switch (event.type()) {
            case QuoteDecoder.TEMPLATE_ID -> book.apply(event.as(quote));
            case DepthDecoder.TEMPLATE_ID -> book.apply(event.as(depth));
            case TradeDecoder.TEMPLATE_ID -> {
                lastTrade =
                        terms.precision().price().ofPrecisely(event.as(trade).price());
                lastTradeTime = event.sourceTime();
            }
            default -> {
                return false;
            }
        }
        lastTick = event.sourceTime();
        if (openOrders == 0) {
            return false;
        }
        match(event.type() == TradeDecoder.TEMPLATE_ID);
        return true;
    }

    @Override
    void start(VenueOrder order) {
        order.join(woken);
        meetWoken();
    }

    @Override
    @Nullable
    Cause refusal(VenueOrder order) {
        if (order.isOnClose() && !terms.days().hasSession()) {
            return Cause.NO_SESSION;
        }
        return breaksPostOnly(order, order.limit) ? Cause.WOULD_TAKE : null;
    }

    @Override
    boolean breaksPostOnly(VenueOrder order, long limit) {
        if (!order.postOnly || order.awaitsTrigger() || order.isExit()) {
            return false;
        }
        final long offer = hasBook ? book.offers(order.sign).best() : lastTrade;
        return !order.hasLimit() || (offer != Decimals.NONE && order.sign * offer <= order.sign * limit);
    }

    @Override
    boolean defer(VenueRequest request, VenueOrder order) {
        return false;
    }

    @Override
    void splitMarket(SplitDecoder split) {
        book.clear();
        lastTrade = terms.splitPrice(lastTrade, split);
    }

    /** A market-on-close order fills whole: at the last trade if that came after it, and else at the best offer. */
    @Override
    void onAlarm(VenueOrder order) {
        if (!order.isOnClose() || reports.now() >= order.expiry) {
            super.onAlarm(order);
            return;
        }
        final long price = lastTradeTime > order.sent + latency ? lastTrade : book.shown(order.sign);
        if (price != Decimals.NONE && order.isLive()) {
            take(order, order.available(), price);
        }
        if (order.open) {
            orders.close(order, OutcomeCode.EXPIRED, Cause.NO_CLOSE);
        }
        meetWoken();
    }

    /** A trade goes first to the limits that it found resting, and a new book first to the orders that would take it. */
    private void match(boolean traded) {
        dateOrders(lastTick);
        if (traded) {
            print.read(trade);
            fillFromTrade(buys);
            fillFromTrade(sells);
        }
        waiting.moveTo(line, Long.MAX_VALUE);
        if (traded == hasTrades) {
            trigger(buys);
            trigger(sells);
        }
        while (!line.isEmpty()) {
            meet(line.removeFirst(), traded);
        }
        if (!traded) {
            fillFromBook(buys);
            fillFromBook(sells);
        }
        meetWoken();
    }

    private void trigger(RestingOrders side) {
        final long price = triggerPrice(side.sign);
        if (price != Decimals.NONE) {
            side.moveStops(side.sign * price, line);
            side.trailing.follow(side.sign * price);
        }
    }

    private void meetWoken() {
        while (!woken.isEmpty()) {
            final VenueOrder order = woken.removeFirst();
            awaitDate(order);
            if (order.isOnClose()) {
                undated.add(order.alarm, order.id, 0);
            }
            if (!undated.isEmpty() && hasDataToday()) {
                dateOrders(reports.now());
            }
            if (!order.isOnClose()) {
                meet(order, false);
            }
        }
    }

    /** @param traded whether the data in hand is a trade, which the order was in force to see */
    private void meet(VenueOrder order, boolean traded) {
        final long price = triggerPrice(order.sign);
        if (order.awaitsTrigger() && price != Decimals.NONE) {
            order.trailFrom(price);
            order.triggered = order.sign * price >= order.stopLevel();
        }
        if (order.awaitsTrigger()) {
            rest(order);
        } else if (hasBook) {
            walkBook(order);
            queue(order);
        } else if (!traded && (order.isImmediate() || takesTrade(order))) {
            order.join(waiting);
        } else {
            if (takesTrade(order)) {
                take(order, print.use(portion(order, print.volume())), lastTrade);
            }
            queue(order);
        }
    }

    /** With only trades to go by, an order is marketable if it accepts the last, or if there has been none. */
    private boolean takesTrade(VenueOrder order) {
        return lastTrade == Decimals.NONE ? !order.postOnly : order.sign * lastTrade <= order.limitLevel();
    }

    private void walkBook(VenueOrder order) {
        if (order.timeInForce == TimeInForceCode.FOK && !book.canFillWhole(order)) {
            return;
        }
        int index = 0;
        while (order.isLive() && book.suits(order, index)) {
            final long price = book.offers(order.sign).price(index);
            final long taken = book.take(order.sign, index, order.available());
            take(order, taken, price);
            index += taken == 0 ? 1 : 0;
        }
    }

    /** Fills the resting limits that the other side has come to, each at its own price. */
    private void fillFromBook(RestingOrders side) {
        final PriceLadder offers = book.offers(side.sign);
        while (offers.depth() > 0 && side.hasLimitAt(side.sign * offers.best())) {
            final VenueOrder order = side.limits.first();
            final long quantity = book.sweep(order);
            if (quantity == 0) {
                break;
            }
            fill(order, quantity, order.limit, true);
        }
        book.revealQueues(side);
    }

    private void fillFromTrade(RestingOrders side) {
        final long level = side.sign * lastTrade;
        side.limits.moveTo(line, fillOnTouch && print.hits(side.sign) ? -level : -level - 1);
        long takenAtPrice = 0;
        while (!line.isEmpty()) {
            final VenueOrder order = line.first();
            final boolean atPrice = order.limit == lastTrade;
            final long size = atPrice ? print.advance(order) - takenAtPrice : PriceLadder.UNLIMITED;
            final long quantity = print.use(portion(order, Math.min(size, print.volume())));
            takenAtPrice += atPrice ? quantity : 0;
            side.add(order);
            fill(order, quantity, order.limit, true);
        }
    }

    /** Rests what is left of an order, and a limit behind the size that stands at its price. */
    private void queue(VenueOrder order) {
        rest(order);
        order.ahead = hasBook ? PriceLadder.UNLIMITED : 0;
        if (hasBook && order.isLive() && order.hasLimit()) {
            sideOf(order).unseen.add(order.unseen, -order.limitLevel(), order.rank);
            book.revealQueues(sideOf(order));
        }
    }

    private void take(VenueOrder order, long quantity, long price) {
        if (quantity > 0) {
            fill(order, quantity, order.sign * costs.slip(order, quantity, order.sign * price), false);
        }
    }

    private void fill(VenueOrder order, long quantity, long price, boolean maker) {
        if (quantity > 0) {
            orders.fill(order, quantity, price, maker);
            orders.release(order, quantity);
            wake(order.firstExit);
            wake(order.secondExit);
        }
    }

    private void wake(@Nullable VenueOrder exit) {
        if (exit != null && exit.isLive() && !exit.place.isPlaced()) {
            exit.join(woken);
        }
    }

    /** What stops watch: the last trade if the data has trades, and else the price that they would take. */
    private long triggerPrice(int sign) {
        return hasTrades ? lastTrade : book.shown(sign);
    }

    private boolean hasDataToday() {
        return lastTick >= terms.days().begin(terms.days().dateOf(reports.now()));
    }

    private static boolean hasBook(StreamInfo info) {
        return info.has(StreamInfo.Content.QUOTES) || info.has(StreamInfo.Content.DEPTH);
    }
}

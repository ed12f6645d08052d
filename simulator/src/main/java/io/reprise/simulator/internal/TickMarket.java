package io.reprise.simulator.internal;

import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import org.jspecify.annotations.Nullable;

/**
 * An instrument that is matched on quotes, depth or trades. An order first takes liquidity in {@link #matchOrder}. What
 * is left of a limit rests, and fills at its own price in {@link #fillFromBook} or {@link #fillFromTrade}.
 */
final class TickMarket extends VenueMarket {
    private final QuoteDecoder quote = new QuoteDecoder();
    private final DepthDecoder depth = new DepthDecoder();
    private final TradeDecoder trade = new TradeDecoder();

    /** New orders, and exits that a fill has released, until they are first matched. */
    private final IndexedHeap<VenueOrder> activated = new IndexedHeap<>();

    /** Market-on-close orders that no data has yet given a date, oldest first. Rules version 1 has them in {@link #undated}. */
    private final IndexedHeap<VenueOrder> undatedCloses = new IndexedHeap<>();

    private final SimulatedBook book;
    private final boolean hasBook;
    private final boolean hasTrades;

    private long lastTickTime = Times.EARLIEST;
    private long lastTradeTime = Times.EARLIEST;
    private long lastTradePrice = Decimals.NONE;

    TickMarket(int stream, Terms terms, Config config, TradingCosts costs, VenueOrders orders) {
        super(stream, terms, config, costs, config.simulator().latency(), orders);
        book = new SimulatedBook(terms);
        hasBook = hasBook(terms.info());
        hasTrades = terms.info().has(StreamInfo.Content.TRADES);
    }

    static boolean hasTicks(StreamInfo info) {
        return hasBook(info) || info.has(StreamInfo.Content.TRADES);
    }

    @Override
    boolean onData(Event event) {
        switch (event.type()) {
            case QuoteDecoder.TEMPLATE_ID -> book.apply(event.as(quote));
            case DepthDecoder.TEMPLATE_ID -> book.apply(event.as(depth));
            case TradeDecoder.TEMPLATE_ID -> {
                lastTradePrice =
                        terms.precision().price().ofPrecisely(event.as(trade).price());
                lastTradeTime = event.sourceTime();
            }
            default -> {
                return false;
            }
        }
        lastTickTime = event.sourceTime();
        if (openOrders == 0) {
            return false;
        }
        match(event.type() == TradeDecoder.TEMPLATE_ID);
        return true;
    }

    @Override
    void start(VenueOrder order) {
        order.moveTo(activated);
        matchActivated();
    }

    @Override
    void restAgain(VenueOrder order) {
        restInQueue(order);
    }

    @Override
    @Nullable
    VenueReason rejectReason(VenueOrder order) {
        if (order.isOnClose() && !terms.days().hasSession()) {
            return VenueReason.NO_SESSION;
        }
        return violatesPostOnly(order, order.limit) ? VenueReason.WOULD_TAKE : null;
    }

    @Override
    boolean violatesPostOnly(VenueOrder order, long limit) {
        if (!order.postOnly || order.awaitsTrigger() || order.isExit()) {
            return false;
        }
        final long offer = hasBook ? book.offers(order.sign).best() : lastTradePrice;
        return !order.hasLimit() || (offer != Decimals.NONE && order.sign * offer <= order.sign * limit);
    }

    @Override
    void splitMarket(SplitDecoder split) {
        book.clear();
        lastTradePrice = terms.splitPrice(lastTradePrice, split);
    }

    /** At the close, a market-on-close order fills whole: at a trade that came after it, or else at the quote. */
    @Override
    void onDeadline(VenueOrder order) {
        if (!order.isOnClose() || reports.now >= order.expiry) {
            super.onDeadline(order);
            return;
        }
        final long price = lastTradeTime > order.sentTime + latency ? lastTradePrice : book.quotedPrice(order.sign);
        if (price != Decimals.NONE && order.isLive() && guard.fit(order)) {
            take(order, order.available(), price);
        }
        if (order.open) {
            orders.close(order, OutcomeCode.EXPIRED, VenueReason.NO_CLOSING_PRICE);
        }
        matchActivated();
    }

    /** A trade first fills the resting limits. A new book goes first to triggered stops and waiting market orders. */
    private void match(boolean isTrade) {
        endUndatedAtClose(lastTickTime);
        if (!undatedCloses.isEmpty()) {
            dateCloses();
        }
        if (isTrade) {
            final long size = trade.size().mantissa() == Decimals.NONE
                    ? PriceLadder.UNLIMITED
                    : terms.precision().quantity().ofSize(trade.size());
            volumeCap.reset(trade.size());
            fillFromTrade(buys, size, trade.aggressor() != SideCode.BUY);
            fillFromTrade(sells, size, trade.aggressor() != SideCode.SELL);
        }
        awaitingData.moveTo(candidates, Long.MAX_VALUE);
        if (isTrade == hasTrades) {
            triggerStops(buys);
            triggerStops(sells);
        }
        while (!candidates.isEmpty()) {
            matchOrder(candidates.removeFirst(), isTrade);
        }
        if (!isTrade) {
            fillFromBook(buys);
            fillFromBook(sells);
        }
        matchActivated();
    }

    private void triggerStops(RestingOrders side) {
        final long price = triggerPrice(side.sign);
        if (price != Decimals.NONE) {
            side.moveStops(side.sign * price, candidates);
            side.trailing.follow(side.sign * price);
        }
    }

    private void matchActivated() {
        while (!activated.isEmpty()) {
            final VenueOrder order = activated.removeFirst();
            awaitDate(order);
            if (order.isOnClose() && sameDayClose) {
                awaitClose(order);
            } else if (order.isOnClose()) {
                undated.add(order.deadlineNode, order.id, 0);
            }
            if (!undated.isEmpty() && hasDataOnDateOf(reports.now)) {
                endUndatedAtClose(reports.now);
            }
            if (!order.isOnClose()) {
                matchOrder(order, false);
            }
        }
    }

    /** An order that was sent in time for a close, but reaches the venue too late for it, does not wait for the next. */
    private void awaitClose(VenueOrder order) {
        final long close = terms.days().close(terms.days().dateOf(order.sentTime));
        if (order.sentTime < close && close <= reports.now && hasDataOnDateOf(order.sentTime)) {
            orders.close(order, OutcomeCode.EXPIRED, VenueReason.EXPIRED);
            return;
        }
        undatedCloses.add(order.deadlineNode, order.id, 0);
        if (lastTickTime != Times.EARLIEST) {
            dateCloses();
        }
    }

    /** Gives the close of the latest tick's date to the orders sent before it. A tick at the close itself counts. */
    private void dateCloses() {
        final TradingDays days = terms.days();
        final boolean atClose = lastTickTime == days.close(days.dateOf(lastTickTime - 1));
        final long close = atClose ? lastTickTime : days.close(days.dateOf(lastTickTime));
        while (reports.now <= close && !undatedCloses.isEmpty() && undatedCloses.first().sentTime < close) {
            final VenueOrder order = undatedCloses.first();
            orders.setDeadline(order, Math.max(reports.now, Math.min(order.expiry, close)));
        }
    }

    /** Triggers a stop that is due, takes liquidity and rests what is left. With no book, only a new trade fills. */
    private void matchOrder(VenueOrder order, boolean isTrade) {
        final long price = triggerPrice(order.sign);
        if (order.awaitsTrigger() && price != Decimals.NONE) {
            order.trailFrom(price);
            order.triggered = order.sign * price >= order.signedStop();
        }
        if (order.awaitsTrigger()) {
            rest(order);
        } else if (hasBook) {
            walkBook(order);
            restInQueue(order);
        } else if (!isTrade && (order.isImmediate() || acceptsLastTrade(order))) {
            order.moveTo(awaitingData);
        } else {
            if (acceptsLastTrade(order)) {
                take(order, volumeCap.use(claim(order, volumeCap.remaining())), lastTradePrice);
            }
            restInQueue(order);
        }
    }

    /** With only trades in the data, an order is marketable if it accepts the last price, or if there is none yet. */
    private boolean acceptsLastTrade(VenueOrder order) {
        return lastTradePrice == Decimals.NONE ? !order.postOnly : order.sign * lastTradePrice <= order.signedLimit();
    }

    private void walkBook(VenueOrder order) {
        if (order.timeInForce == TimeInForceCode.FOK && !book.canFillWhole(order)) {
            return;
        }
        int index = 0;
        while (order.isLive() && book.isWithinLimit(order, index) && guard.fit(order)) {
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
            if (!guard.fit(order)) {
                continue;
            }
            final long quantity = book.sweep(order);
            if (quantity == 0) {
                break;
            }
            fill(order, quantity, order.limit, true);
        }
        book.updateSizeAhead(side);
    }

    /** Fills the limits that a trade went through, and those at its price once the size ahead of them has traded. */
    private void fillFromTrade(RestingOrders side, long tradeSize, boolean mayBePassive) {
        final long key = -side.sign * lastTradePrice;
        side.limits.moveTo(candidates, fillOnTouch && mayBePassive ? key : key - 1);
        long takenAtPrice = 0;
        while (!candidates.isEmpty()) {
            final VenueOrder order = candidates.first();
            final boolean atPrice = order.limit == lastTradePrice;
            final long size = atPrice ? order.advanceInQueue(tradeSize) - takenAtPrice : PriceLadder.UNLIMITED;
            final long quantity = volumeCap.use(claim(order, Math.min(size, volumeCap.remaining())));
            takenAtPrice += atPrice ? quantity : 0;
            if (order.isLive()) {
                side.add(order);
                fill(order, quantity, order.limit, true);
            }
        }
    }

    /** Rests what is left of an order. A limit queues behind the size at its price, once the book shows that price. */
    private void restInQueue(VenueOrder order) {
        rest(order);
        order.sizeAhead = hasBook ? PriceLadder.UNLIMITED : 0;
        if (hasBook && order.isLive() && order.hasLimit()) {
            sideOf(order).unknownQueue.add(order.unknownQueueNode, -order.signedLimit(), order.priority);
            book.updateSizeAhead(sideOf(order));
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
            orders.releaseExits(order, quantity);
            activate(order.firstExit);
            activate(order.secondExit);
        }
    }

    private void activate(@Nullable VenueOrder exit) {
        if (exit != null && exit.isLive() && !exit.queueNode.isQueued()) {
            exit.moveTo(activated);
        }
    }

    /** Stops watch the last trade if the data has trades, and else the price that they would take. */
    private long triggerPrice(int sign) {
        return hasTrades ? lastTradePrice : book.quotedPrice(sign);
    }

    private boolean hasDataOnDateOf(long time) {
        return lastTickTime >= terms.days().begin(terms.days().dateOf(time));
    }

    private static boolean hasBook(StreamInfo info) {
        return info.has(StreamInfo.Content.QUOTES) || info.has(StreamInfo.Content.DEPTH);
    }
}

package io.reprise.simulator.internal;

import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.market.OrderBook;
import io.reprise.core.spi.market.PriceLadder;
import io.reprise.core.spi.math.Decimals;

/**
 * The book as the venue's orders find it. Size that they take is gone until the data next sets that level. Each method
 * looks at the side that an order with a given sign takes from, where index 0 is the best price.
 */
final class Liquidity {
    private final OrderBook book;
    private final long lot;
    private long shownBid = Decimals.NONE;
    private long shownAsk = Decimals.NONE;

    Liquidity(Terms terms) {
        book = new OrderBook(terms.precision());
        lot = terms.lot();
    }

    void apply(QuoteDecoder quote) {
        book.apply(quote);
        noteBest();
    }

    void apply(DepthDecoder depth) {
        book.apply(depth);
        noteBest();
    }

    void clear() {
        book.bids().clear();
        book.asks().clear();
        noteBest();
    }

    /** The best price as the latest data left it, whatever has been taken since; or none. */
    long shown(int sign) {
        return sign > 0 ? shownAsk : shownBid;
    }

    PriceLadder offers(int sign) {
        return sign > 0 ? book.asks() : book.bids();
    }

    /** Whether there is a price at this index, and the order accepts it. */
    boolean suits(VenueOrder order, int index) {
        final PriceLadder offers = offers(order.sign);
        return index < offers.depth() && order.sign * offers.price(index) <= order.limitLevel();
    }

    boolean canFillWhole(VenueOrder order) {
        long wanted = order.available();
        for (int index = 0; wanted > 0 && suits(order, index); index++) {
            wanted -= portion(wanted, offers(order.sign).size(index));
        }
        return wanted == 0;
    }

    /** Takes what it can at one price: nothing if less than a lot is there. An emptied level gives up its index. */
    long take(int sign, int index, long wanted) {
        final PriceLadder offers = offers(sign);
        final long size = offers.size(index);
        final long taken = portion(wanted, size);
        if (size != PriceLadder.UNLIMITED) {
            offers.set(offers.price(index), size - taken);
        }
        return taken;
    }

    /** Takes what it can for an order, at all the prices that suit it. */
    long sweep(VenueOrder order) {
        long quantity = 0;
        int index = 0;
        while (quantity < order.available() && suits(order, index)) {
            final long taken = take(order.sign, index, order.available() - quantity);
            quantity += taken;
            index += taken == 0 ? 1 : 0;
        }
        return quantity;
    }

    /** An order beyond the last level that the data shows stands behind whatever is there once its price is shown. */
    void revealQueues(RestingOrders side) {
        final PriceLadder own = offers(-side.sign);
        while (own.depth() > 0 && side.unseen.firstKey() <= -side.sign * own.price(own.depth() - 1)) {
            final VenueOrder order = side.unseen.removeFirst();
            order.ahead = own.sizeAt(order.limit);
        }
    }

    private void noteBest() {
        shownBid = book.bids().best();
        shownAsk = book.asks().best();
    }

    private long portion(long wanted, long size) {
        return wanted <= size ? wanted : size - size % lot;
    }
}

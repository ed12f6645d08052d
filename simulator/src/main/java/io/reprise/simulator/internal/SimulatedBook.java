package io.reprise.simulator.internal;

import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.OrderBook;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;

/**
 * The order book, less the size that simulated orders have taken, which is gone until the data next sets that level.
 * Methods look at the side from which an order with a given sign takes, where index 0 is the best price.
 */
final class SimulatedBook {
    private final OrderBook book;
    private final long lot;
    private long quotedBid = Decimals.NONE;
    private long quotedAsk = Decimals.NONE;

    SimulatedBook(Terms terms) {
        book = new OrderBook(terms.precision());
        lot = terms.lot();
    }

    void apply(QuoteDecoder quote) {
        book.apply(quote);
        saveQuote();
    }

    void apply(DepthDecoder depth) {
        book.apply(depth);
        saveQuote();
    }

    void clear() {
        book.bids().clear();
        book.asks().clear();
        saveQuote();
    }

    /** The best price as the latest data left it, whatever has been taken since; or none. */
    long quotedPrice(int sign) {
        return sign > 0 ? quotedAsk : quotedBid;
    }

    PriceLadder offers(int sign) {
        return sign > 0 ? book.asks() : book.bids();
    }

    /** Whether there is a price at this index, and the order accepts it. */
    boolean isWithinLimit(VenueOrder order, int index) {
        final PriceLadder offers = offers(order.sign);
        return index < offers.depth() && order.sign * offers.price(index) <= order.signedLimit();
    }

    boolean canFillWhole(VenueOrder order) {
        long wanted = order.available();
        for (int index = 0; wanted > 0 && isWithinLimit(order, index); index++) {
            wanted -= fillableQuantity(wanted, offers(order.sign).size(index));
        }
        return wanted == 0;
    }

    /** Takes what it can at one price: nothing if less than a lot is there. An emptied level leaves the book. */
    long take(int sign, int index, long wanted) {
        final PriceLadder offers = offers(sign);
        final long size = offers.size(index);
        final long taken = fillableQuantity(wanted, size);
        if (size != PriceLadder.UNLIMITED) {
            offers.set(offers.price(index), size - taken);
        }
        return taken;
    }

    /** Takes what it can for an order, at all the prices that it accepts. */
    long sweep(VenueOrder order) {
        long quantity = 0;
        int index = 0;
        while (quantity < order.available() && isWithinLimit(order, index)) {
            final long taken = take(order.sign, index, order.available() - quantity);
            quantity += taken;
            index += taken == 0 ? 1 : 0;
        }
        return quantity;
    }

    /** Sets the size ahead of each limit whose price the visible depth has come to include. */
    void updateSizeAhead(RestingOrders side) {
        final PriceLadder own = offers(-side.sign);
        while (own.depth() > 0 && side.unknownQueue.firstKey() <= -side.sign * own.price(own.depth() - 1)) {
            final VenueOrder order = side.unknownQueue.removeFirst();
            order.sizeAhead = own.sizeAt(order.limit);
        }
    }

    private void saveQuote() {
        quotedBid = book.bids().best();
        quotedAsk = book.asks().best();
    }

    private long fillableQuantity(long wanted, long size) {
        return wanted <= size ? wanted : size - size % lot;
    }
}

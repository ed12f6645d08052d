package io.reprise.core.spi.ledger;

import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;

/** An instrument's bids and asks, kept from its quotes and depth. */
public final class OrderBook {
    private final PriceLadder bids = new PriceLadder(true);
    private final PriceLadder asks = new PriceLadder(false);
    private final Scale prices;
    private final Scale quantities;
    private boolean deep;

    public OrderBook(Precision precision) {
        prices = precision.price();
        quantities = precision.quantity();
    }

    public PriceLadder bids() {
        return bids;
    }

    public PriceLadder asks() {
        return asks;
    }

    /** Half-way between the best prices; the one side's if the other is empty; else {@link Decimals#NONE}. */
    public long mid() {
        if (bids.depth() == 0 || asks.depth() == 0) {
            return Math.max(bids.best(), asks.best());
        }
        return bids.best() + (asks.best() - bids.best()) / 2;
    }

    /** A quote is the whole book, unless depth has been seen: then it is the top. */
    public void apply(QuoteDecoder quote) {
        setTop(bids, quote.bid(), quote.bidSize());
        setTop(asks, quote.ask(), quote.askSize());
    }

    /** Reads the decoder's levels to their end. */
    public void apply(DepthDecoder update) {
        deep = true;
        if (update.snapshot() == Bool.TRUE) {
            bids.clear();
            asks.clear();
        }
        final DepthDecoder.LevelsDecoder levels = update.levels();
        while (levels.hasNext()) {
            levels.next();
            (levels.side() == SideCode.BUY ? bids : asks)
                    .set(prices.ofPrecisely(levels.price()), sizeOf(levels.size()));
        }
    }

    private void setTop(PriceLadder side, DecimalDecoder price, DecimalDecoder size) {
        final long best = prices.ofPrecisely(price);
        if (!deep || best == Decimals.NONE) {
            side.clear();
        }
        if (best != Decimals.NONE) {
            // Feeds without sizes often write 0, and a quoted price always has some size behind it.
            final long shown = sizeOf(size);
            side.setBest(best, shown == 0 ? PriceLadder.UNLIMITED : shown);
        }
    }

    private long sizeOf(DecimalDecoder size) {
        return size.mantissa() == Decimals.NONE ? PriceLadder.UNLIMITED : quantities.ofSize(size);
    }
}

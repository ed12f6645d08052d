package io.reprise.simulator.internal;

import io.reprise.codecs.SideCode;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.market.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;

/** The trade in hand, and how much of it is left for the venue's orders. */
final class Print {
    private final Scale quantities;
    private final Costs costs;
    private SideCode aggressor = SideCode.UNKNOWN;
    private long size;
    private long volume;

    Print(Precision precision, Costs costs) {
        quantities = precision.quantity();
        this.costs = costs;
    }

    void read(TradeDecoder trade) {
        aggressor = trade.aggressor();
        size = trade.size().mantissa() == Decimals.NONE ? PriceLadder.UNLIMITED : quantities.ofSize(trade.size());
        volume = costs.shareOf(trade.size());
    }

    /** Whether it may have traded with orders resting on the side with this sign. */
    boolean hits(int sign) {
        return aggressor != (sign > 0 ? SideCode.BUY : SideCode.SELL);
    }

    /** What {@code volumeShare} still allows. */
    long volume() {
        return volume;
    }

    long use(long quantity) {
        if (volume != PriceLadder.UNLIMITED) {
            volume -= quantity;
        }
        return quantity;
    }

    /** Moves up the queue an order that rests at the trade's price, and gives the size that reached it. */
    long advance(VenueOrder order) {
        if (order.ahead == PriceLadder.UNLIMITED) {
            return 0;
        }
        final long passed = Math.min(order.ahead, size);
        order.ahead -= passed;
        return size - passed;
    }
}

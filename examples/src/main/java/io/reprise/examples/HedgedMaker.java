package io.reprise.examples;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.Side;
import io.reprise.api.Strategy;
import io.reprise.api.TradingStatus;

/**
 * Quotes the first instrument around the price of the second, and hedges each fill in the second. They may be at different
 * venues. While either cannot be traded it has no quotes, since a fill could not be hedged.
 */
@SuppressWarnings("NullAway.Init")
public final class HedgedMaker extends Strategy {
    private Instrument quoted;
    private Instrument hedge;
    private double size;
    private double edge;
    private double maxPosition;
    private long bid;
    private long ask;

    @Override
    protected void onPrepare() {
        quoted = instrument(0);
        hedge = instrument(1);
        size = arg("size", 1.0);
        edge = arg("edge", 0.005);
        maxPosition = arg("maxPosition", 5 * size);
    }

    @Override
    protected void onNext() {
        rehedge();
        if (quoted.canTrade() && hedge.canTrade() && hedge.hasBegun()) {
            bid = quote(bid, Side.BUY);
            ask = quote(ask, Side.SELL);
        }
    }

    @Override
    protected void onTransaction(Fill fill) {
        rehedge();
    }

    @Override
    protected void onTradingStatus(Instrument instrument, TradingStatus status) {
        if (status == TradingStatus.TRADING) {
            rehedge();
        } else {
            quoted.cancelAll();
        }
    }

    /** The target counts the hedges that are on their way, so none is sent twice. */
    private void rehedge() {
        if (hedge.canTrade()) {
            hedge.targetPosition(-quoted.position());
        }
    }

    private long quote(long id, Side side) {
        final double price = quoted.roundToTick(hedge.lastPrice() * (1 - side.sign() * edge));
        if (isActive(id)) {
            if (order(id).limit() != price) {
                replace(id, Order.KEEP, price, Order.KEEP);
            }
        } else if (side.sign() * quoted.position() + size <= maxPosition) {
            return (side == Side.BUY ? quoted.toBuy(size) : quoted.toSell(size))
                    .limit(price)
                    .send();
        }
        return id;
    }
}

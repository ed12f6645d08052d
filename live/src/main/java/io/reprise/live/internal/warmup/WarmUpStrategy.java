package io.reprise.live.internal.warmup;

import io.reprise.api.Book;
import io.reprise.api.Condition;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.api.Trade;

/** Stands in for the user's strategy, whose code must not see invented prices, and makes each common kind of request. */
@SuppressWarnings("NullAway.Init")
class WarmUpStrategy extends Strategy {
    private Instrument market;
    private Series fast;
    private Series slow;
    private Condition up;
    private long turn;
    private long resting;

    @Override
    protected void onPrepare() {
        market = instrument(0);
        fast = market.close().ema(5);
        slow = market.close().sma(20);
        up = fast.crossesAbove(slow);
    }

    @Override
    protected void onQuote(Quote quote) {
        act();
    }

    @Override
    protected void onTrade(Trade trade) {
        act();
    }

    @Override
    protected void onBook(Book book) {
        act();
    }

    @Override
    protected void onNext() {
        if (up.now()) {
            market.targetPosition(fast.get(0) > slow.get(1) ? 2 : -2);
        }
        act();
    }

    private void act() {
        switch ((int) (++turn % 13)) {
            case 1 -> market.buy(1);
            case 3 -> market.sell(1);
            case 5 -> resting = market.toBuy(1).limit(50).tag("resting").send();
            case 8 -> replace(resting, Order.KEEP, 51, Order.KEEP);
            case 11 -> cancel(resting);
            default -> {}
        }
    }
}

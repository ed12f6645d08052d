package io.reprise.bench.longrun;

import io.reprise.api.Instrument;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;

/** Reads two averages on every quote, and sends a market order on every thousandth. */
@SuppressWarnings("NullAway.Init")
public final class OccasionalTrader extends Strategy {
    private Instrument market;
    private Series fast;
    private Series slow;
    private long quotes;

    @Override
    protected void onPrepare() {
        market = instrument(0);
        fast = market.close().sma(10);
        slow = market.close().sma(30);
    }

    @Override
    protected void onQuote(Quote quote) {
        final boolean rising = slow.isReady() && fast.get(0) > slow.get(0);
        if (++quotes % 1000 == 0) {
            if (market.position() < 0 || (market.position() == 0 && rising)) {
                market.buy(1);
            } else {
                market.sell(1);
            }
        }
    }
}

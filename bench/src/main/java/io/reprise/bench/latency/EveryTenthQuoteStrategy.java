package io.reprise.bench.latency;

import io.reprise.api.Instrument;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;

/** The default strategy: it reads two averages on every quote, and sends a market order on every tenth. */
@SuppressWarnings("NullAway.Init")
public final class EveryTenthQuoteStrategy extends Strategy {
    static final String LABEL = "EveryTenth";

    /** Every risk check is on, with limits too wide to reject an order. */
    static final String CONFIG = """
            {"risk": {"maxOrderQuantity": 100, "maxPosition": 1000000, "maxOrdersPerSecond": 200000,
                      "maxLoss": 900000, "priceBand": 0.5}}""";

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
        if (slow.isReady()) {
            final boolean rising = fast.get(0) > slow.get(0);
            if (++quotes % 10 == 0) {
                final double position = market.position();
                if (position < 0 || (position == 0 && rising)) {
                    market.buy(1);
                } else {
                    market.sell(1);
                }
            }
        }
    }
}

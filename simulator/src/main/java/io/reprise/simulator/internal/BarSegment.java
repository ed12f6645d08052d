package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.math.Scale;

/**
 * The part of a bar from its open, or from a fill, to its close. After a fill inside the bar, the bar's high or low may
 * already be past. So {@code high} and {@code low} are what the price may still reach, and {@code certainHigh} and
 * {@code certainLow} what it must.
 */
final class BarSegment {
    private long open;
    private long close;
    private long high;
    private long low;
    private long certainHigh;
    private long certainLow;
    boolean endsSession;

    void setWholeBar(BarDecoder bar, Scale prices, boolean endsSession) {
        this.endsSession = endsSession;
        open = prices.ofPrecisely(bar.open());
        close = prices.ofPrecisely(bar.close());
        high = Math.max(prices.ofPrecisely(bar.high()), Math.max(open, close));
        low = Math.min(prices.ofPrecisely(bar.low()), Math.min(open, close));
        certainHigh = high;
        certainLow = low;
    }

    /** If the price rose from the open to reach the fill, the high is still to come; if it fell, the low is. */
    void setAfter(CandidateFill fill, BarSegment bar) {
        final boolean atOpen = fill.phase == CandidateFill.Phase.OPEN;
        final boolean atClose = fill.phase == CandidateFill.Phase.CLOSE;
        endsSession = bar.endsSession;
        open = fill.price;
        close = bar.close;
        high = atClose ? close : bar.high;
        low = atClose ? close : bar.low;
        certainHigh = atOpen || fill.direction > 0 ? high : Math.max(open, close);
        certainLow = atOpen || fill.direction < 0 ? low : Math.min(open, close);
    }

    // These give signed prices, as an order with this sign sees them: for a sell, the high and the low swap.

    long open(int sign) {
        return sign * open;
    }

    long close(int sign) {
        return sign * close;
    }

    long high(int sign) {
        return sign > 0 ? high : -low;
    }

    long low(int sign) {
        return sign > 0 ? low : -high;
    }

    long certainHigh(int sign) {
        return sign > 0 ? certainHigh : -certainLow;
    }

    long certainLow(int sign) {
        return sign > 0 ? certainLow : -certainHigh;
    }
}

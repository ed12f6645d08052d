package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.math.Scale;

/**
 * What a bar tells of the prices from some moment to its close. From the open, all of its range is sure to come. From a
 * fill inside it, part of that range may already have been.
 */
final class Stretch {
    private long first;
    private long last;
    private long high;
    private long low;
    private long sureHigh;
    private long sureLow;
    private boolean endsSession;

    void wholeOf(BarDecoder bar, Scale prices, boolean endsSession) {
        this.endsSession = endsSession;
        first = prices.ofPrecisely(bar.open());
        last = prices.ofPrecisely(bar.close());
        high = Math.max(prices.ofPrecisely(bar.high()), Math.max(first, last));
        low = Math.min(prices.ofPrecisely(bar.low()), Math.min(first, last));
        sureHigh = high;
        sureLow = low;
    }

    /** A price that was reached on the way up from the open has the high still to come, and likewise the low. */
    void after(Reading fill, Stretch bar) {
        final boolean atOpen = fill.moment == Reading.Moment.OPEN;
        final boolean atClose = fill.moment == Reading.Moment.CLOSE;
        endsSession = bar.endsSession;
        first = fill.price;
        last = bar.last;
        high = atClose ? last : bar.high;
        low = atClose ? last : bar.low;
        sureHigh = atOpen || fill.direction > 0 ? high : Math.max(first, last);
        sureLow = atOpen || fill.direction < 0 ? low : Math.min(first, last);
    }

    boolean endsSession() {
        return endsSession;
    }

    // The rest are levels, for an order with this sign.

    long open(int sign) {
        return sign * first;
    }

    long close(int sign) {
        return sign * last;
    }

    long high(int sign) {
        return sign > 0 ? high : -low;
    }

    long low(int sign) {
        return sign > 0 ? low : -high;
    }

    long sureHigh(int sign) {
        return sign > 0 ? sureHigh : -sureLow;
    }

    long sureLow(int sign) {
        return sign > 0 ? sureLow : -sureHigh;
    }
}

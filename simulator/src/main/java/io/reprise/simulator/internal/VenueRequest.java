package io.reprise.simulator.internal;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;

/** A new order, a cancel or a replace, from when it is sent until it takes effect. It is pooled. */
final class VenueRequest {
    enum Kind {
        NEW,
        CANCEL,
        REPLACE
    }

    Kind kind = Kind.NEW;
    long order;

    /** The engine's count of the order's cancels and replaces. */
    int number;

    /** When it reaches the venue. */
    long arrival;

    /** How long it took to come, and its answer takes to go back. */
    long latency;

    long quantity;
    long limit;
    long stop;

    void split(Terms terms, SplitDecoder split) {
        quantity = Terms.splitQuantity(quantity, split);
        limit = terms.splitPrice(limit, split);
        stop = terms.splitPrice(stop, split);
    }
}

package io.reprise.simulator.internal;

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

    /** One way: the request took this long to arrive, and its answer takes as long to go back. */
    long latency;

    long quantity;
    long limit;
    long stop;
}

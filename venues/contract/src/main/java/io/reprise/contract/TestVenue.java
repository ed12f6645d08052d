package io.reprise.contract;

import io.reprise.live.Platform;
import java.io.IOException;

/**
 * The venue behind the platform during one test: a simulator, a mock or a sandbox, and never a real account. It starts
 * flat, sends data for {@link #symbol} several times a second for as long as it is open, and fills market orders. It
 * keeps working orders when its client disconnects.
 */
public interface TestVenue extends AutoCloseable {
    /** A new platform for this venue, not yet started. The one before it has been closed. */
    Platform platform() throws IOException;

    /** An instrument that it trades. */
    String symbol();

    /** A price so low that a buy order rests, at this price and at twice it. */
    double restingPrice();

    /** The position in {@link #symbol} by the venue's own books, and not by way of the platform. */
    double position() throws IOException;

    /** Breaks the connection without warning, and lets the platform connect again. A {@link Relay} does that for TCP. */
    void dropConnection() throws IOException;

    /** The size of each order. */
    default double quantity() {
        return 1;
    }

    /** False if the platform answers {@link Platform#requestAccount} with null. */
    default boolean reportsPositions() {
        return true;
    }

    @Override
    void close() throws IOException;
}

package io.reprise.contract;

import io.reprise.live.Platform;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Set;

/**
 * The venue behind the platform during one test: a simulator, a mock or a sandbox, and never a real account. It starts
 * flat, sends data for {@link #symbol} several times a second for as long as it is open, and fills market orders. It
 * keeps working orders when its client disconnects.
 */
public interface TestVenue extends AutoCloseable {
    /** What only some venues and their platforms can do. The contract has a test for each that {@link #abilities} names. */
    enum Ability {
        /** The platform answers {@link Platform#requestOpenOrders}, and names the run that sent each order. */
        LISTS_ORDERS,
        /** The platform does {@link Platform#adopt}. */
        ADOPTS_ORDERS,
        /** The venue does {@link TestVenue#restOthersOrder}, and the platform lists that order. */
        OTHERS_ORDERS,
        /** The venue does {@link TestVenue#fillOthersOrder}, and the platform reports the position. */
        OTHERS_FILLS,
        /** The venue does {@link TestVenue#setHalted}, and the platform passes that on. */
        HALTS,
        /** The venue does {@link TestVenue#loseNextFill}, and the platform gives the order's total or fetches the fill. */
        TOTALS,
        /** The venue does {@link TestVenue#deposit}, and the platform says {@code Feed.cashChanged}. */
        TRANSFERS,
        /** The venue does {@link TestVenue#chargeNextFeeInBaseAsset}, and the platform names the fee's asset. */
        BASE_ASSET_FEES,
        /** The platform gives {@code Feed.terms} with a lot that is over a hundred-thousandth of {@link TestVenue#quantity}. */
        TERMS
    }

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

    default Set<Ability> abilities() {
        return Set.of();
    }

    /** Has someone else in the account place a buy order for {@link #quantity} at {@link #restingPrice}. */
    default void restOthersOrder() throws IOException {
        throw new UnsupportedOperationException("a venue that names OTHERS_ORDERS must implement restOthersOrder");
    }

    /** Has someone else in the account buy {@link #quantity}. */
    default void fillOthersOrder() throws IOException {
        throw new UnsupportedOperationException("a venue that names OTHERS_FILLS must implement fillOthersOrder");
    }

    /** Halts trading in {@link #symbol}, or resumes it. */
    default void setHalted(boolean halted) throws IOException {
        throw new UnsupportedOperationException("a venue that names HALTS must implement setHalted");
    }

    /** Makes the next fill without reporting it. Only what the venue later says of the order shows it. */
    default void loseNextFill() throws IOException {
        throw new UnsupportedOperationException("a venue that names TOTALS must implement loseNextFill");
    }

    /** Pays this into the account, in its own currency. */
    default void deposit(BigDecimal amount) throws IOException {
        throw new UnsupportedOperationException("a venue that names TRANSFERS must implement deposit");
    }

    /** Takes a fee out of what the next buy brings, so that {@link #position} grows by less than was filled. */
    default void chargeNextFeeInBaseAsset() throws IOException {
        throw new UnsupportedOperationException(
                "a venue that names BASE_ASSET_FEES must implement chargeNextFeeInBaseAsset");
    }

    @Override
    void close() throws IOException;
}

package io.reprise.report;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a run came to, or has come to so far. Immutable, and not for users to implement. */
public interface Summary {
    /** The strategy's name. */
    String strategy();

    /** Null if the run is still going, or was killed. */
    @Nullable
    EndType endType();

    /** When the run opened or, if it had a backfill, when that ended. */
    Instant firstTime();

    /** The end of the last interval, or a later time at which the profit changed. */
    Instant lastTime();

    /** Of all streams together, after any backfill. */
    long bars();

    /** Records of every kind. */
    long events();

    /** Rejected ones included. */
    long orders();

    long rejectedOrders();

    long fills();

    /** Bars that allowed two readings, of which the simulated venue took the worse. */
    long ambiguousBars();

    /** Realised and unrealised, after fees. */
    BigDecimal netProfit();

    BigDecimal fees();

    /** Deposits less withdrawals, which are no part of the profit. */
    default BigDecimal transfers() {
        return BigDecimal.ZERO;
    }

    /** The part of the net profit that belongs to no position, such as interest and fees with no fill. */
    default BigDecimal otherProfit() {
        return BigDecimal.ZERO;
    }

    /** By asset, the fees that the profit leaves out, since the run had no price for them. */
    default Map<String, BigDecimal> unvaluedFees() {
        return Map.of();
    }

    /** The account's. */
    String currency();

    /** The quantity held of every instrument, by symbol, in the run's order. */
    Map<String, BigDecimal> positions();

    /** A hash of the decisions in order, with their times. */
    String digest();

    Metrics metrics();

    /** The reasons to doubt the result, of which a clean run has none. Each kind appears once for a symbol. */
    default List<RunWarning> warnings() {
        return List.of();
    }

    /** As in {@code summary.json}. */
    Json toJson();
}

package io.reprise.api;

/**
 * Whether an instrument can be traded now, and if not, why. In every status but {@link #TRADING} its new orders and
 * replaces are rejected as {@link RejectReason#NOT_TRADING}. Cancels are always taken, and leave as soon as they can.
 */
public enum TradingStatus {
    /** Orders leave, if they pass the risk checks. A backtest has this status until it ends. */
    TRADING,
    /** The run is being shown history, and has not gone live. */
    BACKFILLING,
    /** The data is old: it was missed in an outage, or has waited too long for the engine. */
    CATCHING_UP,
    /** The venue that gives its data, or the one that takes its orders, cannot be reached. */
    DISCONNECTED,
    /** Its orders and its position are being compared with the venue's. */
    RECONCILING,
    /** The venue has another position, or other orders, than the run. */
    POSITIONS_DIFFER,
    /** It has had no data for too long. */
    STALE_DATA,
    /** The venue has halted trading in it. */
    HALTED_BY_VENUE,
    /** The run is being suspended. */
    SUSPENDED,
    /** The run has ended. */
    ENDED
}

package io.reprise.api;

/** Why an order, a cancel or a replace was refused. */
public enum RejectReason {
    /** Nothing was refused. */
    NONE,
    /** The quantity is not a positive multiple of the lot. */
    BAD_QUANTITY,
    /** A price is not a number, is off the tick, or contradicts another. */
    BAD_PRICE,
    /** The order's terms do not go together. */
    BAD_ORDER,
    BUYING_POWER,
    /** The account may not sell short. */
    SHORT_SALE,
    /** The data has given no rate yet from the instrument's currency to the account's. */
    NO_RATE,
    ORDER_SIZE,
    POSITION_LIMIT,
    ORDER_RATE,
    PRICE_BAND,
    /** Trading is halted, and the order would not only reduce a position. */
    HALTED,
    /** The instrument cannot be traded now; its {@link TradingStatus} says why. */
    NOT_TRADING,
    /** A post-only order would have taken. */
    WOULD_TAKE,
    /** The order had finished, or was being cancelled. */
    TOO_LATE,
    /** The venue or the data cannot serve this kind of order. */
    UNSUPPORTED,
    /** The venue's own reason; see the text. */
    VENUE
}

package io.reprise.simulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.codecs.ReasonCode;

/** Why the venue closed an order or refused a request. The text is encoded once, so a report allocates nothing. */
enum VenueReason {
    REQUESTED(ReasonCode.NONE, ""),
    EXPIRED(ReasonCode.NONE, "its time in force ended"),
    NO_IMMEDIATE_FILL(ReasonCode.NONE, "it could not fill at once"),
    PARTNER_DONE(ReasonCode.NONE, "the order that it is linked to has filled or ended"),
    NOTHING_TO_EXIT(ReasonCode.NONE, "its entry has ended, and left nothing to exit"),
    SPLIT_TO_ZERO(ReasonCode.NONE, "a split left nothing of it"),
    BEYOND_POSITION(ReasonCode.NONE, "it may only reduce the position, and too little of that is left"),
    NO_CLOSING_PRICE(ReasonCode.NONE, "the session closed with no price for it"),
    NO_PRICES(ReasonCode.UNSUPPORTED, "the instrument has no bars, quotes, trades or depth to match on"),
    NO_SESSION(
            ReasonCode.UNSUPPORTED, "market-on-close needs daily bars, or the instrument's session to be configured"),
    TRAILING_STOP_PRICE(ReasonCode.UNSUPPORTED, "a trailing stop's price cannot be set; cancel it and send another"),
    PARTNER_ALREADY_LINKED(ReasonCode.BAD_ORDER, "the order that it names is already linked to another"),
    WOULD_TAKE(ReasonCode.WOULD_TAKE, "it is post-only, and would have taken a price on offer"),
    ALREADY_ENDED(ReasonCode.TOO_LATE, "the order has already ended"),
    ALREADY_FILLED(ReasonCode.TOO_LATE, "that much has already filled");

    final ReasonCode code;

    @SuppressWarnings("ImmutableEnumChecker") // Only ever copied from.
    final byte[] text;

    VenueReason(ReasonCode code, String text) {
        this.code = code;
        this.text = text.getBytes(UTF_8);
    }
}

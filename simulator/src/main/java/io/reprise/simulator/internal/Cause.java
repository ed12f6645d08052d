package io.reprise.simulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RequestRejectedEncoder;

/** Why the venue closed an order or refused a request. The text is encoded once, so that saying it allocates nothing. */
enum Cause {
    ASKED(ReasonCode.NONE, ""),
    TIME_UP(ReasonCode.NONE, "its time in force ended"),
    NOT_AT_ONCE(ReasonCode.NONE, "it could not fill at once"),
    PARTNER_DONE(ReasonCode.NONE, "the order that it is linked to has filled or ended"),
    NOTHING_TO_EXIT(ReasonCode.NONE, "its entry has ended, and left nothing to exit"),
    SPLIT_AWAY(ReasonCode.NONE, "a split left nothing of it"),
    NO_CLOSE(ReasonCode.NONE, "the session closed with no price for it"),
    NO_PRICES(ReasonCode.UNSUPPORTED, "the instrument has no bars, quotes, trades or depth to match on"),
    NO_SESSION(
            ReasonCode.UNSUPPORTED, "market-on-close needs daily bars, or the instrument's session to be configured"),
    TRAILS(ReasonCode.UNSUPPORTED, "a trailing stop's price cannot be set; cancel it and send another"),
    PARTNER_TAKEN(ReasonCode.BAD_ORDER, "the order that it names is already linked to another"),
    WOULD_TAKE(ReasonCode.WOULD_TAKE, "it is post-only, and would have taken a price on offer"),
    ENDED(ReasonCode.TOO_LATE, "the order has already ended"),
    FILLED_MORE(ReasonCode.TOO_LATE, "that much has already filled");

    final ReasonCode code;

    @SuppressWarnings("ImmutableEnumChecker") // Only ever copied from.
    private final byte[] text;

    Cause(ReasonCode code, String text) {
        this.code = code;
        this.text = text.getBytes(UTF_8);
    }

    void put(OrderClosedEncoder out) {
        out.reason(code).putText(text, 0, text.length);
    }

    void put(RequestRejectedEncoder out) {
        out.reason(code).putText(text, 0, text.length);
    }
}

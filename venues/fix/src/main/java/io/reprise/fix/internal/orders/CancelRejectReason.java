package io.reprise.fix.internal.orders;

import io.reprise.api.RejectReason;
import java.util.Arrays;

/** The values of {@code CxlRejReason}, each with words for a venue that sends none. */
enum CancelRejectReason {
    TOO_LATE("0", RejectReason.TOO_LATE, "it is too late"),
    UNKNOWN_ORDER("1", RejectReason.VENUE, "the venue does not know the order"),
    VENUE_OPTION("2", RejectReason.VENUE, "the venue has chosen to refuse it"),
    ALREADY_PENDING("3", RejectReason.VENUE, "another cancel or replace is pending"),
    MASS_CANCEL("4", RejectReason.VENUE, "the venue cannot process a mass cancel"),
    CHANGED("5", RejectReason.VENUE, "the order has changed since"),
    DUPLICATE("6", RejectReason.VENUE, "the venue has had this ClOrdID before"),
    PRICE_THROUGH_MARKET("7", RejectReason.VENUE, "the price exceeds the current price"),
    PRICE_OUTSIDE_BAND("8", RejectReason.VENUE, "the price is outside the venue's band"),
    PRICE_INCREMENT("18", RejectReason.BAD_PRICE, "the price is off the venue's tick"),
    OTHER("99", RejectReason.VENUE, "the venue gave no reason");

    final RejectReason forRun;
    final String text;
    private final String code;

    CancelRejectReason(String code, RejectReason forRun, String text) {
        this.code = code;
        this.forRun = forRun;
        this.text = text;
    }

    static CancelRejectReason of(String code) {
        return Arrays.stream(values())
                .filter(reason -> reason.code.equals(code))
                .findAny()
                .orElse(OTHER);
    }
}

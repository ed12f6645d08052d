package io.reprise.report.internal;

import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.time.TradingDays;

/** The calendar by which a stream's records are dated. */
public final class DataCalendar {
    private DataCalendar() {}

    /** A configured zone moves daily bars only together with a session. Without one, they keep the dates of their file. */
    public static TradingDays of(Terms terms) {
        return terms.info().isDaily() && !terms.days().hasSession()
                ? new TradingDays(terms.info().zone(), null)
                : terms.days();
    }
}

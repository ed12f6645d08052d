package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.IndicatorState;
import io.reprise.core.spi.time.TradingDays;

/** The mean price of a session so far, weighted by volume. Until there is volume, it is the latest price. */
final class SessionVwap implements IndicatorState {
    private final SessionHours hours;
    private long date = Long.MIN_VALUE;
    private double sessionVolume;
    private double mean = Double.NaN;

    SessionVwap(TradingDays days) {
        hours = new SessionHours(days);
    }

    /** Takes in the clock's latest record, unless that is outside the session. */
    double next(SeriesClock clock, double price, double volume) {
        if (hours.lastMomentInSession(clock.start(), clock.lastMoment()) == SessionHours.OUTSIDE && !clock.isDaily()) {
            return mean;
        }
        if (hours.date() != date) {
            date = hours.date();
            sessionVolume = 0;
        }
        final boolean first = sessionVolume == 0;
        sessionVolume += volume;
        mean = first ? price : mean + (price - mean) * (volume / sessionVolume);
        return mean;
    }
}

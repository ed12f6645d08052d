package io.reprise.report.internal.warning;

import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import java.util.List;

/** Finds {@code outsideSession}: fills outside an instrument's configured hours, which include the open and the close. */
final class SessionCheck {
    private final boolean simulated;

    /** @param simulated whether a fill on a bar has the time of that bar's end, and not its own */
    SessionCheck(boolean simulated) {
        this.simulated = simulated;
    }

    /** A fill on a bar may lie anywhere in it, so it is outside only if the whole bar is. */
    void onFill(WatchedInstrument instrument, long venueTime) {
        final Terms terms = instrument.terms();
        if (!terms.days().hasSession() || terms.info().isDaily()) {
            return;
        }
        final long length = terms.hasBars() ? terms.info().interval() : 0;
        final long first = length == 0 ? venueTime : venueTime - length + 1;
        final long last = length > 0 && simulated ? venueTime - 1 : venueTime;
        final long date = terms.days().dateOf(last);
        if (!overlaps(terms.days(), date, first, last) && !overlaps(terms.days(), date - 1, first, last)) {
            instrument.fillsOutsideSession.add(1, venueTime);
        }
    }

    static void report(WatchedInstrument instrument, List<RunWarning> warnings) {
        final Occurrences fills = instrument.fillsOutsideSession;
        if (fills.count() > 0) {
            warnings.add(fills.toWarning(
                    "outsideSession",
                    instrument.symbol(),
                    instrument.symbol() + " had " + Figures.count(fills.count(), "fill") + " outside its session of "
                            + instrument.terms().contract().session() + " in "
                            + instrument.terms().zone().getId().replaceFirst("^Z$", "UTC") + ", " + fills.when()
                            + ". Check the session and its zone, or keep the orders or the data within those hours."));
        }
    }

    private static boolean overlaps(TradingDays days, long date, long first, long last) {
        return last >= days.open(date) && first <= days.close(date);
    }
}

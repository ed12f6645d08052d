package io.reprise.report.internal.warning;

import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.ArrayList;
import java.util.List;

/** Finds {@code dataEnded}: instruments that are held, or have a working order, long after their last data. */
final class DataEndedCheck {
    private static final int INTERVALS = 10;

    private long intervals;
    private long lastIntervalTime;

    void onInterval(long time) {
        intervals++;
        lastIntervalTime = time;
    }

    void onData(WatchedInstrument instrument, long time) {
        instrument.lastDataTime = time;
        instrument.lastDataInterval = intervals;
    }

    /** The two dates are the run's last with data, and the one before it. */
    List<FoundWarning> find(List<WatchedInstrument> instruments, long lastDate, long dateBefore) {
        final List<FoundWarning> warnings = new ArrayList<>();
        final boolean outlivesData = instruments.stream().allMatch(this::isQuiet);
        for (WatchedInstrument instrument : instruments) {
            final Position position = instrument.position;
            if (intervals == 0
                    || !isQuiet(instrument)
                    || (position.quantity() == 0 && position.oldestOrder() == null)) {
                continue;
            }
            if (instrument.lastDataTime == Times.EARLIEST) {
                warnings.add(warning(instrument, lastIntervalTime, " has no data in the run"));
            } else if (isOverdue(instrument, outlivesData ? Long.MAX_VALUE : lastDate, dateBefore)) {
                final long time = instrument.lastDataTime;
                warnings.add(warning(instrument, time, " has no data after " + Times.format(time)));
            }
        }
        return warnings;
    }

    private boolean isQuiet(WatchedInstrument instrument) {
        return instrument.lastDataInterval < intervals - INTERVALS;
    }

    /** Ten intervals of ticks or of short bars pass in no time, so the instrument must also have missed a date. */
    private boolean isOverdue(WatchedInstrument instrument, long lastDate, long dateBefore) {
        final StreamInfo info = instrument.terms().info();
        final TradingDays days = instrument.terms().recordDays();
        if (info.interval() > Times.DAY && (lastIntervalTime - instrument.lastDataTime) / 2 < info.interval()) {
            return false;
        }
        long due = Math.min(lastDate, days.dateOf(lastIntervalTime - 1));
        if (info.isDaily() && lastIntervalTime < days.close(due) - Times.SECOND) {
            // The run ended before that date's bar could come.
            due = due == lastDate ? dateBefore : due - 1;
        }
        return days.dateOf(instrument.lastDataTime - (instrument.terms().hasBars() ? 1 : 0)) < due;
    }

    private static FoundWarning warning(WatchedInstrument instrument, long time, String lack) {
        final long held = instrument.position.quantity();
        final String rest = held == 0
                ? "an order for it is still working, and cannot fill. Supply the missing data, or cancel the order."
                : "a position of " + instrument.terms().precision().quantity().format(held)
                        + " is still open, and counts at its last price. Supply the missing data, or close the"
                        + " position before the data ends.";
        return Occurrences.of(1, time)
                .toWarning("dataEnded", instrument.symbol(), instrument.symbol() + lack + ", but " + rest);
    }
}

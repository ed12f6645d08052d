package io.reprise.report.internal.warning;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import java.util.List;

/** Finds {@code noVolume}: fills on bars in which nothing traded. A fill is journaled before its bar, unless it is late. */
final class VolumeCheck {
    private VolumeCheck() {}

    static void onFill(WatchedInstrument instrument, long venueTime) {
        if (venueTime > instrument.lastBarEnd) {
            instrument.waitingFills++;
            instrument.waitingFillTime = venueTime;
        } else if (venueTime == instrument.lastEmptyBarEnd) {
            instrument.fillsWithoutVolume.add(1, venueTime);
        }
    }

    static void onBar(WatchedInstrument instrument, Event bar) {
        final long volume = bar.mantissaAt(BarDecoder.volumeEncodingOffset());
        instrument.lastBarEnd = bar.sourceTime();
        if (volume > 0) {
            instrument.hasVolume = true;
        } else if (volume == 0) {
            instrument.lastEmptyBarEnd = instrument.lastBarEnd;
            if (instrument.waitingFills > 0 && instrument.waitingFillTime >= bar.startTime()) {
                instrument.fillsWithoutVolume.add(instrument.waitingFills, instrument.waitingFillTime);
            }
        }
        instrument.waitingFills = 0;
    }

    /** Data with no volume in any bar only lacks the figure. */
    static void report(WatchedInstrument instrument, List<RunWarning> warnings) {
        final Occurrences fills = instrument.fillsWithoutVolume;
        if (instrument.hasVolume && fills.count() > 0) {
            warnings.add(fills.toWarning(
                    "noVolume",
                    instrument.symbol(),
                    instrument.symbol() + " had " + Figures.count(fills.count(), "fill") + " on a bar with no volume, "
                            + fills.when() + ". Nothing traded at such a price. Remove those bars, or set"
                            + " simulator.volumeShare."));
        }
    }
}

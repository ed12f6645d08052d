package io.reprise.report.internal.warning;

import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;

/** What the checks know of one stream. It is one object, so that a bar touches little memory. */
final class WatchedInstrument {
    final Position position;

    /** Owned by {@link DataEndedCheck}: when its latest data came, and how many intervals had ended by then. */
    long lastDataTime = Times.EARLIEST;

    long lastDataInterval = Long.MIN_VALUE;

    /** Owned by {@link VolumeCheck}. The waiting fills are those whose bar has yet to come. */
    long lastBarEnd = Times.EARLIEST;

    long lastEmptyBarEnd = Times.EARLIEST;
    boolean hasVolume;
    long waitingFills;
    long waitingFillTime;
    final Occurrences fillsWithoutVolume = new Occurrences();

    /** Owned by {@link OverdraftCheck}: its share of the free equity, whether that is out of date, and its latest fill. */
    long free;

    boolean stale;
    long fillTime = Times.EARLIEST;
    long fillPrice = Decimals.NONE;

    /** Owned by {@link SessionCheck}. */
    final Occurrences fillsOutsideSession = new Occurrences();

    WatchedInstrument(Position position) {
        this.position = position;
    }

    Terms terms() {
        return position.terms();
    }

    String symbol() {
        return position.terms().symbol();
    }
}

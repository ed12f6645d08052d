package io.reprise.report.internal.page;

import io.reprise.core.spi.config.Precision;
import io.reprise.report.internal.measure.ClosedTrade;
import io.reprise.report.spi.html.Figures;
import java.util.Comparator;

/**
 * A closed trade as the files and pages show it. Rows are ordered by their exits.
 *
 * @param run its run's place among those that are combined, from 0
 * @param number its place among its run's trades, from 1
 */
record TradeRow(int run, long number, ClosedTrade trade, String entryTag, String exitTag)
        implements Comparable<TradeRow> {
    private static final Comparator<TradeRow> BY_EXIT = Comparator.<TradeRow>comparingLong(row -> row.trade.exitTime())
            .thenComparingInt(TradeRow::run)
            .thenComparingLong(TradeRow::number);

    private static final int MAX_TAG_LENGTH = 60;

    @Override
    public int compareTo(TradeRow other) {
        return BY_EXIT.compare(this, other);
    }

    Precision precision() {
        return trade.position().terms().precision();
    }

    double result() {
        return precision().money().toDouble(trade.profit());
    }

    TradeRow ofRun(int place) {
        return new TradeRow(place, number, trade, entryTag, exitTag);
    }

    /** Shortens the tags, since a page keeps thousands of rows in memory. */
    TradeRow clipped() {
        return new TradeRow(
                run, number, trade, Figures.clip(entryTag, MAX_TAG_LENGTH), Figures.clip(exitTag, MAX_TAG_LENGTH));
    }
}

package io.reprise.report.internal.page;

import io.reprise.report.spi.html.PageData;
import java.time.LocalDate;

/**
 * A split, as an instrument's chart marks it.
 *
 * @param from the first time at which prices are of the new shares
 * @param records how many bars or ticks came before it
 */
record ChartSplit(LocalDate date, long newShares, long oldShares, long from, long records) {

    /** What an earlier price is multiplied by, to be one of the new shares. */
    double factor() {
        return (double) oldShares / newShares;
    }

    String ratio() {
        return newShares + ":" + oldShares;
    }

    /** @param stride how many records a candle stands for */
    PageData data(long stride) {
        return new PageData()
                .put("at", (double) records / stride - 0.5)
                .put("factor", factor())
                .put("ratio", ratio());
    }
}

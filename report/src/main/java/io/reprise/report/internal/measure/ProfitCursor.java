package io.reprise.report.internal.measure;

import io.reprise.report.spi.DownsampledSeries;
import java.util.function.IntToDoubleFunction;

/** A run's profit at the ends of its intervals, read once, oldest first. */
public interface ProfitCursor {
    /** The rows of a series from {@code firstRow} on, with the profit in its first column. */
    static ProfitCursor of(DownsampledSeries series, int firstRow, IntToDoubleFunction buyAndHold) {
        return new ProfitCursor() {
            private int row = firstRow - 1;

            @Override
            public boolean next() {
                return ++row < series.size();
            }

            @Override
            public long time() {
                return series.time(row);
            }

            @Override
            public long profit() {
                return (long) series.value(row, 0);
            }

            @Override
            public double buyAndHold() {
                return buyAndHold.applyAsDouble(row);
            }
        };
    }

    /** Moves to the next point, and says whether there is one. */
    boolean next();

    long time();

    /** In the run's own scale. */
    long profit();

    /** The return of buying and holding, or 0 if the curve does not keep it. */
    double buyAndHold();
}

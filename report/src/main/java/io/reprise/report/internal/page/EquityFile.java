package io.reprise.report.internal.page;

import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.internal.rows.RowSink;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.html.Figures;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code equity.csv}. On ticks there is a point for each, so the file of a run with no natural end is bounded: it has
 * the first points in full, and the peaks and troughs of the rest.
 */
final class EquityFile {
    private static final int FIRST_POINTS = 200_000;
    private static final int LATER_POINTS = 50_000;
    private static final int DRAWDOWN_DECIMALS = 8;

    /** The profit, the drawdown, and the return of buying and holding. */
    private final DownsampledSeries later = new DownsampledSeries(3, LATER_POINTS);

    private final transient CsvWriter file;
    private long pointsLeft;
    private Scale money = new Scale("money", 0);
    private long opening;

    /** Deposits less withdrawals, from each time at which they changed; null until the first. */
    private @Nullable NavigableMap<Long, Long> transfers;

    /** Buy-and-hold is an estimate, so the file shows it to the cent and no further. */
    private int heldDecimals;

    private double toHeld;

    EquityFile(RowSink rows, boolean bounded) {
        file = rows.open(RowFile.EQUITY, "time,equity,drawdown,buyAndHold");
        pointsLeft = bounded ? FIRST_POINTS : Long.MAX_VALUE;
    }

    void begin(Scale scale, long startingEquity) {
        money = scale;
        opening = startingEquity;
        heldDecimals = Math.min(money.decimals(), Figures.moneyDecimals(money.toDouble(opening)));
        toHeld = money.toDouble(opening) * Exact.pow10(heldDecimals);
    }

    /** The transfers have come to this total by the point that is added next. */
    void transfers(long time, long total) {
        if (total != transfersAt(time)) {
            transfers = transfers == null ? new TreeMap<>() : transfers;
            transfers.put(time, total);
        }
    }

    void add(long time, long profit, double drawdown, double buyAndHold) {
        if (pointsLeft > 0) {
            pointsLeft--;
            write(time, profit, drawdown, buyAndHold);
        } else {
            later.add(time, (double) profit);
            later.set(1, drawdown);
            later.set(2, buyAndHold);
        }
    }

    void finish() {
        later.finish();
        for (int row = 0; row < later.size(); row++) {
            write(later.time(row), (long) later.value(row, 0), later.value(row, 1), later.value(row, 2));
        }
        file.flush();
    }

    private void write(long time, long profit, double drawdown, double buyAndHold) {
        final long held = Double.isFinite(buyAndHold) ? Math.round((1 + buyAndHold) * toHeld) : Decimals.NONE;
        file.time(time)
                .decimal(Math.addExact(opening + transfersAt(time), profit), money)
                .decimal(Math.round(drawdown * 1e8), DRAWDOWN_DECIMALS)
                .decimal(held, heldDecimals)
                .end();
    }

    private long transfersAt(long time) {
        final Map.Entry<Long, Long> latest = transfers == null ? null : transfers.floorEntry(time);
        return latest == null ? 0 : latest.getValue();
    }
}

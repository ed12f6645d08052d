package io.reprise.data.internal.text;

import io.reprise.codecs.BarEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.text.Tally.Oddity;
import org.jspecify.annotations.Nullable;

/** Bars: one for each time, with a start and an end, and a range that takes in the open and the close. */
final class BarCursor extends RowCursor {
    private static final double[] SPLITS = {1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100};
    private static final double SPLIT_TOLERANCE = 0.04;
    private static final int ADJUSTED_DIGITS = 10;

    private final BarEncoder bar = new BarEncoder();
    private final Periods periods;
    private final boolean adjust;
    private final boolean hasVolumes;
    private long previousEnd = Times.DAWN;
    private double previousClose = Double.NaN;
    private double previousAdjusted = Double.NaN;

    BarCursor(Rows rows, Layout layout, Periods periods, boolean adjust, Tally tally) {
        super(rows, layout.values.length, tally);
        this.periods = periods;
        this.adjust = adjust && layout.values[Row.ADJUSTED] >= 0;
        hasVolumes = layout.values[Row.VOLUME] >= 0;
    }

    @Override
    public @Nullable Event next() {
        final Row row = take();
        if (row == null) {
            return null;
        }
        skipRepeats(row);
        final long end = periods.end(row, peek());
        if (end <= previousEnd) {
            throw tally.refuse(row.place, "this bar does not end after the one before; check its time, and --zone");
        }
        if ((row.mantissas[Row.OPEN] | row.mantissas[Row.HIGH] | row.mantissas[Row.LOW]) == 0) {
            tally.add(Oddity.ZEROS, row.place);
        }
        widen(row);
        if (adjust) {
            adjust(row);
        }
        final long start = Math.max(previousEnd, periods.start(row, end));
        if (start > previousEnd || periods.cadence.isDaily()) {
            watchForSplit(row);
        }
        if (hasVolumes && !row.has(Row.VOLUME)) {
            tally.add(Oddity.NO_VOLUME, row.place);
        }
        previousEnd = end;
        previousClose = row.toDouble(Row.CLOSE);
        previousAdjusted = row.toDouble(Row.ADJUSTED);

        writer.begin(bar).end(end).start(start);
        row.put(Row.OPEN, bar.open());
        row.put(Row.HIGH, bar.high());
        row.put(Row.LOW, bar.low());
        row.put(Row.CLOSE, bar.close());
        row.put(Row.VOLUME, bar.volume());
        return writer.finish(bar, end);
    }

    private void skipRepeats(Row row) {
        final long key = periods.key(row);
        for (Row next = peek(); next != null && periods.key(next) == key; next = peek()) {
            if (!next.hasValuesOf(row)) {
                final boolean below = Row.lineOf(next.place) > Row.lineOf(row.place);
                throw tally.refuse(
                        (below ? next : row).place,
                        "this bar differs from the one for the same "
                                + (periods.cadence.isDaily() ? "date" : "time") + " at "
                                + tally.where((below ? row : next).place)
                                + "; remove one of them"
                                + (periods.cadence.isDaily() || row.is(Row.ABSOLUTE)
                                        ? ""
                                        : ", or give --zone if the clocks went back"));
            }
            tally.add(Oddity.REPEAT, next.place);
            drop();
        }
    }

    private void widen(Row row) {
        if (row.isBelow(Row.HIGH, Row.OPEN)
                || row.isBelow(Row.HIGH, Row.CLOSE)
                || row.isBelow(Row.OPEN, Row.LOW)
                || row.isBelow(Row.CLOSE, Row.LOW)) {
            int highest = Row.OPEN;
            int lowest = Row.OPEN;
            for (int price = Row.HIGH; price <= Row.CLOSE; price++) {
                highest = row.isBelow(highest, price) ? price : highest;
                lowest = row.isBelow(price, lowest) ? price : lowest;
            }
            final long low = row.mantissas[lowest];
            final int lowExponent = row.exponents[lowest];
            row.set(Row.HIGH, row.mantissas[highest], row.exponents[highest]);
            row.set(Row.LOW, low, lowExponent);
            tally.add(Oddity.WIDENED, row.place);
        }
    }

    /** The close becomes the adjusted close as written, and the rest keep their places about it. */
    private void adjust(Row row) {
        final double close = row.toDouble(Row.CLOSE);
        final double adjusted = row.toDouble(Row.ADJUSTED);
        final double factor = adjusted / close;
        if (!(factor > 1e-9 && factor < 1e9 && Math.abs(adjusted) > 1e-12 && Math.abs(adjusted) < 1e12)) {
            throw tally.refuse(
                    row.place,
                    "the close and the adjusted close give no factor; correct them, or do" + " without --adjusted");
        }
        final int exponent = (int) Math.floor(StrictMath.log10(Math.abs(adjusted))) + 1 - ADJUSTED_DIGITS;
        final double unit = Decimals.toDouble(1, exponent);
        for (int price = Row.OPEN; price <= Row.CLOSE; price++) {
            final double written = row.toDouble(price);
            row.set(price, Math.max(-Long.MAX_VALUE, Math.round(written * factor / unit)), exponent);
            if (written == close
                    || (written > close ? row.isBelow(price, Row.ADJUSTED) : row.isBelow(Row.ADJUSTED, price))) {
                row.set(price, row.mantissas[Row.ADJUSTED], row.exponents[Row.ADJUSTED]);
            }
        }
    }

    /** A jump that the adjusted close makes too is a real one. */
    private void watchForSplit(Row row) {
        final double open = row.toDouble(Row.OPEN);
        final double jump = Math.max(open / previousClose, previousClose / open);
        if (!(jump > 1.4)
                || adjust
                || Math.abs(row.toDouble(Row.ADJUSTED) / previousAdjusted * previousClose / row.toDouble(Row.CLOSE) - 1)
                        < 0.1) {
            return;
        }
        for (double split : SPLITS) {
            if (Math.abs(jump / split - 1) < SPLIT_TOLERANCE) {
                tally.add(Oddity.SPLIT, row.place);
            }
        }
    }
}

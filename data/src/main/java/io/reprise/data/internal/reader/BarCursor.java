package io.reprise.data.internal.reader;

import io.reprise.codecs.BarEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.reader.RowIssues.Issue;
import org.jspecify.annotations.Nullable;

/** Bars: one for each time, with a start and an end, and a range that takes in the open and the close. */
final class BarCursor extends RowCursor {
    private static final double[] SPLITS = {1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100};
    private static final double SPLIT_TOLERANCE = 0.04;
    private static final int ADJUSTED_DIGITS = 10;

    private final BarEncoder bar = new BarEncoder();
    private final BarTimes times;
    private final boolean adjust;
    private final boolean hasVolumes;
    private long previousEnd = Times.EARLIEST;
    private double previousClose = Double.NaN;
    private double previousAdjusted = Double.NaN;

    BarCursor(RowReader rows, Layout layout, BarTimes times, boolean adjust, RowIssues issues) {
        super(rows, layout.values.length, issues);
        this.times = times;
        this.adjust = adjust && layout.values[Layout.ADJUSTED] >= 0;
        hasVolumes = layout.values[Layout.VOLUME] >= 0;
    }

    @Override
    public @Nullable Event next() {
        final ParsedRow row = take();
        if (row == null) {
            return null;
        }
        skipRepeats(row);
        final long end = times.end(row, peek());
        if (end <= previousEnd) {
            throw issues.refuse(row.place, "this bar does not end after the one before; check its time, and --zone");
        }
        if ((row.mantissas[Layout.OPEN] | row.mantissas[Layout.HIGH] | row.mantissas[Layout.LOW]) == 0) {
            issues.add(Issue.ZEROS, row.place);
        }
        widen(row);
        if (adjust) {
            adjust(row);
        }
        final long start = Math.max(previousEnd, times.start(row, end));
        if (start > previousEnd || times.spacing.isDaily()) {
            noteLikelySplit(row);
        }
        if (hasVolumes && !row.has(Layout.VOLUME)) {
            issues.add(Issue.NO_VOLUME, row.place);
        }
        previousEnd = end;
        previousClose = row.toDouble(Layout.CLOSE);
        previousAdjusted = row.toDouble(Layout.ADJUSTED);

        writer.begin(bar).end(end).start(start);
        row.put(Layout.OPEN, bar.open());
        row.put(Layout.HIGH, bar.high());
        row.put(Layout.LOW, bar.low());
        row.put(Layout.CLOSE, bar.close());
        row.put(Layout.VOLUME, bar.volume());
        return writer.finish(bar, end);
    }

    private void skipRepeats(ParsedRow row) {
        final long key = times.key(row);
        for (ParsedRow next = peek(); next != null && times.key(next) == key; next = peek()) {
            if (!next.hasValuesOf(row)) {
                final boolean below = ParsedRow.lineOf(next.place) > ParsedRow.lineOf(row.place);
                final boolean daily = times.spacing.isDaily();
                final String other = (daily ? "date" : "time") + " at " + issues.where((below ? row : next).place);
                final String hint =
                        daily || row.is(ParsedRow.ABSOLUTE) ? "" : ", or give --zone if the clocks went back";
                throw issues.refuse(
                        (below ? next : row).place,
                        "this bar differs from the one for the same " + other + "; remove one of them" + hint);
            }
            issues.add(Issue.REPEAT, next.place);
            drop();
        }
    }

    private void widen(ParsedRow row) {
        if (row.isBelow(Layout.HIGH, Layout.OPEN)
                || row.isBelow(Layout.HIGH, Layout.CLOSE)
                || row.isBelow(Layout.OPEN, Layout.LOW)
                || row.isBelow(Layout.CLOSE, Layout.LOW)) {
            int highest = Layout.OPEN;
            int lowest = Layout.OPEN;
            for (int price = Layout.HIGH; price <= Layout.CLOSE; price++) {
                highest = row.isBelow(highest, price) ? price : highest;
                lowest = row.isBelow(price, lowest) ? price : lowest;
            }
            final long low = row.mantissas[lowest];
            final int lowExponent = row.exponents[lowest];
            row.set(Layout.HIGH, row.mantissas[highest], row.exponents[highest]);
            row.set(Layout.LOW, low, lowExponent);
            issues.add(Issue.WIDENED, row.place);
        }
    }

    /** The close becomes the adjusted close. The other prices are scaled, and rounding never takes them across it. */
    private void adjust(ParsedRow row) {
        final double close = row.toDouble(Layout.CLOSE);
        final double adjusted = row.toDouble(Layout.ADJUSTED);
        final double factor = adjusted / close;
        if (!(factor > 1e-9 && factor < 1e9 && Math.abs(adjusted) > 1e-12 && Math.abs(adjusted) < 1e12)) {
            throw issues.refuse(
                    row.place,
                    "the close and the adjusted close give no factor; correct them, or do without --adjusted");
        }
        final int exponent = (int) Math.floor(StrictMath.log10(Math.abs(adjusted))) + 1 - ADJUSTED_DIGITS;
        final double unit = Decimals.toDouble(1, exponent);
        for (int price = Layout.OPEN; price <= Layout.CLOSE; price++) {
            final double written = row.toDouble(price);
            row.set(price, Math.max(-Long.MAX_VALUE, Math.round(written * factor / unit)), exponent);
            if (written == close
                    || (written > close ? row.isBelow(price, Layout.ADJUSTED) : row.isBelow(Layout.ADJUSTED, price))) {
                row.set(price, row.mantissas[Layout.ADJUSTED], row.exponents[Layout.ADJUSTED]);
            }
        }
    }

    /** Notes a gap whose size is a usual split ratio, unless the adjusted close moves with it. */
    private void noteLikelySplit(ParsedRow row) {
        final double open = row.toDouble(Layout.OPEN);
        final double jump = Math.max(open / previousClose, previousClose / open);
        if (!(jump > 1.4) || adjust) {
            return;
        }
        final double adjustedMove = row.toDouble(Layout.ADJUSTED) / previousAdjusted;
        final boolean real = Math.abs(adjustedMove * previousClose / row.toDouble(Layout.CLOSE) - 1) < 0.1;
        for (double split : SPLITS) {
            if (!real && Math.abs(jump / split - 1) < SPLIT_TOLERANCE) {
                issues.add(Issue.SPLIT, row.place);
            }
        }
    }
}

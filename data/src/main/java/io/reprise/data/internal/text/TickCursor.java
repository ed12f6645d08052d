package io.reprise.data.internal.text;

import io.reprise.codecs.Bool;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row gives a quote or a snapshot of the book, a trade, or both: the book first, as it stood before the trade. */
final class TickCursor extends RowCursor {
    private static final int BID = Row.LEVELS;
    private static final int ASK = Row.LEVELS + 1;

    /** From a level's price to its size. */
    private static final int SIZE = 2;

    private final QuoteEncoder quote = new QuoteEncoder();
    private final DepthEncoder depth = new DepthEncoder();
    private final int levels;
    private final @Nullable Periods dates;

    /** MetaTrader leaves out a side that has not changed. */
    private final @Nullable Row standing;

    private @Nullable Row traded;

    TickCursor(Rows rows, Layout layout, Periods periods, Tally tally) {
        super(rows, layout.values.length, tally);
        levels = layout.levels();
        dates = periods.cadence.datesOnly() && !periods.cadence.absolute() ? periods : null;
        standing = layout.vendor == Vendor.METATRADER_5 && levels == 1 ? new Row(layout.values.length) : null;
        if (standing != null) {
            Arrays.fill(standing.mantissas, Decimals.NONE);
        }
    }

    @Override
    public @Nullable Event next() {
        final Row row = traded == null ? take() : traded;
        if (row == null) {
            return null;
        }
        if (traded != null) {
            traded = null;
            return trade(row);
        }
        if (dates != null) {
            if (!Cadence.isDate(row.local)) {
                throw tally.refuse(
                        row.place, "this row has a time of day, where those before have only dates; split the file");
            }
            row.time = dates.endOfDate(row);
        }
        if (standing != null) {
            carry(row, standing, BID);
            carry(row, standing, ASK);
        }
        final int shown = shown(row);
        if (shown == 0) {
            return trade(row);
        }
        traded = row.has(Row.PRICE) && row.mantissas[Row.SIZE] > 0 ? row : null;
        return levels == 1 ? quote(row, shown) : snapshot(row, shown);
    }

    private static void carry(Row row, Row standing, int side) {
        final Row from = row.has(side) ? row : standing;
        (from == row ? standing : row).set(side, from.mantissas[side], from.exponents[side]);
    }

    private int shown(Row row) {
        int shown = 0;
        for (int level = 0; level < levels; level++) {
            shown += (row.has(BID + 4 * level) ? 1 : 0) + (row.has(ASK + 4 * level) ? 1 : 0);
        }
        return shown;
    }

    private Event quote(Row row, int sides) {
        if (sides == 1) {
            tally.add(Tally.Oddity.ONE_SIDED, row.place);
        }
        writer.begin(quote).sourceTime(row.time);
        row.put(BID, quote.bid());
        row.put(ASK, quote.ask());
        row.put(BID + SIZE, quote.bidSize());
        row.put(ASK + SIZE, quote.askSize());
        return writer.finish(quote, row.time);
    }

    private Event snapshot(Row row, int shown) {
        writer.begin(depth, shown * DepthEncoder.LevelsEncoder.sbeBlockLength());
        final DepthEncoder.LevelsEncoder out =
                depth.sourceTime(row.time).snapshot(Bool.TRUE).levelsCount(shown);
        for (int side = BID; side <= ASK; side++) {
            for (int price = side; price < Row.LEVELS + 4 * levels; price += 4) {
                if (row.has(price)) {
                    row.put(
                            price,
                            out.next()
                                    .side(side == BID ? SideCode.BUY : SideCode.SELL)
                                    .price());
                    row.put(price + SIZE, out.size());
                }
            }
        }
        return writer.finish(depth, row.time);
    }
}

package io.reprise.data.internal.reader;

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
    private static final int BID = Layout.LEVELS;
    private static final int ASK = Layout.LEVELS + 1;

    /** From a level's price to its size. */
    private static final int SIZE = 2;

    private final QuoteEncoder quote = new QuoteEncoder();
    private final DepthEncoder depth = new DepthEncoder();
    private final int levels;
    private final @Nullable BarTimes dateEnds;

    /** MetaTrader leaves out a side that has not changed. */
    private final @Nullable ParsedRow lastQuote;

    private @Nullable ParsedRow pendingTrade;

    TickCursor(RowReader rows, Layout layout, BarTimes times, RowIssues issues) {
        super(rows, layout.values.length, issues);
        levels = layout.levels();
        dateEnds = times.spacing.datesOnly() && !times.spacing.absolute() ? times : null;
        lastQuote = layout.vendor == Vendor.METATRADER_5 && levels == 1 ? new ParsedRow(layout.values.length) : null;
        if (lastQuote != null) {
            Arrays.fill(lastQuote.mantissas, Decimals.NONE);
        }
    }

    @Override
    public @Nullable Event next() {
        final ParsedRow row = pendingTrade == null ? take() : pendingTrade;
        if (row == null) {
            return null;
        }
        if (pendingTrade != null) {
            pendingTrade = null;
            return trade(row);
        }
        if (dateEnds != null) {
            if (!DateParser.isDate(row.local)) {
                throw issues.refuse(
                        row.place, "this row has a time of day, where those before have only dates; split the file");
            }
            row.time = dateEnds.endOfDate(row);
        }
        if (lastQuote != null) {
            carry(row, lastQuote, BID);
            carry(row, lastQuote, ASK);
        }
        final int shown = countPrices(row);
        if (shown == 0) {
            return trade(row);
        }
        pendingTrade = row.has(Layout.PRICE) && row.mantissas[Layout.SIZE] > 0 ? row : null;
        return levels == 1 ? quote(row, shown) : snapshot(row, shown);
    }

    private static void carry(ParsedRow row, ParsedRow standing, int side) {
        final ParsedRow from = row.has(side) ? row : standing;
        (from == row ? standing : row).set(side, from.mantissas[side], from.exponents[side]);
    }

    private int countPrices(ParsedRow row) {
        int shown = 0;
        for (int level = 0; level < levels; level++) {
            shown += (row.has(BID + 4 * level) ? 1 : 0) + (row.has(ASK + 4 * level) ? 1 : 0);
        }
        return shown;
    }

    private Event quote(ParsedRow row, int sides) {
        if (sides == 1) {
            issues.add(RowIssues.Issue.ONE_SIDED, row.place);
        }
        writer.begin(quote).sourceTime(row.time);
        row.put(BID, quote.bid());
        row.put(ASK, quote.ask());
        row.put(BID + SIZE, quote.bidSize());
        row.put(ASK + SIZE, quote.askSize());
        return writer.finish(quote, row.time);
    }

    private Event snapshot(ParsedRow row, int shown) {
        writer.begin(depth, shown * DepthEncoder.LevelsEncoder.sbeBlockLength());
        final DepthEncoder.LevelsEncoder out =
                depth.sourceTime(row.time).snapshot(Bool.TRUE).levelsCount(shown);
        for (int side = BID; side <= ASK; side++) {
            for (int price = side; price < Layout.LEVELS + 4 * levels; price += 4) {
                if (row.has(price)) {
                    out.next().side(side == BID ? SideCode.BUY : SideCode.SELL);
                    row.put(price, out.price());
                    row.put(price + SIZE, out.size());
                }
            }
        }
        return writer.finish(depth, row.time);
    }
}

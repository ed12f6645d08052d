package io.reprise.data.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;

/** Writes a record's values as CSV cells, each after a comma. Equal values give equal text, however they were written. */
public final class CsvValues {
    private final BarDecoder bar = new BarDecoder();
    private final QuoteDecoder quote = new QuoteDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final DepthDecoder depth = new DepthDecoder();
    private final RowDecoder row = new RowDecoder();
    private final SplitDecoder split = new SplitDecoder();
    private final DividendDecoder dividend = new DividendDecoder();

    public StringBuilder append(StringBuilder out, Event event) {
        switch (event.type()) {
            case BarDecoder.TEMPLATE_ID -> {
                append(out, event.as(bar).open(), bar.high());
                append(out, bar.low(), bar.close());
                append(out, bar.volume());
            }
            case QuoteDecoder.TEMPLATE_ID -> {
                append(out, event.as(quote).bid(), quote.ask());
                append(out, quote.bidSize(), quote.askSize());
            }
            case TradeDecoder.TEMPLATE_ID -> append(out, event.as(trade).price(), trade.size());
            case DepthDecoder.TEMPLATE_ID -> {
                for (DepthDecoder.LevelsDecoder level : event.as(depth).levels()) {
                    append(out, level);
                }
            }
            case RowDecoder.TEMPLATE_ID -> {
                for (RowDecoder.CellsDecoder cell : event.as(row).cells()) {
                    append(out, cell.value());
                }
            }
            case SplitDecoder.TEMPLATE_ID ->
                out.append(',').append(event.as(split).newShares()).append(',').append(split.oldShares());
            default -> append(out, event.as(dividend).amount());
        }
        return out;
    }

    static void append(StringBuilder out, DepthDecoder.LevelsDecoder level) {
        append(out.append(level.side() == SideCode.BUY ? ",bid" : ",ask"), level.price(), level.size());
    }

    private static void append(StringBuilder out, DecimalDecoder first, DecimalDecoder second) {
        append(out, first);
        append(out, second);
    }

    /** Writes a comma and then plain digits without trailing zeros, or no digits for a missing value. */
    private static void append(StringBuilder out, DecimalDecoder decimal) {
        out.append(',');
        long mantissa = decimal.mantissa();
        int exponent = mantissa == 0 ? 0 : decimal.exponent();
        if (mantissa == Decimals.NONE) {
            return;
        }
        for (; exponent < 0 && mantissa % 10 == 0; exponent++) {
            mantissa /= 10;
        }
        final int start = out.append(mantissa < 0 ? "-" : "").length();
        out.append(Math.abs(mantissa));
        for (; exponent > 0; exponent--) {
            out.append('0');
        }
        if (exponent < 0) {
            while (out.length() - start <= -exponent) {
                out.insert(start, '0');
            }
            out.insert(out.length() + exponent, '.');
        }
    }
}

package io.reprise.report.internal.page;

import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.Direction;
import io.reprise.report.spi.html.Figures;
import java.util.List;

/**
 * A closed trade as the files and pages show it.
 *
 * @param run its run's place among those that are combined, from 0
 * @param number its place among its run's trades, from 1
 */
public record TradeRow(
        int run,
        long number,
        Position position,
        Direction direction,
        long entryTime,
        long exitTime,
        long quantity,
        long entryPrice,
        long exitPrice,
        long fees,
        long profit,
        long worst,
        long best,
        List<Long> orders,
        boolean moreOrders,
        String entryTag,
        String exitTag) {

    private static final int MAX_TAG_LENGTH = 60;

    Precision precision() {
        return position.terms().precision();
    }

    double result() {
        return precision().money().toDouble(profit);
    }

    String side() {
        return direction == Direction.LONG ? "long" : "short";
    }

    /** With tags short enough to keep thousands of. */
    TradeRow clipped() {
        if (Math.max(entryTag.length(), exitTag.length()) <= MAX_TAG_LENGTH) {
            return this;
        }
        return new TradeRow(
                run,
                number,
                position,
                direction,
                entryTime,
                exitTime,
                quantity,
                entryPrice,
                exitPrice,
                fees,
                profit,
                worst,
                best,
                orders,
                moreOrders,
                Figures.clip(entryTag, MAX_TAG_LENGTH),
                Figures.clip(exitTag, MAX_TAG_LENGTH));
    }
}

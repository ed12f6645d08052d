package io.reprise.report.internal.measure;

import io.reprise.core.spi.ledger.Position;
import io.reprise.report.Direction;
import java.util.List;

/**
 * A trade, from flat to flat. Amounts are scaled. Money is in the account's currency, and quantities and prices are in
 * the shares that there were when it closed.
 *
 * @param quantity the largest position that it reached
 * @param entryPrice the average over its fills, as is the exit price
 * @param profit after fees, and with dividends
 * @param orders their ids, in the order in which they first filled; an adopted position begins with 0
 * @param moreOrders whether {@code orders} leaves some out
 */
public record ClosedTrade(
        Position position,
        Direction direction,
        long entryTime,
        long exitTime,
        long quantity,
        long entryPrice,
        long exitPrice,
        long fees,
        long profit,
        long worstExcursion,
        long bestExcursion,
        List<Long> orders,
        boolean moreOrders) {}

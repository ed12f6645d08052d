package io.reprise.report.internal.measure;

import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Counts and sums of the closed trades of one direction, or of both. */
final class TradeStatistics {
    private final PositiveAmounts wins = new PositiveAmounts();
    private final PositiveAmounts losses = new PositiveAmounts();
    private final Direction direction;
    private long trades;
    private double nanos;
    private long worst;
    private long best;

    private TradeStatistics(Direction direction) {
        this.direction = direction;
    }

    static TradeStatistics[] forEachDirection() {
        return Arrays.stream(Direction.values()).map(TradeStatistics::new).toArray(TradeStatistics[]::new);
    }

    /** Ignores a trade of the other direction. */
    void add(TradeResult trade) {
        if (direction == Direction.ALL || direction == trade.direction) {
            trades++;
            nanos += trade.nanos;
            worst = Math.max(worst, trade.worst);
            best = Math.max(best, trade.best);
            wins.add(trade.profit);
            losses.add(-trade.profit);
        }
    }

    void write(MetricValues values, Scale money) {
        values.put(Metric.TRADES, direction, BigDecimal.valueOf(trades));
        values.put(Metric.WINNERS, direction, BigDecimal.valueOf(wins.count));
        values.put(Metric.LOSERS, direction, BigDecimal.valueOf(losses.count));
        values.put(Metric.GROSS_PROFIT, direction, wins.total(money));
        values.put(Metric.GROSS_LOSS, direction, losses.total(money));
        values.put(Metric.LARGEST_WIN, direction, wins.count == 0 ? null : money.toDecimal(wins.largest));
        values.put(Metric.LARGEST_LOSS, direction, losses.count == 0 ? null : money.toDecimal(losses.largest));
        values.put(Metric.MAX_CONSECUTIVE_WINS, direction, BigDecimal.valueOf(wins.longestStreak));
        values.put(Metric.MAX_CONSECUTIVE_LOSSES, direction, BigDecimal.valueOf(losses.longestStreak));
        values.put(Metric.AVERAGE_TRADE_SECONDS, direction, nanos / trades / Times.SECOND);
        values.put(Metric.WORST_EXCURSION, direction, trades == 0 ? null : money.toDecimal(worst));
        values.put(Metric.BEST_EXCURSION, direction, trades == 0 ? null : money.toDecimal(best));
    }

    /** Counts and sums the amounts above 0. Any other amount ends a streak. */
    private static final class PositiveAmounts {
        private long count;
        private long largest;
        private long streak;
        private long longestStreak;
        private long sum;

        /** A gross sum can outgrow a long while the account itself stays well within one. */
        private BigInteger carried = BigInteger.ZERO;

        void add(long amount) {
            if (amount <= 0) {
                streak = 0;
                return;
            }
            count++;
            largest = Math.max(largest, amount);
            longestStreak = Math.max(longestStreak, ++streak);
            if (sum + amount < 0) {
                carried = carried.add(BigInteger.valueOf(sum));
                sum = 0;
            }
            sum += amount;
        }

        BigDecimal total(Scale money) {
            return new BigDecimal(carried.add(BigInteger.valueOf(sum)), money.decimals());
        }
    }
}

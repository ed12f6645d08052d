package io.reprise.report.internal.measure;

import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Counts and sums of the closed trades of one direction, or of both. */
final class Tally {
    private final Outcomes wins = new Outcomes();
    private final Outcomes losses = new Outcomes();
    private final Direction direction;
    private long trades;
    private double nanos;
    private long worst;
    private long best;

    private Tally(Direction direction) {
        this.direction = direction;
    }

    static Tally[] forEachDirection() {
        return Arrays.stream(Direction.values()).map(Tally::new).toArray(Tally[]::new);
    }

    /** Ignores a trade of the other direction. */
    void add(RoundTrip trade) {
        if (direction == Direction.ALL || direction == trade.direction()) {
            trades++;
            nanos += (double) trade.exitTime() - (double) trade.entryTime();
            worst = Math.max(worst, trade.worstExcursion());
            best = Math.max(best, trade.bestExcursion());
            wins.add(trade.profit());
            losses.add(-trade.profit());
        }
    }

    void write(Sheet sheet, Scale money) {
        sheet.put(Metric.TRADES, direction, BigDecimal.valueOf(trades));
        sheet.put(Metric.WINNERS, direction, BigDecimal.valueOf(wins.count));
        sheet.put(Metric.LOSERS, direction, BigDecimal.valueOf(losses.count));
        sheet.put(Metric.GROSS_PROFIT, direction, wins.total(money));
        sheet.put(Metric.GROSS_LOSS, direction, losses.total(money));
        sheet.put(Metric.LARGEST_WIN, direction, wins.count == 0 ? null : money.toDecimal(wins.largest));
        sheet.put(Metric.LARGEST_LOSS, direction, losses.count == 0 ? null : money.toDecimal(losses.largest));
        sheet.put(Metric.MAX_CONSECUTIVE_WINS, direction, BigDecimal.valueOf(wins.longestStreak));
        sheet.put(Metric.MAX_CONSECUTIVE_LOSSES, direction, BigDecimal.valueOf(losses.longestStreak));
        sheet.put(Metric.AVERAGE_TRADE_SECONDS, direction, nanos / trades / Times.SECOND);
        sheet.put(Metric.WORST_EXCURSION, direction, trades == 0 ? null : money.toDecimal(worst));
        sheet.put(Metric.BEST_EXCURSION, direction, trades == 0 ? null : money.toDecimal(best));
    }

    /** The amounts that are positive. Any other ends a streak. */
    private static final class Outcomes {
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

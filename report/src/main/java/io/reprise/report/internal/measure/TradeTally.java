package io.reprise.report.internal.measure;

import java.util.Arrays;
import java.util.Comparator;

/**
 * Adds closed trades to the portfolio's statistics. Those of one instant go in order of symbol, so that streaks do not
 * depend on the order of the instruments.
 */
final class TradeTally {
    private static final Comparator<TradeResult> BY_SYMBOL = Comparator.comparing(result -> result.symbol);

    private final TradeStatistics[] statistics = TradeStatistics.forEachDirection();
    private TradeResult[] waiting = {new TradeResult()};
    private int count;
    private long instant;

    /** Gives the place for a trade that has closed, which the caller fills in. */
    TradeResult add(long time) {
        if (time != instant) {
            flush();
            instant = time;
        }
        if (count == waiting.length) {
            waiting = Arrays.copyOf(waiting, 2 * count);
            for (int i = count; i < waiting.length; i++) {
                waiting[i] = new TradeResult();
            }
        }
        return waiting[count++];
    }

    TradeStatistics[] finish() {
        flush();
        return statistics;
    }

    private void flush() {
        Arrays.sort(waiting, 0, count, BY_SYMBOL);
        for (int i = 0; i < count; i++) {
            for (TradeStatistics each : statistics) {
                each.add(waiting[i]);
            }
        }
        count = 0;
    }
}

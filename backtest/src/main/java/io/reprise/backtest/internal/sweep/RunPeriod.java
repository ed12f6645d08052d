package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.List;

/**
 * The period of a run.
 *
 * @param from {@link Times#EARLIEST} to begin with the data
 * @param tradeFrom when the warm-up is over, or {@link Times#EARLIEST} if there is none
 * @param to the last time, or {@link Times#NEVER} to end with the data
 */
record RunPeriod(long from, long tradeFrom, long to) {
    SweepTask task(Json arguments) {
        return new SweepTask(arguments.toString(), from, tradeFrom, to);
    }

    /** The options that give this period to the {@code backtest} command. */
    List<String> options() {
        final List<String> words = new ArrayList<>();
        if (from != Times.EARLIEST) {
            words.addAll(List.of("--from", first(from)));
        }
        if (tradeFrom != Times.EARLIEST) {
            words.addAll(List.of("--trade-from", first(tradeFrom)));
        }
        if (to != Times.NEVER) {
            words.addAll(List.of("--to", last(to)));
        }
        return words;
    }

    /** A date alone, if the time is its start. */
    static String first(long time) {
        return Times.format(time).replace("T00:00:00Z", "");
    }

    /** A date alone, if the time is its end. */
    static String last(long time) {
        return Times.format(time).replace("T23:59:59.999999999Z", "");
    }
}

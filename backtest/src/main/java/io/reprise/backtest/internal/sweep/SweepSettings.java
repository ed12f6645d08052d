package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.backtest.internal.RunDates;
import io.reprise.core.spi.Shell;
import io.reprise.report.Metric;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * What a sweep is asked to do, besides its backtest.
 *
 * @param train the length of a training window in nanoseconds, or 0 for no walk-forward test
 * @param command what begins the command that reruns a row
 * @param dates how that command reads a date alone
 */
public record SweepSettings(Grid grid, Metric rank, long train, long test, String command, Supplier<RunDates> dates) {
    private static final Set<Metric> LESS_IS_BETTER = EnumSet.of(
            Metric.FEES,
            Metric.LOSERS,
            Metric.GROSS_LOSS,
            Metric.AVERAGE_LOSS,
            Metric.LARGEST_LOSS,
            Metric.MAX_CONSECUTIVE_LOSSES,
            Metric.WORST_EXCURSION,
            Metric.VOLATILITY,
            Metric.MAX_DRAWDOWN,
            Metric.MAX_DRAWDOWN_FRACTION,
            Metric.LONGEST_DRAWDOWN_SECONDS);

    boolean lessIsBetter() {
        return LESS_IS_BETTER.contains(rank);
    }

    /** The command that runs a row again, with a journal. */
    String rerun(Json arguments, RunPeriod period) {
        final List<String> words = new ArrayList<>();
        for (String name : arguments.keys()) {
            final Json value = arguments.get(name);
            final boolean plain = value.isText()
                    && value.asText().matches("\\p{L}.*")
                    && Axis.valueOf(value.asText()).equals(value);
            words.addAll(List.of("--arg", name + "=" + (plain ? value.asText() : value.toString())));
        }
        words.addAll(period.options(dates));
        return (command + " " + words.stream().map(Shell::quote).collect(Collectors.joining(" "))).strip();
    }
}

package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.backtest.internal.RunDates;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.core.spi.time.Times;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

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

    /** The options that give this period to a backtest of UTC data. A sweep's stored identity has them, whatever its zone. */
    List<String> options() {
        return options(() -> RunDates.UTC);
    }

    /** The options that give this period to the {@code backtest} command, as dates alone where it would read them alike. */
    List<String> options(Supplier<RunDates> dates) {
        final List<String> words = new ArrayList<>();
        if (from != Times.EARLIEST) {
            words.addAll(List.of("--from", format(from, dates.get()::first)));
        }
        if (tradeFrom != Times.EARLIEST) {
            words.addAll(List.of("--trade-from", format(tradeFrom, dates.get()::first)));
        }
        if (to != Times.NEVER) {
            words.addAll(List.of("--to", format(to, dates.get()::last)));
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

    /** The date that stands for a time, if one does. No zone's date is more than a day from UTC's. */
    private static String format(long time, ToLongFunction<LocalDate> timeOfDate) {
        final LocalDate utc = LocalDate.ofEpochDay(Math.floorDiv(time, Times.DAY));
        return Stream.of(utc, utc.minusDays(1), utc.plusDays(1))
                .filter(date -> timeOfDate.applyAsLong(date) == time)
                .map(LocalDate::toString)
                .findFirst()
                .orElse(Times.format(time));
    }
}

package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.internal.RunDates;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Sources;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A training window and the test window after it. Both runs begin a training window's length before the first, and send
 * no order until their own window opens; so whatever was warm in training is warm in the test.
 */
record Fold(long trainFrom, RunPeriod training, RunPeriod test) {
    private static final int MAX_FOLDS = 1000;

    /** Rolls on by a test window at a time. The last test ends with the data. */
    static List<Fold> over(LoadedJob job, RunPeriod wholePeriod, long train, long test) {
        final long[] range = rangeOf(job, wholePeriod);
        final long start = Math.max(range[0], wholePeriod.tradeFrom());
        final List<Fold> folds = new ArrayList<>();
        final RunDates dates = train % Times.DAY == 0 && test % Times.DAY == 0 ? datesOf(job) : RunDates.UTC;
        for (long from = start; plus(dates, from, train) <= range[1]; from = plus(dates, from, test)) {
            if (folds.size() == MAX_FOLDS) {
                throw new BadInputException(
                        "there would be more than the limit of " + MAX_FOLDS + " windows; make --test longer");
            }
            final long warmUp = Math.max(wholePeriod.from(), plus(dates, from, -train));
            final long split = plus(dates, from, train);
            folds.add(new Fold(
                    from,
                    new RunPeriod(warmUp, folds.isEmpty() ? wholePeriod.tradeFrom() : from, split - 1),
                    new RunPeriod(warmUp, split, Math.min(range[1], plus(dates, split, test) - 1))));
        }
        if (folds.isEmpty()) {
            throw new BadInputException("the training window leaves nothing to test on, as the data runs from "
                    + RunPeriod.first(start) + " to " + RunPeriod.last(range[1]) + "; make --train shorter");
        }
        return folds;
    }

    /** Windows of whole days go by the first instrument's clock, so that a change of the clocks moves no bar to another. */
    private static RunDates datesOf(LoadedJob job) {
        for (Source source : sourcesOf(job)) {
            for (StreamInfo stream : source.streams()) {
                if (stream.tradable()) {
                    return RunDates.of(source, stream, job.header().config());
                }
            }
        }
        return RunDates.UTC;
    }

    /** Stops at the ends of time, where a clock's offset would overflow. */
    private static long plus(RunDates dates, long time, long length) {
        final double sum = (double) time + (double) length;
        if (Math.abs(sum) > (double) (Times.NEVER - 2 * Times.DAY)) {
            return sum > 0 ? Times.NEVER : Times.EARLIEST;
        }
        return dates.plus(time, length);
    }

    private static List<Source> sourcesOf(LoadedJob job) {
        final List<Source> sources = new ArrayList<>(job.data().sources());
        job.data().tables().values().stream()
                .map(SweepData.Table::source)
                .filter(Objects::nonNull)
                .forEach(sources::add);
        return sources;
    }

    /** The start of the first record, and the time of the last. */
    private static long[] rangeOf(LoadedJob job, RunPeriod wholePeriod) {
        final long[] range = {Times.NEVER, Times.EARLIEST};
        for (Source source : sourcesOf(job)) {
            try (Cursor records =
                    Sources.merge(List.of(source), job.header().config()).open(wholePeriod.from())) {
                for (Event record = records.next();
                        record != null && record.time() <= wholePeriod.to();
                        record = records.next()) {
                    range[0] = Math.min(range[0], record.startTime());
                    range[1] = Math.max(range[1], record.time());
                }
            }
        }
        if (range[1] == Times.EARLIEST) {
            throw new BadInputException("a walk-forward test needs data; check the data's range, and --from and --to");
        }
        return range;
    }
}

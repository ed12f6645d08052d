package io.reprise.core.internal.series;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Cuts time into the longer intervals of a resampling, by an instrument's calendar. */
final class ResamplingBuckets {
    private static final long HOUR = 3_600 * Times.SECOND;
    private static final long FIRST_MONDAY = 4;
    private static final int MAX_DAYS = 3_660;
    private static final int FIRST_YEAR = 1660;

    /** The first date of each month, well past both ends of the engine's time, since a LocalDate would be garbage. */
    private static final long[] MONTHS = LongStream.range(0, (2280 - FIRST_YEAR) * 12)
            .map(month -> LocalDate.of(FIRST_YEAR, 1, 1).plusMonths(month).toEpochDay())
            .toArray();

    private final TradingDays days;
    private final Length span;
    private long start;
    private long end;

    /** A length of time: nanoseconds, which from a day up are whole days, or else months, of up to 31 days each. */
    record Length(long nanos, int months, String name) {
        static Length of(Duration interval) {
            final boolean inRange = !interval.isNegative() && !interval.isZero() && interval.toDays() <= MAX_DAYS;
            if (!inRange || (interval.toDays() > 0 && interval.toNanos() % Times.DAY != 0)) {
                throw new IllegalArgumentException(
                        "resample needs a positive interval that is under a day, or whole days up to ten years, not "
                                + interval);
            }
            return new Length(interval.toNanos(), 0, interval.toString());
        }

        static Length of(Period interval) {
            final long days = interval.get(ChronoUnit.DAYS);
            if (interval.toTotalMonths() == 0) {
                return new Length(of(Duration.ofDays(days)).nanos(), 0, interval.toString());
            }
            if (days != 0 || interval.toTotalMonths() < 0 || interval.toTotalMonths() > 120) {
                throw new IllegalArgumentException(
                        "resample needs either days or months, up to ten years, not " + interval);
            }
            return new Length(
                    interval.toTotalMonths() * 31 * Times.DAY, (int) interval.toTotalMonths(), interval.toString());
        }
    }

    ResamplingBuckets(TradingDays days, Length span) {
        this.days = days;
        this.span = span;
    }

    long start() {
        return start;
    }

    long end() {
        return end;
    }

    /** Moves to the bucket that holds a time which is in session. */
    void moveTo(long time) {
        final long date = days.dateOf(time);
        if (span.months > 0) {
            final int found = Arrays.binarySearch(MONTHS, date);
            final int month = found >= 0 ? found : -found - 2;
            final int first = month - (FIRST_YEAR * 12 + month) % span.months;
            moveToDates(MONTHS[first], MONTHS[first + span.months] - 1);
        } else if (span.nanos >= Times.DAY) {
            final long length = span.nanos / Times.DAY;
            final long first = date - Math.floorMod(date - FIRST_MONDAY, length);
            moveToDates(first, first + length - 1);
        } else {
            moveWithinDay(time, days.open(date));
            end = Math.min(end, days.close(date));
        }
    }

    private void moveToDates(long firstDate, long lastDate) {
        start = days.open(firstDate);
        end = days.close(lastDate);
    }

    /** Buckets of up to an hour follow elapsed time. Longer ones follow the wall clock, even across a clock change. */
    private void moveWithinDay(long time, long open) {
        if (span.nanos <= HOUR) {
            start = time - Math.floorMod(time - open, span.nanos);
            end = start + span.nanos;
            return;
        }
        long local = days.clock().toLocal(open);
        end = open;
        do {
            start = end;
            local += span.nanos;
            end = days.clock().toInstant(local);
        } while (end <= time);
    }
}

package io.reprise.backtest.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A time as a user gave it.
 *
 * @param date null unless it is a date alone, whose time depends on the run's {@link RunDates}
 */
public record TimeOrDate(long time, @Nullable LocalDate date) {
    static TimeOrDate of(long time) {
        return new TimeOrDate(time, null);
    }

    public static TimeOrDate of(Instant time) {
        return of(Times.nanos(time));
    }

    /** @throws BadInputException if it is too far off for a run's times */
    public static TimeOrDate of(LocalDate date) {
        if (date.getYear() < 1678 || date.getYear() > 2261) {
            throw new BadInputException(date + " is outside the years 1678 to 2261");
        }
        return new TimeOrDate(date.toEpochDay() * Times.DAY, date);
    }

    static TimeOrDate parse(String text) {
        return Times.isDateAlone(text) ? of(LocalDate.parse(text.strip())) : of(Times.parse(text));
    }

    /** @param ofDate is called only for a date alone */
    long resolve(ToLongFunction<LocalDate> ofDate) {
        return date == null ? time : ofDate.applyAsLong(date);
    }

    @Override
    public String toString() {
        return date == null ? Times.format(time) : date.toString();
    }
}

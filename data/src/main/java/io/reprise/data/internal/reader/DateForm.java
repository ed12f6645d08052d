package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import java.util.Locale;

/** How a file writes its dates. The first four give the order of a date's parts where it does not show. */
enum DateForm {
    YMD("year first", 0),
    /** As {@link #YMD}, but six digits are a year and a month. */
    YM("year and month", 0),
    DMY("day first", 0),
    MDY("month first", 0),
    EXCEL("spreadsheet serial numbers", 0),
    S("seconds since 1970", 9),
    MS("milliseconds since 1970", 6),
    US("microseconds since 1970", 3),
    NS("nanoseconds since 1970", 0),
    /** The unit is guessed for each row, for a vendor that changed its unit and has no times near 1970. */
    ANY_EPOCH("counts from 1970", 0);

    final String description;

    final int power;

    DateForm(String description, int power) {
        this.description = description;
        this.power = power;
    }

    /** Reads the value of {@code --date-format}. Of a pattern, only the order of day, month and year matters. */
    static DateForm of(String format) {
        // The minutes of a time of day must not pass for the month.
        final String text = format.strip().toLowerCase(Locale.ROOT).replaceFirst("(h+|%i)[:.]?%?m+", "");
        for (DateForm form : values()) {
            if (form.name().equalsIgnoreCase(text) && form != ANY_EPOCH) {
                return form;
            }
        }
        final int day = text.indexOf('d');
        final int month = text.replace("%b", "%m").indexOf('m');
        final int year = text.indexOf('y');
        if (year >= 0 && month > year && (day > month || day < 0)) {
            return day < 0 ? YM : YMD;
        }
        if (day >= 0 && month >= 0 && year > Math.max(day, month)) {
            return day < month ? DMY : MDY;
        }
        throw new BadInputException("--date-format " + CellText.quote(format) + " is not understood; give a pattern"
                + " such as dd/MM/yyyy, or one of dmy, mdy, ymd, s, ms, us, ns and excel");
    }

    /** Guesses an epoch's unit from the size of a count: roughly the largest that keeps it before the year 2262. */
    static DateForm ofEpoch(double count) {
        final double size = Math.abs(count);
        return size < 1e10 ? S : size < 1e13 ? MS : size < 1e16 ? US : NS;
    }

    DateForm finer() {
        return this == S ? MS : this == MS ? US : NS;
    }

    boolean isText() {
        return compareTo(MDY) <= 0;
    }
}

package io.reprise.fix.internal.message;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message that has arrived, with its header, or one entry of a repeating group. A value that is required and missing, or
 * is not of its type, raises {@link IllegalArgumentException}.
 */
public interface Fields {
    DateTimeFormatter TIMESTAMP = new DateTimeFormatterBuilder()
            .appendPattern("uuuuMMdd-HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
            .toFormatter();

    /** Empty if the field is absent. */
    String text(int tag);

    /** The entries of the repeating group that this tag counts. */
    List<Fields> groups(int tag);

    default String type() {
        return text(Tag.MSG_TYPE);
    }

    default boolean has(int tag) {
        return !text(tag).isEmpty();
    }

    default String require(int tag) {
        final String text = text(tag);
        if (text.isEmpty()) {
            throw new IllegalArgumentException("tag " + tag + " is missing");
        }
        return text;
    }

    /** The value of a field of one character, or a space. */
    default char code(int tag) {
        final String text = text(tag);
        return text.length() == 1 ? text.charAt(0) : ' ';
    }

    default boolean flag(int tag) {
        return code(tag) == 'Y';
    }

    default int integer(int tag, int otherwise) {
        try {
            return has(tag) ? Integer.parseInt(text(tag)) : otherwise;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("tag " + tag + " is not a whole number");
        }
    }

    default BigDecimal requireDecimal(int tag) {
        final String text = require(tag);
        try {
            // FIX has no exponents, and a large one would take all the memory there is.
            if (text.indexOf('e') < 0 && text.indexOf('E') < 0) {
                return new BigDecimal(text);
            }
        } catch (NumberFormatException e) {
            // It is named below, by its tag.
        }
        throw new IllegalArgumentException("tag " + tag + " is not a number");
    }

    default @Nullable BigDecimal decimal(int tag) {
        return has(tag) ? requireDecimal(tag) : null;
    }

    /** NaN if the field is absent. */
    default double number(int tag) {
        return has(tag) ? requireDecimal(tag).doubleValue() : Double.NaN;
    }

    /** In nanoseconds since the epoch. */
    default long time(int tag) {
        return parseTime(require(tag));
    }

    /** Reads a UTCTimestamp, and drops any digits past the nanosecond. */
    static long parseTime(String text) {
        try {
            final int length = Math.min(text.length(), "YYYYMMDD-HH:MM:SS.123456789".length());
            final Instant time =
                    LocalDateTime.parse(text.substring(0, length), TIMESTAMP).toInstant(ZoneOffset.UTC);
            return Math.multiplyExact(time.getEpochSecond(), 1_000_000_000) + time.getNano();
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException(text + " is not a time");
        }
    }
}

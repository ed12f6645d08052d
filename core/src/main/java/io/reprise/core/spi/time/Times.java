package io.reprise.core.spi.time;

import io.reprise.core.BadInputException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times and durations as nanoseconds, and as people write them. */
public final class Times {
    /** Later than every time. */
    public static final long NEVER = Long.MAX_VALUE;

    /** Earlier than every time. */
    public static final long EARLIEST = Long.MIN_VALUE;

    public static final long SECOND = 1_000_000_000L;
    public static final long DAY = 86_400 * SECOND;

    private static final Pattern DURATION = Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?(ns|us|µs|ms|s|m|h|d)");

    private Times() {}

    /** @throws BadInputException outside the years 1678 to 2261 */
    public static long nanos(Instant time) {
        try {
            return Math.addExact(Math.multiplyExact(time.getEpochSecond(), SECOND), time.getNano());
        } catch (ArithmeticException e) {
            throw new BadInputException(time + " is outside the years 1678 to 2261", e);
        }
    }

    public static Instant instant(long nanos) {
        return Instant.ofEpochSecond(0, nanos);
    }

    /** ISO-8601 in UTC. */
    public static String format(long nanos) {
        return instant(nanos).toString();
    }

    /** Reads ISO-8601, in UTC unless it has an offset. A date alone means the start of that day. */
    public static long parseFrom(String text) {
        return parse(text, LocalTime.MIDNIGHT);
    }

    /** Reads ISO-8601, in UTC unless it has an offset. A date alone means 23:59:59, when a daily bar ends. */
    public static long parse(String text) {
        return parse(text, LocalTime.of(23, 59, 59));
    }

    /** As {@link #parse}, for an inclusive bound: a date alone takes in the whole of that day's last second. */
    public static long parseTo(String text) {
        return parse(text, LocalTime.MAX);
    }

    /** Reads a duration such as {@code 5ms}, {@code 1.5h} or {@code 30d}. */
    public static long parseDuration(String text) {
        final Matcher parts = DURATION.matcher(text.strip().equals("0") ? "0s" : text.strip());
        if (!parts.matches()) {
            throw new BadInputException(
                    "\"" + text + "\" is not a duration; write a number with ns, us, ms, s, m, h or d, as in 5ms");
        }
        final long unit = switch (parts.group(2)) {
            case "ns" -> 1;
            case "ms" -> 1_000_000;
            case "s" -> SECOND;
            case "m" -> 60 * SECOND;
            case "h" -> 3_600 * SECOND;
            case "d" -> DAY;
            default -> 1_000;
        };
        try {
            return new BigDecimal(parts.group(1))
                    .multiply(BigDecimal.valueOf(unit))
                    .longValueExact();
        } catch (ArithmeticException e) {
            throw new BadInputException(
                    "the duration " + text + " is not a whole number of nanoseconds under 292 years", e);
        }
    }

    /** Whether the text is a date with no time of day, since only that has a start that differs from its end. */
    public static boolean isDateAlone(String text) {
        return parseFrom(text) != parseTo(text);
    }

    /** {@code time + duration} for a duration that is not negative, or {@link #NEVER} if that is too far off. */
    public static long plus(long time, long duration) {
        final long sum = time + duration;
        return sum < time ? NEVER : sum;
    }

    private static long parse(String text, LocalTime ofDate) {
        final String iso = text.strip().replace(' ', 'T');
        try {
            if (iso.length() <= "yyyy-mm-dd".length()) {
                return nanos(LocalDate.parse(iso).atTime(ofDate).toInstant(ZoneOffset.UTC));
            }
            final var parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, Instant::from, LocalDateTime::from);
            return nanos(
                    parsed instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(parsed));
        } catch (DateTimeException e) {
            throw new BadInputException(
                    "\"" + text + "\" is not a time; write it as 2024-01-02 or 2024-01-02T14:30:00Z", e);
        }
    }
}

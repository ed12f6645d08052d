package io.reprise.core.spi.time;

import java.time.DateTimeException;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/** The local hours of a trading day. One that does not close after it opens begins on the evening before. */
public record TradingSession(LocalTime open, LocalTime close) {
    /** Reads {@code 08:30-15:00}; null if the text is not of that form. */
    public static @Nullable TradingSession parse(String text) {
        final String[] ends = text.replace("24:00", "00:00").split("-", -1);
        try {
            return ends.length == 2 ? new TradingSession(timeOf(ends[0]), timeOf(ends[1])) : null;
        } catch (DateTimeException e) {
            return null;
        }
    }

    @Override
    public String toString() {
        return open + "-" + close;
    }

    private static LocalTime timeOf(String text) {
        return LocalTime.parse(text.strip().replaceFirst("^(\\d):", "0$1:"));
    }
}

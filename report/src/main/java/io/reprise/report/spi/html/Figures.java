package io.reprise.report.spi.html;

import io.reprise.report.Metric;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;

/** Numbers and times as a reader wants them. NaN is undefined, and shows as a dash. */
public final class Figures {
    public static final String UNDEFINED = "–";

    private Figures() {}

    /** With thousands separators, and a true minus sign. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? exact(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP))
                : UNDEFINED;
    }

    public static String exact(BigDecimal value) {
        final StringBuilder text = new StringBuilder(value.abs().toPlainString());
        final int point = text.indexOf(".");
        for (int at = (point < 0 ? text.length() : point) - 3; at > 0; at -= 3) {
            text.insert(at, ',');
        }
        return (value.signum() < 0 ? "−" : "") + text;
    }

    /** A count with its noun, as in "1 bar" or "2,000 bars". */
    public static String count(long count, String noun) {
        return exact(BigDecimal.valueOf(count)) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String percent(double fraction) {
        if (!Double.isFinite(fraction)) {
            return UNDEFINED;
        }
        return fraction > 1e5 ? "over 10,000,000%" : fixed(fraction * 100, percentDecimals(fraction)) + "%";
    }

    /** Enough for a fraction, as a percentage, to show two digits or three. */
    public static int percentDecimals(double fraction) {
        final double size = Math.abs(fraction) * 100;
        if (size > 0 && size < 0.1) {
            return Math.min(6, 1 - (int) Math.floor(StrictMath.log10(size)));
        }
        return size >= 1000 ? 0 : size >= 10 ? 1 : 2;
    }

    /** Cents, or more for an account as small in number as one kept in bitcoin. To show money, use {@link MoneyFormat}. */
    public static int moneyDecimals(double equity) {
        return equity > 0 ? Math.max(2, Math.min(8, 5 - (int) Math.floor(StrictMath.log10(equity)))) : 2;
    }

    public static String duration(double seconds) {
        if (!Double.isFinite(seconds)) {
            return UNDEFINED;
        }
        if (seconds >= 86_400) {
            return fixed(seconds / 86_400, seconds >= 8_640_000 ? 0 : 1) + " days";
        }
        if (seconds >= 60) {
            return seconds >= 3600 ? fixed(seconds / 3600, 1) + " h" : fixed(seconds / 60, 1) + " min";
        }
        return seconds >= 1 || seconds == 0 ? fixed(seconds, 1) + " s" : fixed(seconds * 1000, 1) + " ms";
    }

    /** A metric in its own unit: a count, a percentage, a ratio, a duration or money. */
    public static String metric(Metric metric, double value, int moneyDecimals) {
        return switch (metric) {
            case TRADES, WINNERS, LOSERS, MAX_CONSECUTIVE_WINS, MAX_CONSECUTIVE_LOSSES, PERIODS_PER_YEAR ->
                fixed(value, 0);
            case WIN_RATE, TOTAL_RETURN, BUY_AND_HOLD_RETURN, CAGR, VOLATILITY, MAX_DRAWDOWN_FRACTION, EXPOSURE ->
                percent(value);
            case PROFIT_FACTOR, PAYOFF_RATIO, SHARPE, SORTINO, CALMAR, RETURN_ON_ACCOUNT, TURNOVER -> fixed(value, 2);
            case AVERAGE_TRADE_SECONDS, LONGEST_DRAWDOWN_SECONDS -> duration(value);
            default -> fixed(value, moneyDecimals);
        };
    }

    /** Dates alone, unless the two are within days of each other. */
    public static String period(Instant from, Instant to) {
        final String first = from.toString().replace('T', ' ');
        final String last = to.toString().replace('T', ' ');
        if (Duration.between(from, to).toDays() >= 3) {
            return first.substring(0, 10) + " to " + last.substring(0, 10);
        }
        final int same = first.regionMatches(0, last, 0, 11) ? 11 : 0;
        return first.substring(0, 19) + " to " + last.substring(same, 19) + " UTC";
    }

    /** The class that colours a profit or a loss. */
    public static String tone(double value) {
        return value > 0 ? "gain" : value < 0 ? "loss" : "";
    }

    /** At most so many characters of a user's text. */
    public static String clip(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length) + "…";
    }
}

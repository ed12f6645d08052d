package io.reprise.report.spi.html;

import java.util.Currency;

/**
 * How many decimals an account's money shows. A currency that the JDK knows has its own: 0 for JPY, 2 for USD and 3 for
 * KWD. Any other, such as BTC, has as many as suit the size of the account, and more for an amount that needs them.
 */
public final class MoneyFormat {
    private static final int MOST_DECIMALS = 16;

    private final int decimals;
    private final boolean widens;

    private MoneyFormat(int decimals, boolean widens) {
        this.decimals = decimals;
        this.widens = widens;
    }

    /** @param equity what the account starts with, or 0 if that is not known */
    public static MoneyFormat of(String currency, double equity) {
        final int official = officialDecimals(currency);
        return new MoneyFormat(official < 0 ? Figures.moneyDecimals(equity) : official, official < 0);
    }

    /** Those of an ordinary amount. */
    public int decimals() {
        return decimals;
    }

    /** Those of this amount. In a currency with none of its own, they are enough to show two digits of it. */
    public int decimals(double amount) {
        if (!widens || amount == 0 || !Double.isFinite(amount)) {
            return decimals;
        }
        final int needed = 1 - (int) Math.floor(StrictMath.log10(Math.abs(amount)));
        return Math.max(decimals, Math.min(MOST_DECIMALS, needed));
    }

    /** As {@link Figures#fixed} writes it, without the currency's code. */
    public String format(double amount) {
        return Figures.fixed(amount, decimals(amount));
    }

    /** Adds what the pages' script function {@code moneyFormat} reads. */
    public PageData addTo(PageData data) {
        return data.put("decimals", decimals).put("widens", widens);
    }

    /** Negative for a code that is unknown, and for one that has no minor unit, such as gold's. */
    private static int officialDecimals(String currency) {
        try {
            return Currency.getInstance(currency).getDefaultFractionDigits();
        } catch (IllegalArgumentException unknown) {
            return -1;
        }
    }
}

package io.reprise.core.spi;

/** Text for the CSV files that Reprise writes. */
public final class Csv {
    private Csv() {}

    /** A cell that a spreadsheet shows as text, and never runs as a formula. Not for numbers. */
    public static String text(String value) {
        final String bare = value.stripLeading();
        final String safe = !bare.isEmpty() && "=+-@".indexOf(bare.charAt(0)) >= 0 ? "'" + value : value;
        return safe.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}

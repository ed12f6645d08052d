package io.reprise.report.internal.rows;

import java.util.Locale;

/** The report's CSV files. Saved progress lists them in this order. */
public enum RowFile {
    FILLS,
    ORDERS,
    TRADES,
    EQUITY,
    LOG;

    public String fileName() {
        return name().toLowerCase(Locale.ROOT) + ".csv";
    }
}

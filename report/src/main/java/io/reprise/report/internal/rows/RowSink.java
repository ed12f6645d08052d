package io.reprise.report.internal.rows;

import io.reprise.report.spi.CsvWriter;

/** Where a report's rows go. */
public interface RowSink {
    CsvWriter open(RowFile file, String heading);
}

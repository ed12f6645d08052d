package io.reprise.report.internal.rows;

import java.io.IOException;
import java.io.OutputStream;

/** The start of each file, with its heading, as an earlier pass wrote it. */
public interface EarlierRows {
    void copy(RowFile file, OutputStream out) throws IOException;
}

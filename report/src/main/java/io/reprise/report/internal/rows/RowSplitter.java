package io.reprise.report.internal.rows;

import io.reprise.report.spi.CsvWriter;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Cuts the bytes that a {@link CsvWriter} wrote back into rows. A line break within quotes ends none. */
public final class RowSplitter extends OutputStream {
    private final ByteArrayOutputStream row = new ByteArrayOutputStream();
    private final Consumer<byte[]> heading;
    private final Consumer<byte[]> rows;
    private boolean quoted;
    private boolean pastHeading;

    /** Both are given a row without its line break. */
    public RowSplitter(Consumer<byte[]> heading, Consumer<byte[]> rows) {
        this.heading = heading;
        this.rows = rows;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        int from = offset;
        for (int at = offset; at < offset + length; at++) {
            quoted ^= bytes[at] == '"';
            if (bytes[at] == '\n' && !quoted) {
                row.write(bytes, from, at - from);
                (pastHeading ? rows : heading).accept(row.toByteArray());
                pastHeading = true;
                row.reset();
                from = at + 1;
            }
        }
        row.write(bytes, from, offset + length - from);
    }
}

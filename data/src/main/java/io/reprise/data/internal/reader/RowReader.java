package io.reprise.data.internal.reader;

/** Rows, one after another. */
interface RowReader extends AutoCloseable {
    /** Fills in the next row; false at the end. */
    boolean next(ParsedRow into);

    double progress();

    @Override
    void close();
}

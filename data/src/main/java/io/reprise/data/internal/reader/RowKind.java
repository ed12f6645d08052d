package io.reprise.data.internal.reader;

/** What a file's rows are, which fixes the order of a row's values. */
enum RowKind {
    /** Open, high, low, close, volume and adjusted close. */
    BARS,
    /** A trade's price and size; then bid, ask, bid size and ask size for each of any number of levels. */
    TICKS,
    /** The price and new size of one level of a book. */
    BOOK_CHANGES,
    /** The file's own numeric columns. */
    SERIES
}

package io.reprise.data.internal.reader;

import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.math.Decimals;

/** One line of a file, parsed. It is reused. Its values are decimals, in the order of its {@link RowKind}. */
final class ParsedRow {
    static final int BUY = 1;
    static final int SELL = 2;
    static final int SNAPSHOT = 4;

    /** The row is a trade among a book's changes. */
    static final int TRADE = 8;

    /** The time was written with its offset, or as a count from 1970. */
    static final int ABSOLUTE = 16;

    private static final int LINE_BITS = 40;
    private static final long LINES = (1L << LINE_BITS) - 1;
    private static final long REVERSED = 1L << LINE_BITS;

    final long[] mantissas;
    final byte[] exponents;
    long time;

    /** The wall-clock reading as written. */
    long local;

    /** Packs the file and the line, so that it sorts rows of one time into the order in which they happened. */
    long place;

    int symbol;
    int flags;

    ParsedRow(int values) {
        mantissas = new long[values];
        exponents = new byte[values];
    }

    static long place(int piece, long line, boolean newestFirst) {
        return (long) piece << (LINE_BITS + 1) | (newestFirst ? REVERSED | (LINES - line) : line);
    }

    static int pieceOf(long place) {
        return (int) (place >>> (LINE_BITS + 1));
    }

    static long lineOf(long place) {
        return (place & REVERSED) == 0 ? place & LINES : LINES - (place & LINES);
    }

    boolean is(int flag) {
        return (flags & flag) != 0;
    }

    boolean has(int value) {
        return mantissas[value] != Decimals.NONE;
    }

    double toDouble(int value) {
        return Decimals.toDouble(mantissas[value], exponents[value]);
    }

    void set(int value, long mantissa, int exponent) {
        mantissas[value] = mantissa;
        exponents[value] = (byte) exponent;
    }

    void put(int value, DecimalEncoder out) {
        out.mantissa(mantissas[value]).exponent(exponents[value]);
    }

    /** Whether one of its values is less than another. */
    boolean isBelow(int a, int b) {
        return exponents[a] == exponents[b]
                ? mantissas[a] < mantissas[b]
                : compare(mantissas[a], exponents[a], mantissas[b], exponents[b]) < 0;
    }

    boolean hasValuesOf(ParsedRow other) {
        for (int i = 0; i < mantissas.length; i++) {
            if (compare(mantissas[i], exponents[i], other.mantissas[i], other.exponents[i]) != 0) {
                return false;
            }
        }
        return true;
    }

    SideCode side() {
        return is(BUY) ? SideCode.BUY : is(SELL) ? SideCode.SELL : SideCode.UNKNOWN;
    }

    /** Compares by value, exactly. A missing value is less than any number. */
    private static int compare(long a, int aExponent, long b, int bExponent) {
        if (a == Decimals.NONE || b == Decimals.NONE || aExponent == bExponent) {
            return Long.compare(a, b);
        }
        if (aExponent < bExponent) {
            return -compare(b, bExponent, a, aExponent);
        }
        long scaled = a;
        for (int exponent = aExponent; exponent > bExponent; exponent--) {
            if (Math.abs(scaled) > Long.MAX_VALUE / 10) {
                return Long.signum(a);
            }
            scaled *= 10;
        }
        return Long.compare(scaled, b);
    }
}

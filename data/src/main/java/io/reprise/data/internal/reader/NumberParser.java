package io.reprise.data.internal.reader;

import io.reprise.core.spi.math.Decimals;

/** Reads a decimal as a mantissa and an exponent, exactly up to 18 digits, and without allocating. */
final class NumberParser {
    private static final int MAX_EXPONENT = 100;
    private static final int MAX_PLAIN_DIGITS = 18;
    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    private static final String MULTIPLES = "kmbt";
    private static final String[] CURRENCIES = {
        "usd", "eur", "gbp", "jpy", "chf", "cad", "aud", "nzd", "cny", "hkd", "inr", "sek", "nok", "dkk", "pln", "brl",
        "kr", "zł", "rs", "円", "元"
    };

    private final char mark;
    private final char grouping;
    long mantissa;
    int exponent;
    private int at;
    private boolean full;

    /** @param mark the decimal mark; the other of point and comma may group thousands */
    NumberParser(char mark) {
        this.mark = mark;
        grouping = mark == '.' ? ',' : '.';
    }

    double toDouble() {
        return Decimals.toDouble(mantissa, exponent);
    }

    /** The usual case, straight from the bytes: digits, with at most one decimal mark. */
    boolean parsePlain(LineReader line, int cell) {
        final int start = line.start(cell);
        final int length = line.end(cell) - start;
        return (length > 1 && length <= Long.BYTES)
                ? parseWord(line.word(start), length)
                : parseBytes(line.bytes(), start, start + length);
    }

    /** All the digits at once, since a loop over so few is mostly mispredicted branches. The first is the low byte. */
    private boolean parseWord(long word, int length) {
        // Each digit becomes its value, and zeros come in front.
        long digits = (word ^ ('0' * ONES)) << (Byte.SIZE * (Long.BYTES - length));
        final long other = digits ^ ((mark ^ '0') * ONES);
        final long marks = (other - ONES) & ~other & HIGH_BITS;
        exponent = 0;
        if (marks != 0) {
            final int shift = Long.numberOfTrailingZeros(marks) - 7;
            digits = (digits & (-256L << shift)) | ((digits & ~(-1L << shift)) << Byte.SIZE);
            exponent = shift / Byte.SIZE - 7;
        }
        final long pairs = (digits * 10 + (digits >>> 8)) & 0x00FF_00FF_00FF_00FFL;
        final long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000_FFFF_0000_FFFFL;
        mantissa = (fours * 10_000 + (fours >>> 32)) & 0xFFFF_FFFFL;
        return (((digits + (0x80 - 10) * ONES) | digits) & HIGH_BITS) == 0;
    }

    private boolean parseBytes(byte[] bytes, int start, int end) {
        long value = 0;
        int point = -1;
        for (int i = start; i < end; i++) {
            final int digit = bytes[i] - '0';
            if (digit >= 0 && digit <= 9) {
                value = value * 10 + digit;
            } else if (bytes[i] == mark && point < 0) {
                point = i;
            } else {
                return false;
            }
        }
        mantissa = value;
        exponent = point < 0 ? 0 : point + 1 - end;
        final int digits = end - start - (point < 0 ? 0 : 1);
        return digits > 0 && digits <= MAX_PLAIN_DIGITS;
    }

    /**
     * Also takes a sign or brackets, a currency, thousands marks and an exponent.
     *
     * @param suffixes whether {@code K}, {@code M}, {@code B}, {@code T} or {@code %} may follow
     */
    boolean parse(CellText cell, boolean suffixes) {
        at = 0;
        final boolean brackets = skip(cell, '(');
        boolean minus = !brackets && sign(cell);
        if (currency(cell) && !minus && !brackets) {
            minus = sign(cell);
        }
        if (!digits(cell) || !power(cell)) {
            return false;
        }
        skip(cell, ' ');
        if (suffixes && !skip(cell, '%') && cell.endOfWord(at) == at + 1) {
            final int multiple = MULTIPLES.indexOf(Character.toLowerCase(cell.charAt(at)));
            exponent += 3 * (multiple + 1);
            at += multiple < 0 ? 0 : 1;
        }
        currency(cell);
        mantissa = minus || brackets ? -mantissa : mantissa;
        return brackets == skip(cell, ')') && at == cell.length() && Math.abs(exponent) <= MAX_EXPONENT;
    }

    private boolean sign(CellText cell) {
        return !skip(cell, '+') && skip(cell, '-');
    }

    /** Skips {@code $}, {@code HK$} or {@code USD}, and a space after it. */
    private boolean currency(CellText cell) {
        final int end = cell.endOfWord(at);
        if (Character.getType(cell.charAt(end)) == Character.CURRENCY_SYMBOL && end - at <= 2) {
            at = end + 1;
        } else if (end > at && cell.indexIn(CURRENCIES, at, end) >= 0) {
            at = end;
        } else {
            return false;
        }
        skip(cell, ' ');
        return true;
    }

    private boolean digits(CellText cell) {
        mantissa = 0;
        exponent = 0;
        full = false;
        final char first = cell.charAt(at);
        final int whole = run(cell, 0);
        final char gap = cell.charAt(at);
        if ((gap == grouping || gap == ' ' || gap == '\'') && cell.isDigit(at + 1)) {
            // Groups of three; or of two before the last, as in India.
            int group = 0;
            while (cell.charAt(at) == gap && cell.isDigit(at + 1)) {
                at++;
                group = run(cell, 0);
                if (group != 3 && (group != 2 || gap != ',')) {
                    return false;
                }
            }
            if (group != 3 || whole == 0 || whole > 3 || first == '0') {
                return false;
            }
        }
        return whole + (skip(cell, mark) ? run(cell, -1) : 0) > 0;
    }

    /** Takes digits, each of which moves the exponent by {@code step}. Those that do not fit are rounded off. */
    private int run(CellText cell, int step) {
        final int start = at;
        for (; cell.isDigit(at); at++) {
            final int digit = cell.charAt(at) - '0';
            if (!full && mantissa <= (Long.MAX_VALUE - digit) / 10) {
                mantissa = mantissa * 10 + digit;
                exponent += step;
            } else {
                mantissa += !full && digit >= 5 && mantissa < Long.MAX_VALUE ? 1 : 0;
                exponent += step + 1;
                full = true;
            }
        }
        return at - start;
    }

    private boolean power(CellText cell) {
        if (Character.toLowerCase(cell.charAt(at)) != 'e' || cell.endOfWord(at) > at + 1) {
            return true;
        }
        at++;
        final boolean minus = sign(cell);
        final int start = at;
        int power = 0;
        for (; cell.isDigit(at) && at < start + 4; at++) {
            power = power * 10 + cell.charAt(at) - '0';
        }
        exponent += minus ? -power : power;
        return at > start;
    }

    private boolean skip(CellText cell, char c) {
        final boolean found = cell.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }
}

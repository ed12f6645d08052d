package io.reprise.report.internal.progress;

/** The start of a file: its length in bytes, and their CRC32C. */
record RowExtent(long length, int checksum) {
    static final RowExtent EMPTY = new RowExtent(0, 0);

    /** CRC32C's polynomial. As in the checksum itself, the highest bit stands for x^0. */
    private static final int POLYNOMIAL = 0x82F63B78;

    private static final int X_TO_THE_8 = 1 << 23;

    /** With more bytes after these. It does not need the bytes, so a file can grow without being read again. */
    RowExtent plus(RowExtent more) {
        int shifted = checksum;
        int power = X_TO_THE_8;
        for (long bytes = more.length; bytes != 0; bytes >>>= 1) {
            shifted = (bytes & 1) == 0 ? shifted : multiply(shifted, power);
            power = multiply(power, power);
        }
        return new RowExtent(length + more.length, shifted ^ more.checksum);
    }

    private static int multiply(int a, int b) {
        int product = 0;
        int term = b;
        for (int bits = a; bits != 0; bits <<= 1) {
            product ^= bits < 0 ? term : 0;
            term = (term >>> 1) ^ ((term & 1) == 0 ? 0 : POLYNOMIAL);
        }
        return product;
    }
}

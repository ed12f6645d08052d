package io.reprise.core.spi.ledger;

import io.reprise.core.spi.math.Decimals;
import java.util.Arrays;
import java.util.Objects;

/** One side of a book: its price levels, with level 0 the best. */
public final class PriceLadder {
    /** The size of a level whose data gives none. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    private final int sign;

    /** Prices × sign, ascending, so that the best is last and changes near the top move little. */
    private long[] keys = new long[16];

    private long[] sizes = new long[16];
    private int depth;

    public PriceLadder(boolean bids) {
        sign = bids ? 1 : -1;
    }

    public int depth() {
        return depth;
    }

    public long price(int level) {
        return keys[indexOf(level)] * sign;
    }

    public long size(int level) {
        return sizes[indexOf(level)];
    }

    /** The best price, or {@link Decimals#NONE}. */
    public long best() {
        return depth == 0 ? Decimals.NONE : keys[depth - 1] * sign;
    }

    public long sizeAt(long price) {
        final int index = Arrays.binarySearch(keys, 0, depth, price * sign);
        return index < 0 ? 0 : sizes[index];
    }

    /** Sets the size at a price; 0 removes the level. */
    public void set(long price, long size) {
        final int found = Arrays.binarySearch(keys, 0, depth, price * sign);
        if (found >= 0 && size > 0) {
            sizes[found] = size;
        } else if (found >= 0) {
            shift(found + 1, -1);
        } else if (size > 0) {
            final int index = -found - 1;
            shift(index, 1);
            keys[index] = price * sign;
            sizes[index] = size;
        }
    }

    /** Makes a price the best level, by removing all that are better. */
    public void setBest(long price, long size) {
        while (depth > 0 && keys[depth - 1] >= price * sign) {
            depth--;
        }
        if (size > 0) {
            makeRoom();
            keys[depth] = price * sign;
            sizes[depth++] = size;
        }
    }

    public void clear() {
        depth = 0;
    }

    private int indexOf(int level) {
        return depth - 1 - Objects.checkIndex(level, depth);
    }

    private void makeRoom() {
        if (depth == keys.length) {
            keys = Arrays.copyOf(keys, depth * 2);
            sizes = Arrays.copyOf(sizes, depth * 2);
        }
    }

    private void shift(int from, int by) {
        makeRoom();
        System.arraycopy(keys, from, keys, from + by, depth - from);
        System.arraycopy(sizes, from, sizes, from + by, depth - from);
        depth += by;
    }
}

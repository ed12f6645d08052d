package io.reprise.core.spi.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One order's fills as they now stand, and the corrections that it has had. Only a correction allocates. */
final class ExecutionHistory {
    /** Each fill takes four longs: its execution id, quantity, price and fee. */
    private static final int WORDS = 4;

    /** In the order of their arrival. */
    final List<Correction> corrections = new ArrayList<>(0);

    /** By execution id; null until there is one. */
    @Nullable
    Map<Long, AssetFee> assetFees;

    private long[] fills = new long[WORDS];
    private int count;
    private long highest = Long.MIN_VALUE;

    /** New terms for the fill, or the earlier correction, that it names. */
    static final class Correction {
        final BookedFill terms;
        final long corrects;
        final long time;

        /** The index of the fill that it leads back to, or -1 while that has not come. */
        int fill = -1;

        boolean inForce;

        Correction(BookedFill terms, long corrects, long time) {
            this.terms = terms;
            this.corrects = corrects;
            this.time = time;
        }
    }

    void clear() {
        count = 0;
        corrections.clear();
        assetFees = null;
        highest = Long.MIN_VALUE;
    }

    /** Keeps a fill, and says whether it is new. */
    boolean add(long execution, long quantity, long price, long fee) {
        if (execution <= highest && has(execution)) {
            return false;
        }
        highest = Math.max(highest, execution);
        if (count * WORDS == fills.length) {
            fills = Arrays.copyOf(fills, 2 * fills.length);
        }
        fills[count * WORDS] = execution;
        set(count++, quantity, price, fee);
        return true;
    }

    /** The index of the fill with this execution id, or of the one that a correction with this id leads back to; or -1. */
    int indexOf(long execution) {
        final int index = find(execution);
        return index >= 0
                ? index
                : corrections.stream()
                        .filter(correction -> correction.terms.execution() == execution)
                        .mapToInt(correction -> correction.fill)
                        .max()
                        .orElse(-1);
    }

    @Nullable
    AssetFee assetFeeOf(long execution) {
        return assetFees == null ? null : assetFees.get(execution);
    }

    List<BookedFill> all() {
        return IntStream.range(0, count).mapToObj(this::get).toList();
    }

    BookedFill get(int index) {
        final int at = index * WORDS;
        return new BookedFill(fills[at], fills[at + 1], fills[at + 2], fills[at + 3]);
    }

    void set(int index, long quantity, long price, long fee) {
        final int at = index * WORDS;
        fills[at + 1] = quantity;
        fills[at + 2] = price;
        fills[at + 3] = fee;
    }

    private boolean has(long execution) {
        return find(execution) >= 0;
    }

    private int find(long execution) {
        int index = count - 1;
        while (index >= 0 && fills[index * WORDS] != execution) {
            index--;
        }
        return index;
    }
}

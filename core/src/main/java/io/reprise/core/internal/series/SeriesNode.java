package io.reprise.core.internal.series;

import io.reprise.api.SeriesBoundsException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.BitUtil;

/**
 * One series: how its next value is made, and a ring of its latest values. It steps with its clock, from the first
 * tick on which all its inputs have a value. Once it has emitted, it emits on every step.
 */
public abstract class SeriesNode {
    /** How far a ring grows by itself, unless the strategy asks for more. */
    static final int MAX_AUTOMATIC_LENGTH = 4096;

    /** The longest look-back or period, which takes 8 MB. */
    public static final int MAX_LENGTH = 1_000_000;

    private static final int INITIAL_LENGTH = 16;
    private static final int MAX_SHARED_VALUES = 1 << 15;
    private static final int NEVER = -1;

    final SeriesClock clock;
    private final String name;
    private final SeriesNode[] inputs;
    private double[] ring = new double[INITIAL_LENGTH];
    /** Value {@code n} is in row {@code n & mask} of the ring. Its rows are one wide, unless it is shared. */
    private int mask = INITIAL_LENGTH - 1;

    private int width = 1;
    private int column;

    /** Where the next value goes, unless that is past the ring's end. */
    private int slot;

    private double last = Double.NaN;
    private long count;
    private int growAt = INITIAL_LENGTH;
    private int requiredLength = 1;
    private boolean inputsReady;

    /** A node on the clock that its inputs share, or on the interval clock if they have none in common. */
    SeriesNode(String name, SeriesNode... inputs) {
        this(inputs[0].clock.graph.clockOf(inputs), name, inputs);
    }

    SeriesNode(SeriesClock clock, String name, SeriesNode... inputs) {
        this.clock = clock;
        this.name = name;
        this.inputs = inputs;
    }

    /** Reads the inputs, and calls {@link #emit} unless it is still warming up. */
    protected abstract void step();

    /** How many values it has had. */
    final long count() {
        return count;
    }

    final double last() {
        return last;
    }

    /** An earlier value, for a node that has called {@link #keep} for it. Unchecked. */
    final double at(int barsAgo) {
        return ring[indexOf(count - 1 - barsAgo)];
    }

    /** Keeps at least this many values. Only before the first. */
    final void keep(int length) {
        requiredLength = Math.max(requiredLength, length);
        if (requiredLength > capacity()) {
            grow(requiredLength);
        }
    }

    /** How many values it has room for. */
    final int capacity() {
        return mask + 1;
    }

    /** Counts values without storing them. Only before the first, and only if enough will follow to fill the ring. */
    final void skip(long values) {
        while (growAt != NEVER && growAt <= values) {
            grow(2 * capacity());
        }
        count = values;
        resetSlot();
    }

    @Override
    public final String toString() {
        return name;
    }

    final void emit(double value) {
        final int at = slot < ring.length ? slot : wrapOrGrow();
        ring[at] = value;
        slot = at + width;
        last = value;
        count++;
    }

    /** A strategy's read of the latest value. */
    final double now() {
        if (Double.isNaN(last) && count == 0) {
            throw outOfBounds(0);
        }
        return last;
    }

    /** A strategy's read of any value. It notes how far back the strategy looks, for {@link #freeze}. */
    final double get(int barsAgo) {
        if (barsAgo < 0 || barsAgo >= count || barsAgo > mask) {
            throw outOfBounds(barsAgo);
        }
        if (barsAgo >= requiredLength && !clock.graph.validating) {
            requiredLength = barsAgo + 1;
        }
        return at(barsAgo);
    }

    /** The raw series or variable that is reached by always following the first input. */
    final SeriesNode firstSource() {
        SeriesNode node = this;
        while (node.inputs.length > 0) {
            node = node.inputs[0];
        }
        return node;
    }

    final void stepIfReady() {
        if (inputsReady || checkInputsReady()) {
            step();
        }
    }

    /**
     * Fixes each ring at what was declared or read, or at the floor if that is more. Series of which only the latest value
     * is read share their rings, so that with hundreds of instruments an interval writes to a few rows and not to
     * thousands of scattered cache lines.
     */
    static void freeze(List<SeriesNode> nodes, int floor) {
        final int length = BitUtil.findNextPositivePowerOfTwo(floor);
        final List<SeriesNode> sharing = new ArrayList<>();
        for (SeriesNode node : nodes) {
            node.growAt = NEVER;
            if (node.requiredLength == 1 && node.count > 0) {
                sharing.add(node);
            } else {
                node.resize(Math.max(node.requiredLength, floor));
            }
        }
        final int most = Math.max(1, MAX_SHARED_VALUES / length);
        for (int from = 0; from < sharing.size(); from += most) {
            final int width = Math.min(most, sharing.size() - from);
            final double[] shared = new double[length * width];
            for (int column = 0; column < width; column++) {
                sharing.get(from + column).moveTo(shared, width, column);
            }
        }
    }

    private int indexOf(long value) {
        return ((int) value & mask) * width + column;
    }

    private void resetSlot() {
        slot = count == 0 ? column : indexOf(count - 1) + width;
    }

    /** At the ring's end: grows it if it may, and gives the next value's place. */
    private int wrapOrGrow() {
        if (count == growAt) {
            grow(2 * capacity());
        }
        return indexOf(count);
    }

    private boolean checkInputsReady() {
        for (SeriesNode input : inputs) {
            if (input.count == 0) {
                return false;
            }
        }
        inputsReady = true;
        return true;
    }

    private void grow(int length) {
        resize(length);
        growAt = capacity() < MAX_AUTOMATIC_LENGTH ? capacity() : NEVER;
    }

    private void resize(int length) {
        moveTo(new double[BitUtil.findNextPositivePowerOfTwo(length)], 1, 0);
    }

    private void moveTo(double[] newRing, int newWidth, int newColumn) {
        final int newMask = newRing.length / newWidth - 1;
        for (long i = Math.max(0, count - 1 - Math.min(mask, newMask)); i < count; i++) {
            newRing[((int) i & newMask) * newWidth + newColumn] = ring[indexOf(i)];
        }
        ring = newRing;
        mask = newMask;
        width = newWidth;
        column = newColumn;
        resetSlot();
    }

    private SeriesBoundsException outOfBounds(int barsAgo) {
        final String read = name + ".get(" + barsAgo + ")";
        if (barsAgo < 0) {
            return new SeriesBoundsException(
                    read + " would read the future; 0 is the latest value, and 1 the one before");
        }
        if (barsAgo >= count) {
            return new SeriesBoundsException(read + " looks back too far: the series has had " + count
                    + " values; wait for more with requireBarCount(n) in onPrepare, or ask isReady()");
        }
        if (barsAgo >= MAX_LENGTH) {
            return new SeriesBoundsException(
                    read + " looks back too far: at most " + MAX_LENGTH + " values can be kept");
        }
        return new SeriesBoundsException(read + " looks back too far: only the last " + capacity()
                + " values are kept; call minSeriesLength(" + (barsAgo + 1L) + ") in onPrepare");
    }
}

package io.reprise.report.spi;

import java.util.Arrays;

/**
 * Rows of values over time, in bounded memory. Until it is full it keeps every row. Then it cuts time into equal spans,
 * and keeps the rows in which a column is highest or lowest within its span, with the first row and the last. So every
 * row that is kept is a real one, and no peak or trough is lost.
 */
public final class DownsampledSeries {
    private final int columns;
    private final int capacity;
    private long[] times = new long[64];
    private double[] values;
    private int size;
    private long count;

    /** A span is 2^shift nanoseconds. The rows before {@code settled} are in finished spans of that length. */
    private int shift;

    private int settled;

    public DownsampledSeries(int columns, int capacity) {
        this.columns = columns;
        this.capacity = capacity;
        values = new double[times.length * columns];
    }

    /** Adds a row, at or after the last one's time, with the value of its first column. */
    public void add(long time, double value) {
        if (size == times.length) {
            makeRoom();
        }
        times[size] = time;
        values[size++ * columns] = value;
        count++;
    }

    /** Sets another column of the row that was just added. */
    public void set(int column, double value) {
        values[(size - 1) * columns + column] = value;
    }

    public int size() {
        return size;
    }

    public long time(int row) {
        return times[row];
    }

    public double value(int row, int column) {
        return values[row * columns + column];
    }

    public boolean isThinned() {
        return count > size;
    }

    /** Evens out a thinned trace, whose latest rows are otherwise denser than the rest. */
    public DownsampledSeries finish() {
        if (isThinned()) {
            thin();
        }
        return this;
    }

    private void makeRoom() {
        if (size >= capacity) {
            thin();
        } else {
            times = Arrays.copyOf(times, Math.min(capacity, size * 2));
            values = Arrays.copyOf(values, times.length * columns);
        }
    }

    /** Leaves it about half full at most, since a span keeps up to two rows for each column. */
    private void thin() {
        while (Long.compareUnsigned(span(size - 1), capacity / (4L * columns)) >= 0) {
            shift++;
            settled = 0;
        }
        final int[] keep = new int[2 * columns + 2];
        int kept = settled;
        for (int from = settled; from < size; ) {
            final int to = endOfSpan(from);
            settled = kept;
            findExtremes(from, to, keep);
            kept = move(keep, kept);
            from = to;
        }
        size = kept;
    }

    private long span(int row) {
        return (times[row] - times[0]) >>> shift;
    }

    /** The first row of a later span, or the size. Doubling steps find it without reading every time. */
    private int endOfSpan(int from) {
        final long span = span(from);
        int last = from;
        int step = 1;
        while (step > 0) {
            if (last + step < size && span(last + step) == span) {
                last += step;
                step *= 2;
            } else {
                step /= 2;
            }
        }
        return last + 1;
    }

    private void findExtremes(int from, int to, int[] rows) {
        for (int column = 0; column < columns; column++) {
            int lowest = from;
            int highest = from;
            double low = value(from, column);
            double high = low;
            for (int row = from + 1; row < to; row++) {
                final double value = value(row, column);
                if (value < low) {
                    low = value;
                    lowest = row;
                } else if (value >= high) {
                    high = value;
                    highest = row;
                }
            }
            rows[2 * column] = lowest;
            rows[2 * column + 1] = highest;
        }
        rows[2 * columns] = from == 0 ? 0 : rows[0];
        rows[2 * columns + 1] = to == size ? size - 1 : rows[0];
        Arrays.sort(rows);
    }

    private int move(int[] rows, int target) {
        int next = target;
        for (int i = 0; i < rows.length; i++) {
            if (i == 0 || rows[i] != rows[i - 1]) {
                times[next] = times[rows[i]];
                System.arraycopy(values, rows[i] * columns, values, next++ * columns, columns);
            }
        }
        return next;
    }
}

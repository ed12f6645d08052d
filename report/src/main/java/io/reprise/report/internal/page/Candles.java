package io.reprise.report.internal.page;

import io.reprise.api.Side;
import io.reprise.report.spi.html.PageData;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An instrument's prices and fills, in bounded memory. Each bar or tick is a candle until there are too many; then
 * neighbours are joined, which keeps every high, low and fill. All of them are in the shares of the latest split.
 */
final class Candles {
    private static final int OPEN = 0;
    private static final int HIGH = 1;
    private static final int LOW = 2;
    private static final int CLOSE = 3;

    /** Each side has the quantity that filled, and then its value. */
    private static final int BUYS = 4;

    private static final int SELLS = 6;
    private static final int WIDTH = 8;

    /** Fills that wait for their candle, since a bar's fills are journaled before the bar. */
    private final double[] early = new double[WIDTH];

    private final int capacity;
    private long[] ends = new long[16];
    private double[] values = new double[ends.length * WIDTH];
    private int size;
    private long stride = 1;
    private long records;

    /** How many more records the last candle takes. */
    private long room;

    Candles(int capacity) {
        this.capacity = capacity & ~1;
    }

    int size() {
        return size;
    }

    /** How many bars or ticks a candle stands for. */
    long stride() {
        return stride;
    }

    /** How many bars or ticks have been added. */
    long records() {
        return records;
    }

    void add(long time, double open, double high, double low, double close) {
        if (room == 0) {
            begin(open);
        }
        final int at = (size - 1) * WIDTH;
        room--;
        records++;
        ends[size - 1] = time;
        values[at + HIGH] = Math.max(values[at + HIGH], high);
        values[at + LOW] = Math.min(values[at + LOW], low);
        values[at + CLOSE] = close;
        placeFills();
    }

    void fill(Side side, double quantity, double price) {
        final int at = side == Side.BUY ? BUYS : SELLS;
        early[at] += quantity;
        early[at + 1] += quantity * price;
    }

    /** Multiplies every price so far by a split's factor, and divides every quantity by it. */
    void restate(double factor) {
        for (int at = 0; at < size * WIDTH; at += WIDTH) {
            for (int price = OPEN; price <= CLOSE; price++) {
                values[at + price] *= factor;
            }
            values[at + BUYS] /= factor;
            values[at + SELLS] /= factor;
        }
        early[BUYS] /= factor;
        early[SELLS] /= factor;
    }

    /** Gives the waiting fills to the last candle. */
    void placeFills() {
        for (int i = BUYS; size > 0 && i < WIDTH; i++) {
            values[(size - 1) * WIDTH + i] += early[i];
            early[i] = 0;
        }
    }

    /** Where a time lies on an axis on which candle {@code i} is at {@code i}. */
    double place(long time) {
        final int found = Arrays.binarySearch(ends, 0, size, time);
        final int index = Math.min(size - 1, found >= 0 ? found : -found - 1);
        final double length = index == 0 ? 0 : (double) ends[index] - (double) ends[index - 1];
        final double before = length == 0 ? 0 : Math.max(0, ((double) ends[index] - (double) time) / length);
        return Math.rint((index - before + 0.5 - 0.5 / stride) * 100) / 100;
    }

    PageData data() {
        placeFills();
        return new PageData()
                .times("time", size, i -> ends[i])
                .numbers("open", size, 12, i -> values[i * WIDTH + OPEN])
                .numbers("high", size, 12, i -> values[i * WIDTH + HIGH])
                .numbers("low", size, 12, i -> values[i * WIDTH + LOW])
                .numbers("close", size, 12, i -> values[i * WIDTH + CLOSE])
                .objects("fills", List.of(fills(BUYS), fills(SELLS)));
    }

    private PageData fills(int side) {
        final int[] at = IntStream.range(0, size)
                .filter(i -> values[i * WIDTH + side] > 0)
                .toArray();
        return new PageData()
                .numbers("at", at.length, 9, i -> at[i])
                .numbers("quantity", at.length, 12, i -> values[at[i] * WIDTH + side])
                .numbers("price", at.length, 9, i -> values[at[i] * WIDTH + side + 1] / values[at[i] * WIDTH + side]);
    }

    private void begin(double open) {
        if (size == capacity) {
            joinPairs();
        } else if (size == ends.length) {
            ends = Arrays.copyOf(ends, Math.min(capacity, 2 * size));
            values = Arrays.copyOf(values, ends.length * WIDTH);
        }
        final int at = size++ * WIDTH;
        Arrays.fill(values, at, at + BUYS, open);
        Arrays.fill(values, at + BUYS, at + WIDTH, 0);
        room = stride;
    }

    private void joinPairs() {
        size /= 2;
        stride *= 2;
        for (int i = 0; i < size; i++) {
            final int to = i * WIDTH;
            final int first = 2 * to;
            final int second = first + WIDTH;
            ends[i] = ends[2 * i + 1];
            values[to + OPEN] = values[first + OPEN];
            values[to + HIGH] = Math.max(values[first + HIGH], values[second + HIGH]);
            values[to + LOW] = Math.min(values[first + LOW], values[second + LOW]);
            values[to + CLOSE] = values[second + CLOSE];
            for (int fill = BUYS; fill < WIDTH; fill++) {
                values[to + fill] = values[first + fill] + values[second + fill];
            }
        }
    }
}

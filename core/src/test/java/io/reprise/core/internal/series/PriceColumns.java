package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Bars as columns, which is how TA-Lib takes them. */
final class PriceColumns {
    final double[] open;
    final double[] high;
    final double[] low;
    final double[] close;
    final double[] volume;

    private PriceColumns(int length) {
        open = new double[length];
        high = new double[length];
        low = new double[length];
        close = new double[length];
        volume = new double[length];
    }

    /** Bars of one price each. */
    static PriceColumns of(double... closes) {
        final PriceColumns prices = new PriceColumns(closes.length);
        for (double[] column : List.of(prices.open, prices.high, prices.low, prices.close)) {
            System.arraycopy(closes, 0, column, 0, closes.length);
        }
        Arrays.fill(prices.volume, 1000);
        return prices;
    }

    static PriceColumns flat(int length, double price) {
        final double[] closes = new double[length];
        Arrays.fill(closes, price);
        return of(closes);
    }

    /** A walk about 100 on a tick. A coarse tick makes many ties. */
    static PriceColumns random(long seed, int length, double tick) {
        final SplittableRandom random = new SplittableRandom(seed);
        final int reach = (int) Math.ceil(1 / tick);
        final PriceColumns prices = new PriceColumns(length);
        long ticks = 100L * reach;
        for (int i = 0; i < length; i++) {
            final long open = ticks + random.nextInt(-reach, reach + 1) / 2;
            ticks = open + random.nextInt(-reach, reach + 1);
            prices.open[i] = open * tick;
            prices.close[i] = ticks * tick;
            prices.high[i] = (Math.max(open, ticks) + random.nextInt(reach + 1)) * tick;
            prices.low[i] = (Math.min(open, ticks) - random.nextInt(reach + 1)) * tick;
            prices.volume[i] = random.nextInt(1, 10_000);
        }
        return prices;
    }

    PriceColumns times(double factor) {
        final PriceColumns scaled = new PriceColumns(length());
        Arrays.setAll(scaled.open, i -> open[i] * factor);
        Arrays.setAll(scaled.high, i -> high[i] * factor);
        Arrays.setAll(scaled.low, i -> low[i] * factor);
        Arrays.setAll(scaled.close, i -> close[i] * factor);
        Arrays.setAll(scaled.volume, i -> volume[i]);
        return scaled;
    }

    int length() {
        return close.length;
    }

    void push(int i, SeriesFixture.TestFeed feed, long end) {
        feed.push(end, open[i], high[i], low[i], close[i], volume[i]);
    }

    /** Both have values on the same bars, and they agree. */
    static void assertAgree(String what, double[] actual, double[] expected, double tolerance) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < actual.length; i++) {
            if (Double.isNaN(actual[i]) != Double.isNaN(expected[i]) || Math.abs(actual[i] - expected[i]) > tolerance) {
                throw new AssertionError(what + " is " + actual[i] + " on bar " + i + ", not " + expected[i]);
            }
        }
    }
}

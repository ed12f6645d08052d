package io.reprise.report.internal.page;

import io.reprise.core.spi.math.Decimals;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A histogram of every trade's result. It counts in fine bins, which grow tenfold as needed, and draws round ones. */
final class TradeHistogram {
    private static final int SIDE = 2000;
    private static final int MOST_BARS = 40;

    /** By size from zero outwards: bin {@code i} holds sizes from {@code i} up to {@code i + 1} widths. */
    private long[] gains = new long[SIDE];

    private long[] losses = new long[SIDE];

    /** A bin is 10^exponent wide. */
    private int exponent = -8;

    void add(double result) {
        while (bin(result) >= SIDE) {
            widenBins();
        }
        (result < 0 ? losses : gains)[(int) bin(result)]++;
    }

    /** The other's bins may be widened to match. */
    void addAll(TradeHistogram other) {
        while (exponent != other.exponent) {
            (exponent < other.exponent ? this : other).widenBins();
        }
        Arrays.setAll(gains, i -> gains[i] + other.gains[i]);
        Arrays.setAll(losses, i -> losses[i] + other.losses[i]);
    }

    void draw(Html html, String currency, MoneyFormat money) {
        if (used(gains) + used(losses) == 0) {
            return;
        }
        // A bin is no narrower than the currency's smallest unit.
        while (-exponent > money.decimals(Decimals.toDouble(1, exponent))) {
            widenBins();
        }
        final int step = step();
        final long[] up = merge(gains, step);
        final long[] down = merge(losses, step);
        final long tallest =
                LongStream.concat(Arrays.stream(up), Arrays.stream(down)).max().orElseThrow();
        final int from = -Math.max(2, used(down));
        final int to = Math.max(2, used(up));
        final int labelEvery = to - from > 24 ? 10 : to - from > 12 ? 5 : 2;
        html.section("spread", "Spread of trade results")
                .element(
                        "p.note", "Closed trades by profit, in steps of " + edge(1, step, money) + " " + currency + ".")
                .open("div.spread");
        for (int bar = from; bar < to; bar++) {
            final long count = bar < 0 ? down[-bar - 1] : up[bar];
            final String title = Figures.count(count, "trade") + " from " + edge(bar, step, money) + " to "
                    + edge(bar + 1, step, money);
            html.open(bar < 0 ? "div.loss" : "div.gain", "title", title);
            if (count > 0) {
                html.element(count == tallest ? "b.tallest" : "b", count < 10_000 ? "" + count : count / 1000 + "k")
                        .element("i", "", "style", "height:" + Figures.fixed(88.0 * count / tallest, 1) + "%");
            }
            if (bar % labelEvery == 0) {
                html.element("span", edge(bar, step, money));
            }
            html.close();
        }
        html.close().close();
    }

    /** A result on an edge must not slip under it by a double's noise. */
    private double bin(double result) {
        return Math.abs(result) * Decimals.toDouble(1, -exponent) + 1e-9;
    }

    private int step() {
        return IntStream.of(1, 2, 5, 10, 20, 50, 100)
                .filter(step -> used(merge(gains, step)) + used(merge(losses, step)) <= MOST_BARS)
                .findFirst()
                .orElseThrow();
    }

    private void widenBins() {
        gains = merge(gains, 10);
        losses = merge(losses, 10);
        exponent++;
    }

    /** Whole steps are written as whole numbers, and others with the currency's decimals. */
    private String edge(long bar, int step, MoneyFormat money) {

        final int stepDecimals =
                Decimals.toDecimal(step, exponent).stripTrailingZeros().scale();
        return Figures.fixed(
                Decimals.toDouble(bar * step, exponent),
                stepDecimals <= 0 ? 0 : Math.max(stepDecimals, money.decimals()));
    }

    private static long[] merge(long[] bins, int step) {
        final long[] merged = new long[SIDE];
        for (int i = 0; i < SIDE; i++) {
            merged[i / step] += bins[i];
        }
        return merged;
    }

    private static int used(long[] bins) {
        int used = SIDE;
        while (used > 0 && bins[used - 1] == 0) {
            used--;
        }
        return used;
    }
}

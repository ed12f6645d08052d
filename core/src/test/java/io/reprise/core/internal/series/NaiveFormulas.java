package io.reprise.core.internal.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The textbook formulas, in decimals wide enough that their rounding does not show. */
final class NaiveFormulas {
    private static final MathContext WIDE = new MathContext(60);

    private NaiveFormulas() {}

    static double mean(double[] window) {
        return exactMean(window).doubleValue();
    }

    static double weightedMean(double[] window) {
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < window.length; i++) {
            total = total.add(new BigDecimal(window[i]).multiply(BigDecimal.valueOf(i + 1L)));
        }
        return total.divide(BigDecimal.valueOf(window.length * (window.length + 1L) / 2), WIDE)
                .doubleValue();
    }

    static double stdDev(double[] window) {
        return StrictMath.sqrt(covariance(window, window));
    }

    static double zScore(double[] window) {
        final double deviation = stdDev(window);
        final double distance = new BigDecimal(window[window.length - 1])
                .subtract(exactMean(window))
                .doubleValue();
        return deviation == 0 ? 0 : distance / deviation;
    }

    static double slope(double[] window) {
        final double[] times =
                IntStream.range(0, window.length).asDoubleStream().toArray();
        return covariance(times, window) / covariance(times, times);
    }

    static double correlation(double[] x, double[] y) {
        return covariance(x, y) / (stdDev(x) * stdDev(y));
    }

    /** An exponential average of the values from an index on, seeded with a simple one. */
    static double[] smooth(double[] values, int from, int period, double weight) {
        final double[] out = new double[values.length];
        Arrays.fill(out, Double.NaN);
        out[from + period - 1] = mean(Arrays.copyOfRange(values, from, from + period));
        for (int i = from + period; i < out.length; i++) {
            out[i] = weight * values[i] + (1 - weight) * out[i - 1];
        }
        return out;
    }

    private static double covariance(double[] x, double[] y) {
        final BigDecimal meanX = exactMean(x);
        final BigDecimal meanY = exactMean(y);
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < x.length; i++) {
            total = total.add(new BigDecimal(x[i]).subtract(meanX).multiply(new BigDecimal(y[i]).subtract(meanY)));
        }
        return total.doubleValue() / x.length;
    }

    private static BigDecimal exactMean(double[] window) {
        final BigDecimal total =
                Arrays.stream(window).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
        return total.divide(BigDecimal.valueOf(window.length), WIDE);
    }
}

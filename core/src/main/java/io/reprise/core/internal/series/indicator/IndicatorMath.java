package io.reprise.core.internal.series.indicator;

/** Comparisons that ignore rounding noise and are all false for NaN, and the division that indicators use. */
public final class IndicatorMath {
    private static final double EQUAL_WITHIN = 1e-12;

    private IndicatorMath() {}

    public static boolean above(double a, double b) {
        return a > b && !equal(a, b);
    }

    /** 1 if {@code a} is above {@code b}, -1 if it is below, and else 0. */
    static int compare(double a, double b) {
        if (Math.abs(a - b) > EQUAL_WITHIN * (Math.abs(a) + Math.abs(b))) {
            return a > b ? 1 : -1;
        }
        return above(a, b) ? 1 : above(b, a) ? -1 : 0;
    }

    public static boolean atLeast(double a, double b) {
        return a > b || equal(a, b);
    }

    public static boolean equal(double a, double b) {
        final double gap = Math.abs(a - b);
        final boolean close = gap <= EQUAL_WITHIN * Math.abs(a) || gap <= EQUAL_WITHIN * Math.abs(b);
        return a == b || (close && gap < Double.POSITIVE_INFINITY);
    }

    /** 0 for a divisor of exactly 0, as in TA-Lib, unless the dividend is NaN. */
    static double ratio(double dividend, double divisor) {
        return divisor == 0 && !Double.isNaN(dividend) ? 0 : dividend / divisor;
    }
}

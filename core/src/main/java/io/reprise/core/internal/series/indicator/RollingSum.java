package io.reprise.core.internal.series.indicator;

/**
 * The sum or the mean of a window, with nothing ever subtracted: so it cannot drift, and an outlier or a NaN leaves no
 * trace. Once a period, {@link #fold} turns the window's values in place into suffix sums. Until the next fold, the
 * window's total is one of those sums plus the values that have come since.
 */
public final class RollingSum implements IndicatorState {
    private final double[] slots;
    private final boolean isMean;
    private final double divisor;
    private int next;
    private double sumSinceFold;

    /** A mean sums its values' distances from this one, which is always among them. Equal values then give it exactly. */
    private double anchor = Double.NaN;

    private RollingSum(int period, boolean isMean) {
        slots = new double[period];
        this.isMean = isMean;
        divisor = isMean ? period : 1;
    }

    public static RollingSum sum(int period) {
        return new RollingSum(period, false);
    }

    public static RollingSum mean(int period) {
        return new RollingSum(period, true);
    }

    public double next(double value) {
        final double[] window = slots;
        final int at = next;
        window[at] = value;
        if (at + 1 == window.length) {
            return result(fold(isMean ? value : 0));
        }
        final double gathered = sumSinceFold + (value - anchor);
        sumSinceFold = gathered;
        next = at + 1;
        return result(window[at + 1] + gathered);
    }

    private double result(double total) {
        return anchor + total / divisor;
    }

    private double fold(double newAnchor) {
        double tail = 0;
        for (int i = slots.length - 1; i >= 0; i--) {
            tail += slots[i] - newAnchor;
            slots[i] = tail;
        }
        anchor = newAnchor;
        sumSinceFold = 0;
        next = 0;
        return tail;
    }
}

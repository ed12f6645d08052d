package io.reprise.core.internal.series.indicator;

import org.agrona.BitUtil;

/** The highest or lowest value of a window. It keeps a monotonic queue, with the extreme at its head. */
public final class RollingExtreme implements IndicatorState {
    private final int period;
    private final double sign;
    private final double[] values;
    private final long[] times;
    private final int mask;
    private int head;
    private int tail;
    private long time;

    /** When the window will next be full, and free of NaN. */
    private long validFrom;

    private RollingExtreme(int period, double sign) {
        this.period = period;
        this.sign = sign;
        values = new double[BitUtil.findNextPositivePowerOfTwo(period)];
        times = new long[values.length];
        mask = values.length - 1;
        validFrom = period;
    }

    public static RollingExtreme highest(int period) {
        return new RollingExtreme(period, 1);
    }

    public static RollingExtreme lowest(int period) {
        return new RollingExtreme(period, -1);
    }

    public double next(double value) {
        time++;
        if (head != tail && time - times[head & mask] == period) {
            head++;
        }
        if (Double.isNaN(value)) {
            validFrom = time + period;
        } else {
            enqueue(sign * value);
        }
        return time < validFrom ? Double.NaN : sign * values[head & mask];
    }

    /** How many records ago the extreme was last reached. */
    public double nextAge(double value) {
        return Double.isNaN(next(value)) ? Double.NaN : (double) (time - times[head & mask]);
    }

    private void enqueue(double value) {
        while (head != tail && values[(tail - 1) & mask] <= value) {
            tail--;
        }
        values[tail & mask] = value;
        times[tail++ & mask] = time;
    }
}

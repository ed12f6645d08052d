package io.reprise.core.internal.series.indicator;

/** Wilder's stop and reverse. Prices are stored multiplied by the side, so one code path serves long and short. */
public final class ParabolicSar implements IndicatorState {
    private final double step;
    private final double limit;
    private double previousHigh = Double.NaN;
    private double previousLow = Double.NaN;

    /** 1 when long, -1 when short, and 0 before the second bar. */
    private int side;

    private double stop;
    private double extremePoint;
    private double acceleration;

    public ParabolicSar(double step, double limit) {
        this.step = step;
        this.limit = limit;
    }

    public double next(double high, double low) {
        if (side == 0 && !Double.isNaN(previousHigh)) {
            begin(high, low);
        }
        final double shown = side == 0 ? Double.NaN : follow(high, low);
        previousHigh = high;
        previousLow = low;
        return shown;
    }

    private void begin(double high, double low) {
        side = previousLow - low > Math.max(high - previousHigh, 0) ? -1 : 1;
        stop = worstOf(previousHigh, previousLow);
        extremePoint = bestOf(high, low);
        acceleration = step;
        previousHigh = high;
        previousLow = low;
    }

    private double follow(double high, double low) {
        final boolean reverses = worstOf(high, low) <= stop;
        if (reverses) {
            side = -side;
        }
        final double ceiling = Math.min(worstOf(high, low), worstOf(previousHigh, previousLow));
        if (reverses) {
            stop = Math.min(-extremePoint, ceiling);
            extremePoint = bestOf(high, low);
            acceleration = step;
        } else if (bestOf(high, low) > extremePoint) {
            extremePoint = bestOf(high, low);
            acceleration = Math.min(acceleration + step, limit);
        }
        final double shown = side * stop;
        stop = Math.min(stop + acceleration * (extremePoint - stop), ceiling);
        return shown;
    }

    private double bestOf(double high, double low) {
        return side > 0 ? high : -low;
    }

    private double worstOf(double high, double low) {
        return side > 0 ? low : -high;
    }
}

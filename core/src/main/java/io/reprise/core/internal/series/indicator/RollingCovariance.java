package io.reprise.core.internal.series.indicator;

/**
 * The population covariance of a window of pairs, kept as {@link RollingSum} keeps a mean. Measuring from a pair inside the
 * window avoids the cancellation that spoils sums of squares.
 */
final class RollingCovariance {
    private static final int WIDTH = 3;

    /** For each place, x, y and their product. */
    private final double[] slots;

    private final int period;
    private int next;
    private double anchorX = Double.NaN;
    private double anchorY = Double.NaN;
    private double sinceX;
    private double sinceY;
    private double sinceXy;

    RollingCovariance(int period) {
        this.period = period;
        slots = new double[period * WIDTH];
    }

    double next(double x, double y) {
        slots[next] = x;
        slots[next + 1] = y;
        next += WIDTH;
        if (next == slots.length) {
            fold(x, y);
        } else {
            sinceX += x - anchorX;
            sinceY += y - anchorY;
            sinceXy += (x - anchorX) * (y - anchorY);
        }
        return (slots[next + 2] + sinceXy - (slots[next] + sinceX) * offsetY()) / period;
    }

    double meanY() {
        return anchorY + offsetY();
    }

    private double offsetY() {
        return (slots[next + 1] + sinceY) / period;
    }

    private void fold(double x, double y) {
        double tailX = 0;
        double tailY = 0;
        double tailXy = 0;
        for (int i = slots.length - WIDTH; i >= 0; i -= WIDTH) {
            final double dx = slots[i] - x;
            final double dy = slots[i + 1] - y;
            tailX += dx;
            tailY += dy;
            tailXy += dx * dy;
            slots[i] = tailX;
            slots[i + 1] = tailY;
            slots[i + 2] = tailXy;
        }
        anchorX = x;
        anchorY = y;
        sinceX = 0;
        sinceY = 0;
        sinceXy = 0;
        next = 0;
    }
}

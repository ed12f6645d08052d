package io.reprise.core.internal.series.indicator;

/** Whether one value has just passed another in a direction. */
public final class CrossingDetector implements IndicatorState {
    private final int direction;
    private int lastSide;

    /** @param direction 1 for upwards, -1 for downwards */
    public CrossingDetector(int direction) {
        this.direction = direction;
    }

    public boolean next(double a, double b) {
        if (lastSide > 0 ? a > b : lastSide < 0 && a < b) {
            return false;
        }
        final int side = IndicatorMath.compare(a, b);
        final boolean crossed = side == direction && lastSide == -direction;
        if (side != 0) {
            lastSide = side;
        }
        return crossed;
    }
}

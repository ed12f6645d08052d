package io.reprise.simulator.internal;

/**
 * Where one order would fill on a stretch of a bar, if it were alone. Of what may or may not have happened, a stop is
 * taken to have triggered and a limit not to have filled.
 */
final class Reading {
    /** In the order in which they come. */
    enum Moment {
        OPEN,
        INSIDE,
        /** Once a trailing stop has moved. */
        LATE,
        CLOSE,
        NEVER
    }

    Moment moment = Moment.NEVER;

    /** Before slippage. */
    long price;

    /** 1 if the market first reached the price by rising from the open, -1 by falling, and else 0. */
    int direction;

    boolean maker;
    boolean triggers;

    /** Whether the bar also allows a better reading. */
    boolean doubtful;

    boolean fills() {
        return moment != Moment.NEVER;
    }

    void read(VenueOrder order, Stretch bar, boolean fillOnTouch) {
        clear();
        if (order.isOnClose()) {
            if (bar.endsSession()) {
                fill(Moment.CLOSE, order, bar.close(order.sign));
            }
        } else if (order.awaitsTrigger()) {
            readStop(order, bar, fillOnTouch);
        } else {
            readLimit(order, bar, fillOnTouch);
        }
        if (order.isImmediate() && moment != Moment.OPEN) {
            clear();
        }
    }

    private void readStop(VenueOrder order, Stretch bar, boolean fillOnTouch) {
        final int sign = order.sign;
        order.trailFrom(sign * bar.open(sign));
        final long stop = order.stopLevel();
        triggers = bar.high(sign) >= stop;
        if (bar.open(sign) >= stop) {
            readLimit(order, bar, fillOnTouch);
        } else if (triggers) {
            doubtful = bar.sureHigh(sign) < stop;
            readTriggeredInside(order, bar, fillOnTouch);
        } else if (order.isTrailing() && bar.close(sign) - bar.sureLow(sign) >= order.trail) {
            triggers = true;
            fill(Moment.LATE, order, bar.sureLow(sign) + order.trail);
        }
    }

    private void readTriggeredInside(VenueOrder order, Stretch bar, boolean fillOnTouch) {
        if (order.stopLevel() <= order.limitLevel()) {
            fill(Moment.INSIDE, order, order.stopLevel());
            direction = order.sign;
        } else if (bar.close(order.sign) <= order.limitLevel()) {
            fill(Moment.INSIDE, order, order.limitLevel());
            maker = true;
        } else {
            doubtful |= reaches(bar.low(order.sign), order, fillOnTouch);
        }
    }

    /** A market order is a limit that any price meets. */
    private void readLimit(VenueOrder order, Stretch bar, boolean fillOnTouch) {
        final int sign = order.sign;
        if (bar.open(sign) <= order.limitLevel()) {
            fill(Moment.OPEN, order, bar.open(sign));
            maker = order.hasLimit() && !order.fresh && !triggers;
        } else if (reaches(bar.sureLow(sign), order, fillOnTouch)) {
            fill(Moment.INSIDE, order, order.limitLevel());
            direction = -sign;
            maker = true;
        } else {
            doubtful = reaches(bar.low(sign), order, fillOnTouch);
        }
    }

    private static boolean reaches(long low, VenueOrder order, boolean fillOnTouch) {
        return fillOnTouch ? low <= order.limitLevel() : low < order.limitLevel();
    }

    private void fill(Moment when, VenueOrder order, long level) {
        moment = when;
        price = order.sign * level;
    }

    private void clear() {
        moment = Moment.NEVER;
        direction = 0;
        maker = false;
        triggers = false;
        doubtful = false;
    }
}

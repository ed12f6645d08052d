package io.reprise.simulator.internal;

/**
 * Where one order would fill on a segment of a bar, if no other order competed. Where the bar leaves doubt, it goes
 * against the trader: a stop has triggered, and a limit has not filled. Prices are signed, as in {@link VenueOrder}.
 */
final class CandidateFill {
    /** When in the segment the order fills, earliest first. */
    enum Phase {
        OPEN,
        INSIDE,
        /** After the segment's best price has moved a trailing stop. */
        AFTER_TRAIL,
        CLOSE,
        NEVER
    }

    Phase phase = Phase.NEVER;

    /** Not signed, and before slippage. */
    long price;

    /** 1 if the market first reached the price by rising from the open, -1 by falling, and else 0. */
    int direction;

    boolean maker;
    boolean triggers;

    /** Whether the bar also allows an outcome that is better for the trader. */
    boolean ambiguous;

    /** What {@link FillSequence} has given it while it tries out an order of fills; else 0. */
    long trialQuantity;

    boolean fills() {
        return phase != Phase.NEVER;
    }

    void evaluate(VenueOrder order, BarSegment bar) {
        clear();
        if (order.isOnClose()) {
            if (bar.endsSession) {
                fill(Phase.CLOSE, order, bar.close(order.sign));
            }
        } else if (order.awaitsTrigger()) {
            evaluateStop(order, bar);
        } else {
            evaluateLimit(order, bar);
        }
        if (order.isImmediate() && phase != Phase.OPEN) {
            clear();
        }
    }

    private void evaluateStop(VenueOrder order, BarSegment bar) {
        final int sign = order.sign;
        order.trailFrom(sign * bar.open(sign));
        final long stop = order.signedStop();
        triggers = bar.high(sign) >= stop;
        if (bar.open(sign) >= stop) {
            evaluateLimit(order, bar);
        } else if (triggers) {
            ambiguous = bar.certainHigh(sign) < stop;
            evaluateTriggeredInside(order, bar);
        } else if (order.isTrailing() && bar.close(sign) - bar.certainLow(sign) >= order.trail) {
            triggers = true;
            fill(Phase.AFTER_TRAIL, order, bar.certainLow(sign) + order.trail);
        }
    }

    private void evaluateTriggeredInside(VenueOrder order, BarSegment bar) {
        if (order.signedStop() <= order.signedLimit()) {
            fill(Phase.INSIDE, order, order.signedStop());
            direction = order.sign;
        } else if (bar.close(order.sign) <= order.signedLimit()) {
            fill(Phase.INSIDE, order, order.signedLimit());
            maker = true;
        } else {
            ambiguous |= reaches(bar.low(order.sign), order);
        }
    }

    /** Also serves a market order or a triggered stop, as a limit that accepts any price. */
    private void evaluateLimit(VenueOrder order, BarSegment bar) {
        final int sign = order.sign;
        if (bar.open(sign) <= order.signedLimit()) {
            fill(Phase.OPEN, order, bar.open(sign));
            maker = order.hasLimit() && !order.firstBar && !triggers;
        } else if (reaches(bar.certainLow(sign), order)) {
            fill(Phase.INSIDE, order, order.signedLimit());
            direction = -sign;
            maker = true;
        } else {
            ambiguous = reaches(bar.low(sign), order);
        }
    }

    private static boolean reaches(long low, VenueOrder order) {
        return order.market.fillOnTouch ? low <= order.signedLimit() : low < order.signedLimit();
    }

    private void fill(Phase when, VenueOrder order, long signedPrice) {
        phase = when;
        price = order.sign * signedPrice;
    }

    private void clear() {
        phase = Phase.NEVER;
        direction = 0;
        maker = false;
        triggers = false;
        ambiguous = false;
    }
}

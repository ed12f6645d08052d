package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.market.PriceLadder;
import org.jspecify.annotations.Nullable;

/** Fills one instrument's orders from a bar, oldest first, with linked orders taken together. */
final class BarMatcher {
    private final VenueMarket market;
    private final boolean fillOnTouch;
    private final Stretch whole = new Stretch();
    private final Stretch afterEntry = new Stretch();
    private long volume;
    private boolean ambiguous;

    BarMatcher(VenueMarket market, boolean fillOnTouch) {
        this.market = market;
        this.fillOnTouch = fillOnTouch;
    }

    void match(BarDecoder bar, boolean endsSession) {
        whole.wholeOf(bar, market.terms.precision().price(), endsSession);
        volume = market.costs.shareOf(bar.volume());
        ambiguous = false;
        market.waiting.moveTo(market.line, Long.MAX_VALUE);
        if (market.line.size() < market.openOrders) {
            gather(market.buys);
            gather(market.sells);
        }
        while (!market.line.isEmpty()) {
            final VenueOrder order = market.line.removeFirst();
            order.reading.read(order, whole, fillOnTouch);
            final VenueOrder partner = order.partner;
            if (order.reading.fills() && partner != null && partner.place.isIn(market.line)) {
                partner.place.leave();
                partner.reading.read(partner, whole, fillOnTouch);
                settle(order, partner, whole);
            } else {
                settle(order, whole);
            }
        }
        if (ambiguous) {
            market.reports.ambiguousBar(market.stream);
        }
    }

    /** Lines up the orders that the bar reaches, and moves the trailing stops that it does not. */
    private void gather(RestingOrders side) {
        final int sign = side.sign;
        side.moveLimits(whole.low(sign), market.line);
        side.moveStops(whole.high(sign), market.line);
        side.trailing.follow(whole.low(sign));
        while (side.trailing.firstLevel() <= whole.close(sign)) {
            final VenueOrder order = side.trailing.removeFirst();
            // It is to be read as it stood before the bar, when its stop was out of the bar's reach.
            order.best = sign * (whole.high(sign) + 1 - order.trail);
            order.join(market.line);
        }
    }

    /** Of two orders that cancel each other, the one that the bar proves to be first goes first, or else the worse. */
    private void settle(VenueOrder older, VenueOrder newer, Stretch stretch) {
        final Reading a = older.reading;
        final Reading b = newer.reading;
        final boolean olderFirst;
        if (a.moment != Reading.Moment.INSIDE || b.moment != Reading.Moment.INSIDE) {
            olderFirst = a.moment.compareTo(b.moment) <= 0;
        } else if (a.direction != 0 && a.direction == b.direction) {
            olderFirst = a.direction * a.price <= b.direction * b.price;
        } else {
            olderFirst = gainByClose(older) <= gainByClose(newer);
            doubt(true);
        }
        doubt(a.moment != Reading.Moment.OPEN && b.moment != Reading.Moment.OPEN && (a.doubtful || b.doubtful));
        settle(olderFirst ? older : newer, stretch);
        settle(olderFirst ? newer : older, stretch);
    }

    private long gainByClose(VenueOrder order) {
        return whole.close(order.sign) - order.sign * order.reading.price;
    }

    private void settle(VenueOrder order, Stretch stretch) {
        final Reading reading = order.reading;
        if (!order.isLive()) {
            return;
        }
        if (order.postOnly && order.fresh && reading.moment == Reading.Moment.OPEN && !order.isExit()) {
            market.orders.close(
                    order, order.filled == 0 ? OutcomeCode.REJECTED : OutcomeCode.CANCELLED, Cause.WOULD_TAKE);
            return;
        }
        doubt(reading.doubtful);
        order.fresh = false;
        order.triggered |= reading.triggers;
        if (order.isTrailing() && order.awaitsTrigger()) {
            order.best = order.sign * Math.min(order.sign * order.best, stretch.sureLow(order.sign));
        }
        final long quantity = reading.fills() ? market.portion(order, volume) : 0;
        if (quantity > 0) {
            fill(order, quantity);
        }
        market.rest(order);
    }

    private void fill(VenueOrder order, long quantity) {
        final Reading reading = order.reading;
        final long slipped = market.costs.slip(order, quantity, order.sign * reading.price);
        if (volume != PriceLadder.UNLIMITED) {
            volume -= quantity;
        }
        market.orders.fill(order, quantity, order.sign * Math.min(slipped, whole.high(order.sign)), reading.maker);
        if (order.firstExit == null && order.secondExit == null) {
            return;
        }
        if (reading.moment != Reading.Moment.OPEN) {
            // What earlier bars released was live for the whole of this one.
            matchExits(order, whole);
        }
        market.orders.release(order, quantity);
        afterEntry.after(reading, whole);
        matchExits(order, afterEntry);
    }

    private void matchExits(VenueOrder entry, Stretch stretch) {
        final VenueOrder first = readExit(entry.firstExit, stretch);
        final VenueOrder second = readExit(entry.secondExit, stretch);
        if (first != null && second != null) {
            settle(first, second, stretch);
        } else if (first != null) {
            settle(first, stretch);
        } else if (second != null) {
            settle(second, stretch);
        }
    }

    /** Null unless the exit has just gone live or is in the line: one that is resting is out of the bar's reach. */
    private @Nullable VenueOrder readExit(@Nullable VenueOrder exit, Stretch stretch) {
        if (exit == null || !exit.isLive() || (exit.place.isPlaced() && !exit.place.isIn(market.line))) {
            return null;
        }
        exit.fresh |= !exit.place.isPlaced();
        exit.place.leave();
        market.awaitDate(exit);
        exit.reading.read(exit, stretch, fillOnTouch);
        return exit;
    }

    /** With no volume left, both readings come to the same. */
    private void doubt(boolean doubtful) {
        ambiguous |= doubtful && market.wholeLots(volume) > 0;
    }
}

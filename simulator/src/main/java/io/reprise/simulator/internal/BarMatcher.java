package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.OutcomeCode;
import org.jspecify.annotations.Nullable;

/**
 * Fills one instrument's orders from a bar. It collects the orders that the bar's range reaches, and takes them oldest
 * first or as {@link FillSequence} says. {@link CandidateFill} works out where each would fill alone, and
 * {@link #matchPair} which of two linked orders fills first. When a bracket's entry fills, its exits are matched against
 * the rest of the bar.
 */
final class BarMatcher {
    private final BarMarket market;
    private final FillSequence sequence;
    private final BarSegment wholeBar = new BarSegment();
    private final BarSegment afterEntry = new BarSegment();
    private boolean ambiguous;

    /** The {@link CandidateFill#direction} of the bar's latest fill. */
    private int lastDirection;

    BarMatcher(BarMarket market) {
        this.market = market;
        sequence = new FillSequence(market);
    }

    void match(BarDecoder bar, boolean endsSession) {
        wholeBar.setWholeBar(bar, market.terms.precision().price(), endsSession);
        market.volumeCap.reset(bar.volume());
        ambiguous = false;
        lastDirection = 0;
        market.awaitingData.moveTo(market.candidates, Long.MAX_VALUE);
        if (market.candidates.size() < market.openOrders) {
            collectCandidates(market.buys);
            collectCandidates(market.sells);
        }
        if (market.candidates.size() > 1 && market.guard.hasOrders()) {
            sequence.arrange(wholeBar);
        }
        while (!market.candidates.isEmpty()) {
            final VenueOrder order = market.candidates.removeFirst();
            order.candidateFill.evaluate(order, wholeBar);
            final VenueOrder partner = order.partner;
            if (order.candidateFill.fills() && partner != null && partner.queueNode.isIn(market.candidates)) {
                partner.queueNode.unlink();
                partner.candidateFill.evaluate(partner, wholeBar);
                matchPair(order, partner, wholeBar);
            } else {
                execute(order, wholeBar);
            }
        }
        if (ambiguous) {
            market.reports.ambiguousBar(market.stream);
        }
    }

    /** Collects the resting orders that the bar reaches, and moves the trailing stops that it does not. */
    private void collectCandidates(RestingOrders side) {
        final int sign = side.sign;
        side.moveLimits(wholeBar.low(sign), market.candidates);
        side.moveStops(wholeBar.high(sign), market.candidates);
        side.trailing.follow(wholeBar.low(sign));
        while (side.trailing.nearestStop() <= wholeBar.close(sign)) {
            final VenueOrder order = side.trailing.removeFirst();
            // The close is through the moved stop. Put the stop back beyond the bar's range, so that the order is
            // evaluated as one that triggers only after moving.
            order.bestPrice = sign * (wholeBar.high(sign) + 1 - order.trail);
            order.moveTo(market.candidates);
        }
    }

    /** Matches a one-cancels-other pair in the order that the bar proves, or else with the worse fill first. */
    private void matchPair(VenueOrder older, VenueOrder newer, BarSegment segment) {
        final CandidateFill a = older.candidateFill;
        final CandidateFill b = newer.candidateFill;
        final boolean mayFill = market.guard.allows(older) || market.guard.allows(newer);
        final boolean olderFirst;
        if (a.phase != CandidateFill.Phase.INSIDE || b.phase != CandidateFill.Phase.INSIDE) {
            olderFirst = a.phase.compareTo(b.phase) <= 0;
        } else if (a.direction != 0 && a.direction == b.direction) {
            olderFirst = a.direction * a.price <= b.direction * b.price;
        } else {
            olderFirst = gainByClose(older) <= gainByClose(newer);
            markAmbiguous(mayFill);
        }
        markAmbiguous(mayFill
                && a.phase != CandidateFill.Phase.OPEN
                && b.phase != CandidateFill.Phase.OPEN
                && (a.ambiguous || b.ambiguous));
        execute(olderFirst ? older : newer, segment);
        execute(olderFirst ? newer : older, segment);
    }

    private long gainByClose(VenueOrder order) {
        return wholeBar.close(order.sign) - order.sign * order.candidateFill.price;
    }

    /** Acts on an order's evaluation: rejects, triggers or fills the order, and rests what is left. */
    private void execute(VenueOrder order, BarSegment segment) {
        final CandidateFill candidate = order.candidateFill;
        if (!order.isLive()) {
            return;
        }
        if (order.postOnly && order.firstBar && candidate.phase == CandidateFill.Phase.OPEN && !order.isExit()) {
            market.orders.close(
                    order, order.filled == 0 ? OutcomeCode.REJECTED : OutcomeCode.CANCELLED, VenueReason.WOULD_TAKE);
            return;
        }
        markAmbiguous(candidate.ambiguous && market.guard.allows(order));
        order.firstBar = false;
        order.triggered |= candidate.triggers;
        if (order.isTrailing() && order.awaitsTrigger()) {
            order.bestPrice = order.sign * Math.min(order.sign * order.bestPrice, segment.certainLow(order.sign));
        }
        final long before = order.quantity;
        final long quantity = candidate.fills() ? market.claim(order, market.volumeCap.remaining()) : 0;
        // It has lost the position to an order on the other side of the open, which might have come second.
        markAmbiguous((!order.open || order.quantity < before) && candidate.direction * lastDirection < 0);
        if (quantity > 0) {
            lastDirection = candidate.direction;
            fill(order, quantity);
        }
        market.rest(order);
        if (order.isOnClose() && order.open) {
            market.onMissedClose(order, wholeBar.endsSession);
        }
    }

    private void fill(VenueOrder order, long quantity) {
        final CandidateFill candidate = order.candidateFill;
        final long slipped = market.costs.slip(order, quantity, order.sign * candidate.price);
        market.volumeCap.use(quantity);
        market.orders.fill(order, quantity, order.sign * Math.min(slipped, wholeBar.high(order.sign)), candidate.maker);
        if (order.firstExit == null && order.secondExit == null) {
            return;
        }
        if (candidate.phase != CandidateFill.Phase.OPEN) {
            // The exits' quantity from earlier fills of the entry was live for this whole bar.
            matchExits(order, wholeBar);
        }
        market.orders.releaseExits(order, quantity);
        afterEntry.setAfter(candidate, wholeBar);
        matchExits(order, afterEntry);
    }

    private void matchExits(VenueOrder entry, BarSegment segment) {
        final VenueOrder first = evaluateExit(entry.firstExit, segment);
        final VenueOrder second = evaluateExit(entry.secondExit, segment);
        if (first != null && second != null) {
            matchPair(first, second, segment);
        } else if (first != null) {
            execute(first, segment);
        } else if (second != null) {
            execute(second, segment);
        }
    }

    /** Evaluates an exit that has just gone live or is a candidate. Null for any other, which the bar cannot reach. */
    private @Nullable VenueOrder evaluateExit(@Nullable VenueOrder exit, BarSegment segment) {
        if (exit == null || !exit.isLive() || (exit.queueNode.isQueued() && !exit.queueNode.isIn(market.candidates))) {
            return null;
        }
        exit.firstBar |= !exit.queueNode.isQueued();
        exit.queueNode.unlink();
        market.awaitDate(exit);
        exit.candidateFill.evaluate(exit, segment);
        return exit;
    }

    /** A doubt does not count once the volume is used up, since nothing would fill either way. */
    private void markAmbiguous(boolean inDoubt) {
        ambiguous |= inDoubt && market.wholeLots(market.volumeCap.remaining()) > 0;
    }
}

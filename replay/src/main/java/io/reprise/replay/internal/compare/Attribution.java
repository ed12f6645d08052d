package io.reprise.replay.internal.compare;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values the fills that two runs do not share. Taken together they are the trades of an imagined account that holds
 * B's position less A's. Each of its lots is closed first in, first out, or else valued at the last price, and its profit
 * goes to the cause that opened it: so a missed entry also answers for the exit that was never needed.
 */
public final class Attribution {
    private final Map<String, List<Lot>> lots = new HashMap<>();
    private final Map<Cause, BigDecimal> totals = new EnumMap<>(Cause.class);

    private enum Cause {
        MISSED_FILL,
        DECISION
    }

    /** @param quantity positive if it leaves B longer than A */
    private record Lot(Cause cause, long time, long sequence, BigDecimal quantity, BigDecimal price) {
        Lot less(BigDecimal part) {
            return new Lot(cause, time, sequence, quantity.subtract(part), price);
        }
    }

    public Attribution(Dealings a, Dealings b, List<Pair> pairs) {
        for (Pair pair : pairs) {
            addUnshared(pair.a(), pair.b(), -1);
            addUnshared(pair.b(), pair.a(), 1);
        }
        final Map<String, Listing> inA = bySymbol(a);
        final Map<String, Listing> inB = bySymbol(b);
        inA.values().forEach(listing -> addEnds(listing, inB.get(listing.symbol()), -1));
        inB.values().forEach(listing -> addEnds(listing, inA.get(listing.symbol()), 1));
        lots.forEach((symbol, own) -> {
            final Listing first = inA.get(symbol);
            final Listing second = inB.get(symbol);
            if (second == null || (first != null && first.lastTime > second.lastTime)) {
                settle(own, requireNonNull(first), a);
            } else {
                settle(own, second, b);
            }
        });
    }

    public BigDecimal missedFills() {
        return totals.getOrDefault(Cause.MISSED_FILL, BigDecimal.ZERO);
    }

    public BigDecimal differentDecisions() {
        return totals.getOrDefault(Cause.DECISION, BigDecimal.ZERO);
    }

    /** What one order filled beyond the other's fills was missed, as far as the other was for as much. */
    private void addUnshared(@Nullable Sent order, @Nullable Sent other, int run) {
        if (order == null || order.units.signum() == 0) {
            return;
        }
        final BigDecimal filled = order.listing.adjustedQuantity(order.units);
        final BigDecimal shared =
                other == null ? BigDecimal.ZERO : filled.min(other.listing.adjustedQuantity(other.units));
        final BigDecimal wanted = other == null
                ? BigDecimal.ZERO
                : filled.min(other.listing.adjustedQuantity(other.orderedUnits)).max(shared);
        final BigDecimal price = order.listing.adjustedPrice(order.cost.divide(order.units, Listing.DIGITS));
        final int sign = run * order.side.sign();
        add(
                order.listing,
                new Lot(
                        Cause.MISSED_FILL,
                        order.fillTime,
                        order.fillSequence,
                        signed(wanted.subtract(shared), sign),
                        price));
        add(
                order.listing,
                new Lot(
                        Cause.DECISION,
                        order.fillTime,
                        order.fillSequence,
                        signed(filled.subtract(wanted), sign),
                        price));
    }

    /** To open with a position is a decision, and so is to stop while the other run goes on. */
    private void addEnds(Listing listing, @Nullable Listing other, int run) {
        final BigDecimal adopted = signed(listing.adjustedQuantity(listing.adoptedUnits), run);
        add(listing, new Lot(Cause.DECISION, Times.DAWN, 0, adopted, listing.adjustedPrice(listing.adoptedPrice)));
        if (other != null && listing.lastTime < other.lastTime) {
            add(
                    listing,
                    new Lot(
                            Cause.DECISION,
                            listing.lastTime,
                            Long.MAX_VALUE,
                            signed(listing.held(), -run),
                            listing.lastPrice()));
        }
    }

    private void add(Listing listing, Lot lot) {
        if (lot.quantity.signum() != 0) {
            lots.computeIfAbsent(listing.symbol(), symbol -> new ArrayList<>()).add(lot);
        }
    }

    /** @param listing the one whose data goes furthest, in its run */
    private void settle(List<Lot> trades, Listing listing, Dealings run) {
        trades.sort(Comparator.comparingLong(Lot::time).thenComparingLong(Lot::sequence));
        final Map<Cause, BigDecimal> points = new EnumMap<>(Cause.class);
        final Deque<Lot> open = new ArrayDeque<>();
        for (Lot trade : trades) {
            Lot rest = trade;
            while (!open.isEmpty() && open.element().quantity.signum() == -rest.quantity.signum()) {
                final Lot oldest = open.remove();
                final BigDecimal closed =
                        signed(oldest.quantity.abs().min(rest.quantity.abs()), oldest.quantity.signum());
                points.merge(oldest.cause, closed.multiply(rest.price.subtract(oldest.price)), BigDecimal::add);
                rest = rest.less(closed.negate());
                if (closed.compareTo(oldest.quantity) != 0) {
                    open.addFirst(oldest.less(closed));
                }
            }
            if (rest.quantity.signum() != 0) {
                open.add(rest);
            }
        }
        for (Lot lot : open) {
            points.merge(lot.cause, lot.quantity.multiply(listing.lastPrice().subtract(lot.price)), BigDecimal::add);
        }
        points.forEach((cause, sum) -> totals.merge(cause, run.money(listing, sum), BigDecimal::add));
    }

    private static Map<String, Listing> bySymbol(Dealings run) {
        final Map<String, Listing> listings = new LinkedHashMap<>();
        run.listings().forEach(listing -> listings.put(listing.symbol(), listing));
        return listings;
    }

    private static BigDecimal signed(BigDecimal size, int sign) {
        return sign < 0 ? size.negate() : size;
    }
}

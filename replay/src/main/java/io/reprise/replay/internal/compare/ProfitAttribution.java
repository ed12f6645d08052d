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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values the fills that two runs do not share, as the trades of a notional account that holds B's position less A's.
 * Each of its lots is closed first in, first out, or else valued at the last price. A lot's profit goes to the cause that
 * opened it, so a missed entry also accounts for the exit that was never needed.
 */
public final class ProfitAttribution {
    private final Map<String, List<Lot>> lots = new HashMap<>();
    private final Map<Cause, BigDecimal> totals = new EnumMap<>(Cause.class);

    private enum Cause {
        MISSED_FILL,
        DECISION,
        /** A split's fraction of a share goes with the lots that it came from, or else counts as a decision. */
        FRACTION
    }

    /** @param quantity positive if it leaves B longer than A */
    private record Lot(Cause cause, long time, long sequence, BigDecimal quantity, BigDecimal price) {
        Lot dueTo(Cause other) {
            return new Lot(other, time, sequence, quantity, price);
        }

        Lot less(BigDecimal part) {
            return new Lot(cause, time, sequence, quantity.subtract(part), price);
        }
    }

    public ProfitAttribution(ComparedRun a, ComparedRun b, List<OrderPair> pairs) {
        for (OrderPair pair : pairs) {
            addUnshared(pair.a(), pair.b(), -1);
            addUnshared(pair.b(), pair.a(), 1);
        }
        final Map<String, ComparedInstrument> inA = a.instrumentsBySymbol();
        final Map<String, ComparedInstrument> inB = b.instrumentsBySymbol();
        inA.values().forEach(instrument -> addOpeningAndEnd(instrument, inB.get(instrument.symbol()), -1));
        inB.values().forEach(instrument -> addOpeningAndEnd(instrument, inA.get(instrument.symbol()), 1));
        inA.values().forEach(instrument -> addFractions(instrument, inB.get(instrument.symbol()), -1));
        inB.values().forEach(instrument -> addFractions(instrument, inA.get(instrument.symbol()), 1));
        lots.forEach((symbol, own) -> {
            final ComparedInstrument first = inA.get(symbol);
            final ComparedInstrument second = inB.get(symbol);
            if (second == null || (first != null && first.lastTime > second.lastTime)) {
                realize(own, requireNonNull(first), a);
            } else {
                realize(own, second, b);
            }
        });
    }

    public BigDecimal missedFills() {
        return totals.getOrDefault(Cause.MISSED_FILL, BigDecimal.ZERO);
    }

    public BigDecimal differentDecisions() {
        return totals.getOrDefault(Cause.DECISION, BigDecimal.ZERO);
    }

    /** What one order filled beyond the other is a missed fill up to the other's quantity, and a decision above that. */
    private void addUnshared(@Nullable ComparedOrder order, @Nullable ComparedOrder other, int runSign) {
        if (order == null || order.units.signum() == 0) {
            return;
        }
        final BigDecimal filled = order.instrument.adjustedQuantity(order.units);
        final BigDecimal shared =
                other == null ? BigDecimal.ZERO : filled.min(other.instrument.adjustedQuantity(other.units));
        final BigDecimal orderedByBoth = other == null
                ? BigDecimal.ZERO
                : filled.min(other.instrument.adjustedQuantity(other.orderedUnits))
                        .max(shared);
        final BigDecimal price =
                order.instrument.adjustedPrice(order.cost.divide(order.units, ComparedInstrument.DIGITS));
        final int sign = runSign * order.side.sign();
        final BigDecimal missed = signed(orderedByBoth.subtract(shared), sign);
        final BigDecimal decided = signed(filled.subtract(orderedByBoth), sign);
        add(order.instrument, new Lot(Cause.MISSED_FILL, order.fillTime, order.fillSequence, missed, price));
        add(order.instrument, new Lot(Cause.DECISION, order.fillTime, order.fillSequence, decided, price));
    }

    /** An adopted position and a change with no order count as decisions, and so does ending while the other run goes on. */
    private void addOpeningAndEnd(ComparedInstrument instrument, @Nullable ComparedInstrument other, int runSign) {
        final BigDecimal adopted = signed(instrument.adjustedQuantity(instrument.adoptedUnits), runSign);
        final BigDecimal price = instrument.adjustedPrice(instrument.adoptedPrice);
        add(instrument, new Lot(Cause.DECISION, Times.EARLIEST, 0, adopted, price));
        for (ComparedInstrument.Adjustment change : instrument.adjustments) {
            final BigDecimal quantity = signed(instrument.adjustedQuantity(change.units()), runSign);
            add(
                    instrument,
                    new Lot(
                            Cause.DECISION,
                            change.time(),
                            change.sequence(),
                            quantity,
                            instrument.adjustedPrice(change.totalReturn())));
        }
        if (other != null && instrument.lastTime < other.lastTime) {
            final BigDecimal closing = signed(instrument.quantityHeld(), -runSign);
            add(
                    instrument,
                    new Lot(Cause.DECISION, instrument.lastTime, Long.MAX_VALUE, closing, instrument.lastPrice()));
        }
    }

    /** Adds what splits sold in this run and not in the other. Where both sold a fraction, B adds the difference. */
    private void addFractions(ComparedInstrument instrument, @Nullable ComparedInstrument other, int runSign) {
        instrument.cashInLieu.forEach((date, own) -> {
            final ComparedInstrument.CashInLieu others = other == null ? null : other.cashInLieu.get(date);
            BigDecimal sold = instrument.adjustedQuantity(own.units());
            if (other != null && others != null) {
                sold = runSign < 0 ? BigDecimal.ZERO : sold.subtract(other.adjustedQuantity(others.units()));
            }
            add(
                    instrument,
                    new Lot(
                            Cause.FRACTION,
                            own.time(),
                            0,
                            signed(sold, -runSign),
                            instrument.adjustedPrice(own.totalReturn())));
        });
    }

    private void add(ComparedInstrument instrument, Lot lot) {
        if (lot.quantity.signum() != 0) {
            lots.computeIfAbsent(instrument.symbol(), symbol -> new ArrayList<>())
                    .add(lot);
        }
    }

    /** @param instrument from whichever run has the later data for it, which is {@code run} */
    private void realize(List<Lot> trades, ComparedInstrument instrument, ComparedRun run) {
        trades.sort(Comparator.comparingLong(Lot::time).thenComparingLong(Lot::sequence));
        final Map<Cause, BigDecimal> points = new EnumMap<>(Cause.class);
        final Deque<Lot> open = new ArrayDeque<>();
        for (Lot trade : trades) {
            Lot rest = trade.cause == Cause.FRACTION
                    ? trade.dueTo(open.isEmpty() ? Cause.DECISION : open.element().cause)
                    : trade;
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
            points.merge(lot.cause, lot.quantity.multiply(instrument.lastPrice().subtract(lot.price)), BigDecimal::add);
        }
        points.forEach((cause, sum) -> totals.merge(cause, run.toMoney(instrument, sum), BigDecimal::add));
    }

    private static BigDecimal signed(BigDecimal size, int sign) {
        return sign < 0 ? size.negate() : size;
    }
}

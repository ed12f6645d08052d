package io.reprise.core.spi.ledger;

import io.reprise.api.OrderStatus;
import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.ledger.ExecutionHistory.Correction;
import io.reprise.core.spi.math.Decimals;
import java.util.List;

/**
 * Books trade corrections and busts, by taking the fill back and making it again. One that comes before what it
 * corrects waits for that. Of two that name the same fill, the later by the venue's clock stands.
 */
final class FillCorrections {
    private final Precision precision;
    private final transient Account account;
    private final OrderStore orders;
    private final LedgerListener listener;

    FillCorrections(Precision precision, Account account, OrderStore orders, LedgerListener listener) {
        this.account = account;
        this.precision = precision;
        this.orders = orders;
        this.listener = listener;
    }

    void apply(ExecutionCorrectedDecoder in) {
        final BookedFill terms = new BookedFill(
                in.execution(),
                precision.quantity().of(in.quantity()),
                precision.price().ofPrecisely(in.price()),
                precision.money().of(in.fee()));
        final OrderState order = orders.find(in.order());
        if (order == null || terms.quantity() < 0 || (terms.quantity() > 0 && terms.price() == Decimals.NONE)) {
            listener.onAnomaly(
                    in.order(),
                    "a correction of a fill (to " + terms.format(precision) + ") was not booked, as "
                            + (order == null
                                    ? "order " + in.order() + " is unknown"
                                    : "it lacks a quantity or a price"));
            return;
        }
        final List<Correction> all = order.executions.corrections;
        if (all.stream().noneMatch(earlier -> earlier.terms.execution() == terms.execution())) {
            final Correction correction = new Correction(terms, in.corrects(), in.sourceTime());
            all.add(correction);
            bookWaiting(order);
            if (correction.fill < 0) {
                listener.onAnomaly(
                        order.id, "a correction came for a fill of order " + order.id + " that has not; it waits");
            }
        }
    }

    /** Books the corrections whose fills have come. One may let an earlier arrival follow. */
    void bookWaiting(OrderState order) {
        final List<Correction> all = order.executions.corrections;
        int next = 0;
        while (next < all.size()) {
            final Correction correction = all.get(next++);
            if (correction.fill < 0) {
                correction.fill = order.executions.indexOf(correction.corrects);
                if (correction.fill >= 0) {
                    bookIfLatest(order, correction);
                    next = 0;
                }
            }
        }
    }

    private void bookIfLatest(OrderState order, Correction correction) {
        for (Correction other : order.executions.corrections) {
            if (other.inForce && other.fill == correction.fill) {
                if (other.terms.execution() != correction.corrects && other.time > correction.time) {
                    return;
                }
                other.inForce = false;
            }
        }
        correction.inForce = true;
        book(order, correction.fill, correction.terms);
    }

    private void book(OrderState order, int index, BookedFill terms) {
        final BookedFill was = order.executions.get(index);
        final boolean bust = terms.quantity() == 0;
        final long fee = terms.fee() != Decimals.NONE ? terms.fee() : bust ? 0 : was.fee();
        final BookedFill is =
                new BookedFill(was.execution(), terms.quantity(), bust ? was.price() : terms.price(), fee);
        final OrderStatus before = order.status();
        order.executions.set(index, is.quantity(), is.price(), is.fee());
        move(order, -was.quantity(), was.price(), -was.fee());
        move(order, is.quantity(), is.price(), is.fee());
        correctAssetFee(order, was, is, account, listener);
        orders.update(order);
        final boolean changed = order.status() != before;
        listener.onCorrection(order, was, is);
        if (changed) {
            listener.onChange(order, before, false);
        }
    }

    /** A bust gives back a fee that was taken in another asset, and the undoing of a bust takes it again. */
    static void correctAssetFee(
            OrderState order, BookedFill was, BookedFill is, Account account, LedgerListener listener) {
        final AssetFee fee = order.executions.assetFeeOf(was.execution());
        final int sign = Long.signum(is.quantity()) - Long.signum(was.quantity());
        if (fee != null && sign != 0) {
            fee.book(sign, order, account, listener);
        }
    }

    private static void move(OrderState order, long quantity, long price, long fee) {
        order.book(quantity, price);
        order.position.fill(order.side.sign() * quantity, price, fee);
    }
}

package io.reprise.core.spi.ledger;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ActivitiesInheritedDecoder;
import io.reprise.codecs.AssetFeeDecoder;
import io.reprise.codecs.BalanceSetAsideDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CashChangedDecoder;
import io.reprise.codecs.CashCode;
import io.reprise.codecs.DebtAdoptedDecoder;
import io.reprise.codecs.PositionAdjustedDecoder;
import io.reprise.codecs.SessionChangedDecoder;
import io.reprise.codecs.TermsChangedDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;

/** Books what a venue says beside its reports on orders: its terms and sessions, and the changes that no order made. */
final class VenueRecords {
    private VenueRecords() {}

    static boolean isOne(Event event) {
        return event.type() >= PositionAdjustedDecoder.TEMPLATE_ID
                && event.type() <= ActivitiesInheritedDecoder.TEMPLATE_ID;
    }

    static void apply(
            Event event,
            Precision precision,
            Account account,
            OrderStore orders,
            OrderStateMachine machine,
            LedgerListener listener) {
        switch (event.type()) {
            case PositionAdjustedDecoder.TEMPLATE_ID -> {
                final PositionAdjustedDecoder in = event.as(new PositionAdjustedDecoder());
                final Position position = account.position(in.stream());
                final long quantity = precision.quantity().of(in.quantity());
                final long price = precision.price().ofPrecisely(in.price());
                account.adjust(position, quantity, price);
                listener.onAdjusted(position, quantity, price, false);
            }
            case TermsChangedDecoder.TEMPLATE_ID -> onTerms(event.as(new TermsChangedDecoder()), account, orders);
            case SessionChangedDecoder.TEMPLATE_ID -> {
                final SessionChangedDecoder in = event.as(new SessionChangedDecoder());
                account.position(in.stream()).session(in.openTime(), in.closeTime());
            }
            case AssetFeeDecoder.TEMPLATE_ID -> {
                final AssetFeeDecoder in = event.as(new AssetFeeDecoder());
                final AssetFee fee = AssetFee.decode(in, precision);
                if (in.inherited() == Bool.TRUE) {
                    inherit(fee, requireNonNull(orders.find(fee.order())));
                } else {
                    machine.expect(fee);
                }
            }
            case CashChangedDecoder.TEMPLATE_ID -> onCash(event.as(new CashChangedDecoder()), precision, account);
            case BalanceSetAsideDecoder.TEMPLATE_ID -> {
                final BalanceSetAsideDecoder in = event.as(new BalanceSetAsideDecoder());
                account.position(in.stream()).setAside = precision.quantity().of(in.quantity());
            }
            case DebtAdoptedDecoder.TEMPLATE_ID ->
                account.openWith(
                        precision.money().of(event.as(new DebtAdoptedDecoder()).cash()));
            default -> {}
        }
    }

    private static void onTerms(TermsChangedDecoder in, Account account, OrderStore orders) {
        final Position position = account.position(in.stream());
        position.venueTerms(VenueTerms.decode(in, position.terms()));
        final String currency = in.currency();
        if (!currency.isEmpty()) {
            account.offerCurrency(position, currency);
        }
        for (OrderState order = position.oldestOrder();
                order != null && orders.expectsWorkedOrders();
                order = order.next()) {
            order.pin();
        }
    }

    private static void inherit(AssetFee fee, OrderState order) {
        fee.keepWith(order);
        final int index = order.executions.indexOf(fee.execution());
        if (fee.stream() == order.position.stream()
                && order.executions.get(index).quantity() != 0) {
            order.takenInFees += fee.quantity();
        }
    }

    private static void onCash(CashChangedDecoder in, Precision precision, Account account) {
        final long worth = precision.money().of(in.worth());
        final Position position = in.stream() < 0 ? null : account.position(in.stream());
        if (position != null && worth == Decimals.NONE) {
            // What leaves beyond the part that was set aside comes out of a position, and shows as a difference.
            final long after =
                    Math.addExact(position.setAside, precision.quantity().of(in.amount()));
            position.setAside = Math.max(after, Math.min(position.setAside, 0));
        } else if (position != null) {
            position.receive(precision.money().of(in.amount()));
            account.touch(position);
        } else if (worth != Decimals.NONE && in.kind() == CashCode.TRANSFER) {
            account.transfer(worth);
        } else if (worth != Decimals.NONE) {
            account.earn(worth, in.kind() == CashCode.FEE);
        }
        if (worth == Decimals.NONE && in.kind() == CashCode.FEE) {
            account.addUnvaluedFee(
                    in.asset(), requireNonNull(Decimals.toDecimal(in.amount())).negate());
        }
    }
}

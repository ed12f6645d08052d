package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import java.util.function.Consumer;
import quickfix.FieldMap;
import quickfix.FieldNotFound;
import quickfix.Group;
import quickfix.Message;
import quickfix.field.CommCurrency;
import quickfix.field.CommType;
import quickfix.field.Commission;
import quickfix.field.Currency;
import quickfix.field.MiscFeeAmt;
import quickfix.field.MiscFeeBasis;
import quickfix.field.MiscFeeCurr;
import quickfix.field.NoMiscFees;

/** Adds up a fill's commission and its other fees. */
final class FeeReader {
    private static final Kind COMMISSION = new Kind(Commission.FIELD, CommCurrency.FIELD, CommType.FIELD, '3');
    private static final Kind OTHER = new Kind(MiscFeeAmt.FIELD, MiscFeeCurr.FIELD, MiscFeeBasis.FIELD, '0');

    /** In {@code CommType} and {@code MiscFeeBasis} alike. */
    private static final char PER_UNIT = '1';

    /** The tags of a fee's amount, currency and basis, and the value of the basis that means an absolute amount. */
    private record Kind(int amount, int currency, int basis, char absolute) {}

    private FeeReader() {}

    /**
     * NaN if the report has none that can be booked.
     *
     * @param onUnbooked is told of each fee that is a percentage, or in another currency than the order's
     */
    static double of(Message report, double quantity, Consumer<String> onUnbooked) throws FieldNotFound {
        final String currency = FixFields.text(report, Currency.FIELD);
        double sum = of(COMMISSION, report, currency, quantity, onUnbooked);
        for (Group group : report.getGroups(NoMiscFees.FIELD)) {
            final double fee = of(OTHER, group, currency, quantity, onUnbooked);
            if (!Double.isNaN(fee)) {
                sum = Double.isNaN(sum) ? fee : sum + fee;
            }
        }
        return sum;
    }

    private static double of(Kind kind, FieldMap fee, String currency, double quantity, Consumer<String> onUnbooked)
            throws FieldNotFound {
        final double amount = FixFields.number(fee, kind.amount());
        final char basis = FixFields.code(fee, kind.basis());
        final String paidIn = FixFields.text(fee, kind.currency());
        final boolean foreign = !currency.isEmpty() && !paidIn.isEmpty() && !paidIn.equals(currency);
        if (!(Math.abs(amount) > 0) || (!foreign && (basis == ' ' || basis == kind.absolute()))) {
            return amount;
        }
        if (!foreign && basis == PER_UNIT) {
            return amount * quantity;
        }
        onUnbooked.accept("a fee of " + FixFields.text(fee, kind.amount())
                + (foreign ? " " + paidIn : " with " + kind.basis() + "=" + basis)
                + " was not booked; a hook can turn it into an amount in the order's currency");
        return Double.NaN;
    }
}

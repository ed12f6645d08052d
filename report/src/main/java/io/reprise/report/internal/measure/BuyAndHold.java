package io.reprise.report.internal.measure;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;

/** One unit of the account's currency, put into an instrument at its first price and held. It pays no fees. */
final class BuyAndHold {
    /** Large enough that converting it shows a rate to all its digits. */
    private static final long PROBE = 10_000_000_000L;

    private final Position position;
    private final Account account;
    private boolean meaningful;
    private boolean priced;
    private boolean bought;
    private double units;
    private double dividends;

    BuyAndHold(Position position, Account account) {
        this.position = position;
        this.account = account;
        meaningful = !position.terms().isMargined();
    }

    /** A foreign instrument waits for {@link #buy}, since its rate may come later in the same instant. */
    void onPrice() {
        final long price = position.lastPrice();
        if (price <= 0) {
            meaningful &= price == Decimals.NONE;
        } else if (!bought) {
            priced = true;
            if (!position.isForeign()) {
                buy();
            }
        }
    }

    /** Buys at the first price that is positive and can be converted. */
    void buy() {
        if (!bought && priced && position.marketPrice() > 0 && rate() > 0) {
            bought = true;
            units = 1 / (position.marketPrice() * rate());
        }
    }

    void split(SplitDecoder split) {
        units = units * split.newShares() / split.oldShares();
    }

    void dividend(long amount) {
        dividends += units * amount;
    }

    boolean isBought() {
        return bought;
    }

    /** The return so far, which is 0 until it has bought. NaN for a future, and once a price has been at or under zero. */
    double gain() {
        if (!meaningful) {
            return Double.NaN;
        }
        return bought ? (units * position.marketPrice() + dividends) * rate() - 1 : 0;
    }

    private double rate() {
        return (double) account.convert(position, PROBE) / PROBE;
    }
}

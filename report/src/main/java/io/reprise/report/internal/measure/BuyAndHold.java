package io.reprise.report.internal.measure;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;

/** One unit of the account's currency, put into an instrument at its first price and held. It pays no fees. */
final class BuyAndHold {
    /** Large enough that converting it shows a rate to all its digits. */
    private static final long PROBE = 10_000_000_000L;

    private final Position position;
    private final Account account;
    private boolean bought;
    private double units;
    private double dividends;

    BuyAndHold(Position position, Account account) {
        this.position = position;
        this.account = account;
    }

    /** Buys at the first price that is positive and can be converted. */
    void onPrice() {
        if (!bought && position.lastPrice() > 0 && rate() > 0) {
            bought = true;
            units = 1 / (position.lastPrice() * rate());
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

    /** The return so far, which is 0 until it has bought. */
    double gain() {
        return bought ? (units * position.lastPrice() + dividends) * rate() - 1 : 0;
    }

    private double rate() {
        return (double) account.convert(position, PROBE) / PROBE;
    }
}

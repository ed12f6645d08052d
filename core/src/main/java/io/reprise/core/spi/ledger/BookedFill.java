package io.reprise.core.spi.ledger;

import io.reprise.core.spi.config.Precision;

/**
 * A fill as it stands in the account, in scaled amounts.
 *
 * @param execution the name under which it was first reported
 */
public record BookedFill(long execution, long quantity, long price, long fee) {
    public String format(Precision precision) {
        return precision.quantity().format(quantity) + " at "
                + precision.price().format(price);
    }
}

package io.reprise.replay.internal.compare;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An instrument in one run, with its splits and dividends. Quantities are kept in units, each of which is one share as
 * the run opened, and prices include the dividends paid so far. Both are then adjusted to the run's last day, so that a
 * profit is only a quantity times a change of price.
 */
final class ComparedInstrument {
    static final MathContext DIGITS = MathContext.DECIMAL128;

    final Position position;

    /** The fractions of a share that splits paid in cash, by the split's date. */
    final Map<Long, CashInLieu> cashInLieu = new HashMap<>();

    /** The changes of its position that no order made. */
    final List<Adjustment> adjustments = new ArrayList<>();

    /** The source's time of its latest data. */
    long lastTime = Times.EARLIEST;

    BigDecimal adoptedUnits = BigDecimal.ZERO;
    BigDecimal adoptedPrice = BigDecimal.ZERO;
    private BigDecimal sharesPerUnit = BigDecimal.ONE;
    private BigDecimal dividendsPerUnit = BigDecimal.ZERO;

    /** @param units what was sold, negative for a short position */
    record CashInLieu(long time, BigDecimal units, BigDecimal totalReturn) {}

    /** @param units negative if the position fell */
    record Adjustment(long time, long sequence, BigDecimal units, BigDecimal totalReturn) {}

    ComparedInstrument(Position position) {
        this.position = position;
    }

    String symbol() {
        return position.terms().symbol();
    }

    /** Follows the ledger's booking of a split of a position that was {@code before}. */
    void split(SplitDecoder split, long before) {
        final Precision precision = position.terms().precision();
        final BigDecimal unitsBefore = units(precision.quantity().toDecimal(before));
        sharesPerUnit = sharesPerUnit
                .multiply(BigDecimal.valueOf(split.newShares()))
                .divide(BigDecimal.valueOf(split.oldShares()), DIGITS);
        if (position.quantity() != Terms.exactSplitQuantity(before, split)) {
            cashInLieu.put(
                    position.terms().days().dateOf(split.sourceTime()),
                    new CashInLieu(
                            split.sourceTime(),
                            unitsBefore.subtract(units(quantityHeld())),
                            totalReturn(precision.price().toDecimal(position.marketPrice()))));
        }
    }

    void dividend(BigDecimal amount) {
        dividendsPerUnit = dividendsPerUnit.add(amount.multiply(sharesPerUnit));
    }

    BigDecimal units(BigDecimal shares) {
        return shares.divide(sharesPerUnit, DIGITS);
    }

    BigDecimal totalReturn(BigDecimal price) {
        return price.multiply(sharesPerUnit).add(dividendsPerUnit);
    }

    BigDecimal adjustedQuantity(BigDecimal units) {
        return units.multiply(sharesPerUnit, DIGITS);
    }

    BigDecimal adjustedPrice(BigDecimal totalReturn) {
        return totalReturn.subtract(dividendsPerUnit).divide(sharesPerUnit, DIGITS);
    }

    BigDecimal quantityHeld() {
        return position.terms().precision().quantity().toDecimal(position.quantity());
    }

    BigDecimal lastPrice() {
        return position.lastPrice() == Decimals.NONE
                ? BigDecimal.ZERO
                : position.terms().precision().price().toDecimal(position.lastPrice());
    }
}

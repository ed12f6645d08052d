package io.reprise.core.internal.order;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Factor;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pre-trade checks of the account and of the configured limits. They are the same in every mode. */
final class RiskChecker {
    private final Ledger ledger;
    private final Account account;
    private final Precision precision;
    private final boolean allowShort;
    private final boolean salesFundPurchases;
    private final long maxOrderQuantity;
    private final long maxPosition;
    private final long maxLoss;
    private final @Nullable Factor priceBand;

    /** When the latest orders were sent, as a ring as long as the limit for a second. */
    private final long[] sent;

    private int oldestSent;
    private long lossFloor;
    private boolean halted;

    RiskChecker(Config config, Ledger ledger) {
        final Config.RiskLimits limits = config.risk();
        this.ledger = ledger;
        account = ledger.account();
        precision = config.precision();
        allowShort = config.account().allowShort();
        salesFundPurchases = config.rules().has(Rules.Correction.SALES_FUND_PURCHASES);
        maxOrderQuantity = limit(limits.maxOrderQuantity(), precision.quantity());
        maxPosition = limit(limits.maxPosition(), precision.quantity());
        maxLoss = limit(limits.maxLoss(), precision.money());
        priceBand = limits.priceBand() == null ? null : Factor.of(limits.priceBand());
        sent = new long
                [limits.maxOrdersPerSecond() == null
                        ? 0
                        : limits.maxOrdersPerSecond().intValue()];
        Arrays.fill(sent, Times.EARLIEST);
        lossFloor = -maxLoss;
    }

    boolean isHalted() {
        return halted;
    }

    boolean hasPassedLossLimit() {
        return isWatchingLoss() && ledger.amount(Account::netProfit) < lossFloor;
    }

    boolean isWatchingLoss() {
        return maxLoss != Long.MAX_VALUE && !halted;
    }

    void halt() {
        halted = true;
    }

    /** A loss that is still past the limit becomes the new zero, or trading would halt again at once. */
    void resume() {
        halted = false;
        if (hasPassedLossLimit()) {
            countLossFromNow();
        }
    }

    void countLossFromNow() {
        if (maxLoss != Long.MAX_VALUE) {
            lossFloor = Math.subtractExact(ledger.amount(Account::netProfit), maxLoss);
        }
    }

    /** The checks that look at one order alone. */
    @Nullable
    Denial checkOrder(Position position, long quantity, long limit, long stop) {
        if (quantity > maxOrderQuantity) {
            return new Denial(
                    RejectReason.ORDER_SIZE,
                    "the quantity " + units(quantity) + " is over risk.maxOrderQuantity, " + units(maxOrderQuantity));
        }
        final Denial denial = checkBand(position, limit);
        return denial != null ? denial : checkBand(position, stop);
    }

    /** The checks of what an order adds to those that are working on its side. */
    @Nullable
    Denial checkAdding(Position position, Side side, OrderType type, long quantity, long capital) {
        final long held = side.sign() * position.quantity();
        if (halted && quantity > 0 && held + position.uncancelled(side) + quantity > 0) {
            return new Denial(
                    RejectReason.HALTED,
                    "trading is halted, and this would not only reduce the position; send a resume command");
        }
        final long reach = Math.addExact(Math.addExact(held, position.working(side)), quantity);
        if (reach <= 0 || (quantity <= 0 && capital <= 0)) {
            return null;
        }
        // Orders being cancelled may yet fill, but they must not stand in the way of getting out.
        if (held + position.uncancelled(side) + quantity <= 0) {
            return null;
        }
        if (quantity > 0 && side == Side.SELL && !allowShort) {
            return new Denial(
                    RejectReason.SHORT_SALE,
                    "with the working orders this would sell short, and account.allowShort is false");
        }
        final VenueTerms venueTerms = position.venueTerms();
        if (quantity > 0 && side == Side.SELL && venueTerms != null && !venueTerms.shortSales()) {
            return new Denial(
                    RejectReason.SHORT_SALE,
                    "with the working orders this would sell short, which the venue does not allow in "
                            + position.terms().symbol());
        }
        // Allows a stop beside a target: if both fill, the position is reversed but is no larger.
        if (quantity > 0 && quantity <= -held && reach <= -held) {
            return null;
        }
        if (quantity > 0 && reach > maxPosition) {
            return new Denial(
                    RejectReason.POSITION_LIMIT,
                    "with the working orders the position could reach " + units(reach) + ", over risk.maxPosition, "
                            + units(maxPosition));
        }
        return checkBuyingPower(position, side, type, quantity, capital);
    }

    /** Counts an order or a replace against the rate, unless that would pass it. */
    @Nullable
    Denial checkRate(long now) {
        if (sent.length == 0) {
            return null;
        }
        if (sent[oldestSent] > now - Times.SECOND) {
            return new Denial(RejectReason.ORDER_RATE, "this would pass risk.maxOrdersPerSecond, " + sent.length);
        }
        sent[oldestSent] = now;
        oldestSent = (oldestSent + 1) % sent.length;
        return null;
    }

    private @Nullable Denial checkBuyingPower(
            Position position, Side side, OrderType type, long quantity, long capital) {
        if (!account.hasRate(position)) {
            return new Denial(
                    RejectReason.NO_RATE,
                    "the data has given no rate for " + position.terms().currency() + " yet");
        }
        long needed = equityNeeded(position, side, quantity, capital, 0);
        long free = needed <= 0 ? 0 : account.freeEquity();
        final boolean onClose = type == OrderType.MARKET_ON_CLOSE;
        if (needed > free && salesFundPurchases && (onClose || type == OrderType.MARKET)) {
            // Market orders that were sent before this one fill no later than it does, so what they free is its to use.
            needed = equityNeeded(position, side, quantity, capital, position.closing(onClose));
            free = Math.addExact(free, account.equityBeingFreed(onClose));
        }
        if (needed <= Math.max(0, free)) {
            return null;
        }
        return new Denial(
                RejectReason.BUYING_POWER,
                "buying power is short: the order ties up " + precision.money().format(needed) + " of equity, and "
                        + precision.money().format(free) + " is free");
    }

    private long equityNeeded(Position position, Side side, long quantity, long capital, long closed) {
        return account.equityFor(position, position.exposure(side, quantity, capital, closed))
                - account.equityFor(position, position.exposure(side, 0, 0, closed));
    }

    private @Nullable Denial checkBand(Position position, long price) {
        if (priceBand == null || price == Decimals.NONE) {
            return null;
        }
        final long last = position.lastPrice();
        if (last == Decimals.NONE) {
            return new Denial(
                    RejectReason.PRICE_BAND, "there is no last price yet against which to check risk.priceBand");
        }
        return Math.abs(Math.subtractExact(price, last)) <= priceBand.times(Math.abs(last))
                ? null
                : new Denial(
                        RejectReason.PRICE_BAND,
                        "the price " + precision.price().format(price)
                                + " is outside risk.priceBand around the last price, "
                                + precision.price().format(last));
    }

    private String units(long quantity) {
        return precision.quantity().format(quantity);
    }

    private static long limit(@Nullable BigDecimal value, Scale scale) {
        return value == null ? Long.MAX_VALUE : scale.of(value);
    }
}

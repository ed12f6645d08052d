package io.reprise.report.internal.measure;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import org.jspecify.annotations.Nullable;

/** Cuts one instrument's fills into trades. It is told of each change after the ledger has booked it. */
final class Holding {
    final Position position;
    final EquityStatistics equity = new EquityStatistics();
    final TradeStatistics[] tradeStatistics = TradeStatistics.forEachDirection();
    final BuyAndHold buyAndHold;

    /** Null for a stream that cannot be traded. */
    private final PointDates.@Nullable Calendar calendar;

    /** Owned by the portfolio: this instrument's share of its profit, and whether that is out of date. */
    long profit;

    boolean stale;

    /** The notional of its fills, in the account's currency. */
    double traded;

    private final Portfolio portfolio;
    private final Account account;
    private final Scale prices;
    private final RoundTrip trade;
    private final Valuation valuation;

    /** A copy of the position from before the latest change. Money is in the instrument's currency. */
    private long held;

    private long cost;
    private long netRealised;
    private long realisedAtEntry;

    /** The range of prices since the position last changed; empty while {@code low > high}. */
    private long low = Long.MAX_VALUE;

    private long high = Long.MIN_VALUE;

    /** The price of a fill in the bar that has yet to come, or none. */
    private long filledAt = Decimals.NONE;

    /** Whether the last trade has closed and left dust, which the next one takes over. */
    private boolean holdsDust;

    private long closedLongProfit;
    private long closedLongFees;
    private long openedAtPoint;
    private long closedPoints;

    Holding(Position position, Account account, Portfolio portfolio, PointDates.@Nullable Calendar calendar) {
        this.calendar = calendar;
        this.position = position;
        this.account = account;
        this.portfolio = portfolio;
        prices = position.terms().precision().price();
        trade = new RoundTrip(position);
        valuation = new Valuation(position.terms());
        buyAndHold = new BuyAndHold(position, account);
    }

    /** Data or a fill has come, which makes its date one of the run's. */
    void onActivity(long time) {
        if (calendar != null) {
            calendar.onActivity(time);
        }
    }

    boolean isOpen() {
        return held != 0;
    }

    /** The position's net profit at the market's last price, in the account's currency, exactly as the ledger has it. */
    long value() {
        final long open = held == 0 ? 0 : Math.subtractExact(valuation.at(position.marketPrice()), cost);
        return account.convert(position, Math.addExact(netRealised, open));
    }

    /** A bar hides whether its high and low came before a fill inside it, so then only its close counts. */
    void onBar(Event bar) {
        if (filledAt == Decimals.NONE || filledAt == price(bar, BarDecoder.openEncodingOffset())) {
            low = Math.min(low, price(bar, BarDecoder.lowEncodingOffset()));
            high = Math.max(high, price(bar, BarDecoder.highEncodingOffset()));
        } else {
            onPrice(position.lastPrice());
        }
        filledAt = Decimals.NONE;
    }

    void onPrice(long price) {
        if (price != Decimals.NONE) {
            low = Math.min(low, price);
            high = Math.max(high, price);
        }
    }

    /** A fill that reverses the position is split, and its fee with it. */
    void onFill(long time, long order, long size, long price, long fee) {
        if (holdsDust) {
            reopen(time);
        }
        final long now = position.quantity();
        final boolean reduces = held > 0 ? now < held : held < 0 && now > held;
        final long closing = reduces ? Math.min(size, Math.abs(held)) : 0;
        final long openingFee = closing == 0 ? fee : fee - Exact.mulDiv(fee, closing, size);
        onPrice(price);
        applyPriceRange();
        if (reduces) {
            trade.exit(order, closing, price);
            trade.fees += fee - openingFee;
            if (closing == Math.abs(held)) {
                close(time, netRealised() + openingFee);
            } else if (position.isDust(Math.abs(now), price) && !isActive(order)) {
                close(time, netRealised());
                realisedAtEntry = netRealised();
                holdsDust = true;
            }
        }
        if (closing < size) {
            if (held == 0) {
                open(time, netRealised() + openingFee, now);
            }
            trade.enter(order, size - closing, price);
            trade.fees += openingFee;
        }
        if (order != 0) {
            traded += notional(price, size);
            filledAt = price;
        }
        copyPosition();
    }

    /** A fee that only makes the position smaller is no exit, so it leaves the trade's prices alone. */
    void onAdjusted(long time, long quantity, long price, boolean byFee) {
        portfolio.touch(this);
        if (byFee && Long.signum(held) == Long.signum(position.quantity())) {
            onRevalued();
        } else if (quantity != 0) {
            onFill(time, 0, Math.abs(quantity), price, 0);
        }
    }

    /** The ledger has changed the position's profit or size, with no entry or exit. */
    void onRevalued() {
        applyPriceRange();
        copyPosition();
    }

    /** @param quantity negative for a fill that is taken back, which then counts as never traded */
    void onRebooked(long time, long order, long quantity, long price, long fee) {
        portfolio.touch(this);
        onFill(time, order, Math.abs(quantity), price, fee);
        traded -= quantity < 0 ? 2.0 * notional(price, quantity) : 0;
    }

    void onSplit(long time, SplitDecoder split) {
        if (holdsDust && position.quantity() == 0) {
            reopen(time);
        }
        applyPriceRange();
        buyAndHold.split(split);
        if (held != 0) {
            trade.split(split);
            final long fraction = Math.abs(Terms.exactSplitQuantity(held, split) - position.quantity());
            if (fraction > 0) {
                trade.exit(fraction, position.marketPrice());
            }
            if (position.quantity() == 0) {
                close(time, netRealised());
            }
        }
        copyPosition();
    }

    void onDividend(DividendDecoder dividend) {
        applyPriceRange();
        buyAndHold.dividend(prices.of(dividend.amount()));
        copyPosition();
    }

    /** The profit of the open trade, if it has that direction. This and the next two are in the account's currency. */
    long openProfit(Direction direction) {
        return held != 0 && trade.direction == direction ? profit - account.convert(position, realisedAtEntry) : 0;
    }

    long longProfit() {
        return account.convert(position, closedLongProfit) + openProfit(Direction.LONG);
    }

    long longFees() {
        return account.convert(position, closedLongFees + (held > 0 && !holdsDust ? trade.fees : 0));
    }

    long pointsHeld() {
        return closedPoints + (held == 0 || holdsDust ? 0 : portfolio.points() - openedAtPoint);
    }

    /** An order that is still filling may yet take what looks like dust. */
    private boolean isActive(long order) {
        OrderState active = position.oldestOrder();
        while (active != null && active.id() != order) {
            active = active.next();
        }
        return active != null;
    }

    private long notional(long price, long quantity) {
        return Math.abs(account.convert(position, position.terms().notional(price, quantity)));
    }

    private long price(Event bar, int field) {
        return prices.of(bar.mantissaAt(field), bar.exponentAt(field));
    }

    /** Opens a trade with the dust that is held, at what that cost. */
    private void reopen(long time) {
        holdsDust = false;
        low = Long.MAX_VALUE;
        high = Long.MIN_VALUE;
        open(time, realisedAtEntry, held);
        trade.enter(Math.abs(held), Math.round(Math.abs(cost) / position.terms().roughNotional(1, held)));
    }

    private void open(long time, long realisedBefore, long quantity) {
        realisedAtEntry = realisedBefore;
        openedAtPoint = portfolio.points();
        trade.open(time, quantity);
        portfolio.opened(position);
    }

    private void close(long time, long realisedAfter) {
        final long result = Math.subtractExact(realisedAfter, realisedAtEntry);
        updateExcursions(result);
        if (held > 0) {
            closedLongProfit = Math.addExact(closedLongProfit, result);
            closedLongFees += trade.fees;
        }
        held = 0;
        closedPoints += portfolio.points() - openedAtPoint;
        trade.exitTime = time;
        trade.profit = account.convert(position, result);
        trade.fees = account.convert(position, trade.fees);
        trade.worst = account.convert(position, trade.worst);
        trade.best = account.convert(position, trade.best);
        portfolio.closed(this, trade);
    }

    /** Profit is linear in the price while the position stands, so the ends of the range give its extremes. */
    private void applyPriceRange() {
        if (held != 0 && low <= high) {
            final long rest = netRealised - realisedAtEntry - cost;
            updateExcursions(Math.addExact(rest, valuation.at(low)));
            updateExcursions(Math.addExact(rest, valuation.at(high)));
        }
        low = Long.MAX_VALUE;
        high = Long.MIN_VALUE;
    }

    private void updateExcursions(long result) {
        trade.worst = Math.max(trade.worst, -result);
        trade.best = Math.max(trade.best, result);
    }

    private void copyPosition() {
        held = position.quantity();
        valuation.hold(held);
        cost = position.cost();
        netRealised = netRealised();
    }

    private long netRealised() {
        return position.realised() - position.fees() + position.dividends();
    }
}

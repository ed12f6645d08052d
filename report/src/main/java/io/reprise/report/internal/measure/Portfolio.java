package io.reprise.report.internal.measure;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.ZoneClock;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.internal.warning.WarningFinder;
import io.reprise.report.spi.DownsampledSeries;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The instruments together, valued at each point: an interval's end, or a mark between two. Money is scaled, in the account's currency. */
public final class Portfolio {
    private final EquityStatistics equity = new EquityStatistics();
    private final TradeTally trades = new TradeTally();
    private final PointDates dates = new PointDates();
    private final DailyProfits dailyProfits = new DailyProfits();
    private final DownsampledSeries curve = new DownsampledSeries(1, RunMetrics.CURVE_CAPACITY);
    private final List<Holding> instruments = new ArrayList<>();
    private final List<Holding> foreign = new ArrayList<>();
    private final Config config;
    private final Account account;
    private final WarningFinder warnings;
    private AnalysisListener[] listeners = {};
    private Holding[] stale = new Holding[0];
    private int staleCount;

    private long date = Long.MIN_VALUE;

    private long start;
    private long lastTime;
    private long opening;
    private long profit;

    /** As the account had them at the latest point. */
    private long transfers;

    private long otherProfit;

    private int openTrades;

    private long points;
    private long pointsHeld;

    Portfolio(Config config, Account account, WarningFinder warnings) {
        this.warnings = warnings;
        this.config = config;
        this.account = account;
    }

    public long profit() {
        return profit;
    }

    public long opening() {
        return opening;
    }

    /** Deposits less withdrawals. The equity is the sum of these, the opening and the profit. */
    public long transfers() {
        return transfers;
    }

    /** How far the equity is under its peak, as a share of that. */
    public double drawdown() {
        return equity.drawdown(profit);
    }

    /**
     * The return of the starting equity, had it been spread equally over the instruments and held. NaN where that has no
     * meaning: in a run with a future, and once a price has been at or under zero.
     */
    public double buyAndHold() {
        double sum = 0;
        for (int i = 0; i < instruments.size(); i++) {
            sum += instruments.get(i).buyAndHold.gain();
        }
        return sum / Math.max(1, instruments.size());
    }

    public long start() {
        return start;
    }

    void reportTo(AnalysisListener[] all) {
        listeners = all;
    }

    long lastTime() {
        return lastTime;
    }

    long points() {
        return points;
    }

    /** Moves the start of the result, until its first point. */
    void startAt(long time) {
        if (points == 0) {
            start = time;
            lastTime = time;
        }
    }

    Holding define(Position position) {
        final Terms terms = position.terms();
        final boolean tradable = terms.info().tradable();
        final Holding holding = new Holding(position, account, this, tradable ? dates.calendarOf(terms) : null);
        if (tradable) {
            instruments.add(holding);
            noteCurrency(holding);
        }
        if (stale.length <= position.stream()) {
            stale = Arrays.copyOf(stale, 2 * position.stream() + 1);
        }
        return holding;
    }

    /** A venue may state an instrument's currency just after it is defined. */
    void noteCurrency(Holding holding) {
        if (holding.position.isForeign() && !foreign.contains(holding)) {
            foreign.add(holding);
        }
    }

    void touch(Holding holding) {
        if (!holding.stale) {
            holding.stale = true;
            // Storing a reference costs a write barrier, and it is nearly always the one that is there.
            if (stale[staleCount] != holding) {
                stale[staleCount] = holding;
            }
            staleCount++;
        }
    }

    void opened(Position position) {
        openTrades++;
        for (AnalysisListener listener : listeners) {
            listener.onTradeOpened(position);
        }
    }

    void closed(Holding holding, RoundTrip trade) {
        openTrades--;
        final TradeResult result = trades.add(trade.exitTime);
        trade.copyTo(result);
        for (TradeStatistics statistics : holding.tradeStatistics) {
            statistics.add(result);
        }
        for (AnalysisListener listener : listeners) {
            listener.onTrade(trade);
        }
    }

    void addPoint(long time) {
        final long today = dates.dateAt(time);
        if (today > date) {
            closeDate();
            date = today;
        }
        revalue(time);
        if (transfers != account.transfers()) {
            countTransfers();
        }
        warnings.onPoint(time, date, equity.isGone(profit));
        equity.point(lastTime, time, profit);
        curve.add(time, (double) profit);
        lastTime = time;
        points++;
        pointsHeld += openTrades > 0 ? 1 : 0;
        for (AnalysisListener listener : listeners) {
            listener.onPoint(time, this);
        }
    }

    /** Fills and prices may follow the last point, so that the curve needs one more to end at the profit. */
    void endRun(long time) {
        if (transfers != account.transfers() || otherProfit != account.otherProfit()) {
            addPoint(time);
            return;
        }
        for (Holding holding : instruments) {
            if (holding.profit != holding.value()) {
                addPoint(time);
                return;
            }
        }
    }

    RunMetrics metrics() {
        closeDate();
        final MetricValues values = values(instruments, trades.finish(), equity, pointsHeld, true);
        final Map<String, MetricValues> bySymbol = new LinkedHashMap<>();
        for (Holding one : instruments) {
            bySymbol.put(
                    one.position.terms().symbol(),
                    instruments.size() == 1
                            ? values
                            : values(List.of(one), one.tradeStatistics, one.equity, one.pointsHeld(), false));
        }
        final Scale money = config.precision().money();
        return new RunMetrics(
                config.account().currency(),
                money,
                config.report(),
                start,
                values,
                bySymbol,
                dailyProfits,
                curve,
                List.of(warnings.finish()));
    }

    Map<String, BigDecimal> positions() {
        final Map<String, BigDecimal> positions = new LinkedHashMap<>();
        for (Holding holding : instruments) {
            positions.put(
                    holding.position.terms().symbol(),
                    config.precision().quantity().toDecimal(holding.position.quantity()));
        }
        return Collections.unmodifiableMap(positions);
    }

    /** Records the profit of the date that has ended. Before the first point, it takes the opening equity instead. */
    private void closeDate() {
        if (points == 0) {
            opening = account.openingEquity();
            final ZoneClock clock = dates.clock();
            equity.open((double) opening, clock);
            instruments.forEach(holding -> holding.equity.open((double) opening, clock));
            return;
        }
        dailyProfits.add(date, profit);
        equity.close(date, profit);
        for (int i = 0; instruments.size() > 1 && i < instruments.size(); i++) {
            instruments.get(i).equity.close(date, instruments.get(i).profit);
        }
    }

    private void countTransfers() {
        final long amount = Math.subtractExact(account.transfers(), transfers);
        transfers = account.transfers();
        equity.transfer(amount, profit);
        instruments.forEach(holding -> holding.equity.transfer(amount, holding.profit));
    }

    /** A lone instrument's curve is the portfolio's, so it needs no statistics of its own. */
    private void revalue(long time) {
        profit = Math.addExact(profit - otherProfit, account.otherProfit());
        otherProfit = account.otherProfit();
        for (int i = 0; i < foreign.size(); i++) {
            touch(foreign.get(i));
            foreign.get(i).buyAndHold.buy();
        }
        while (staleCount > 0) {
            final Holding holding = stale[--staleCount];
            holding.stale = false;
            final long value = holding.value();
            profit = Math.addExact(profit - holding.profit, value);
            holding.profit = value;
            if (instruments.size() > 1) {
                holding.equity.point(lastTime, time, value);
            }
        }
    }

    /** @param whole whether to count what belongs to no position, which has no direction */
    private MetricValues values(
            List<Holding> holdings, TradeStatistics[] closed, EquityStatistics equity, long held, boolean whole) {
        final Scale money = config.precision().money();
        final MetricValues values = new MetricValues();
        for (TradeStatistics statistics : closed) {
            statistics.write(values, money);
        }
        final long openLong = sum(holdings, one -> one.openProfit(Direction.LONG));
        final long openShort = sum(holdings, one -> one.openProfit(Direction.SHORT));
        final long fees = sum(holdings, one -> account.convert(one.position, one.position.fees()));
        putByDirection(values, Metric.NET_PROFIT, sum(holdings, one -> one.profit), sum(holdings, Holding::longProfit));
        putByDirection(values, Metric.OPEN_PROFIT, openLong + openShort, openLong);
        putByDirection(values, Metric.FEES, fees, sum(holdings, Holding::longFees));
        if (whole) {
            values.put(Metric.NET_PROFIT, Direction.ALL, money.toDecimal(profit));
            values.put(Metric.FEES, Direction.ALL, money.toDecimal(fees + account.otherFees()));
        }
        final boolean bought = holdings.stream().anyMatch(one -> one.buyAndHold.isBought());
        final double gain = sumInOrder(holdings, one -> one.buyAndHold.gain());
        final double traded = sumInOrder(holdings, one -> one.traded);
        values.put(Metric.STARTING_EQUITY, Direction.ALL, money.toDecimal(opening));
        values.put(Metric.BUY_AND_HOLD_RETURN, bought ? gain / holdings.size() : Double.NaN);
        values.put(Metric.TURNOVER, traded / opening);
        values.put(Metric.EXPOSURE, (double) held / points);
        equity.write(values, money, config.report(), start, lastTime);
        return values.derive();
    }

    private void putByDirection(MetricValues values, Metric metric, long all, long ofLong) {
        final Scale money = config.precision().money();
        values.put(metric, Direction.ALL, money.toDecimal(all));
        values.put(metric, Direction.LONG, money.toDecimal(ofLong));
        values.put(metric, Direction.SHORT, money.toDecimal(all - ofLong));
    }

    private static long sum(List<Holding> holdings, ToLongFunction<Holding> amount) {
        long sum = 0;
        for (Holding holding : holdings) {
            sum = Math.addExact(sum, amount.applyAsLong(holding));
        }
        return sum;
    }

    /** Smallest first, so that the rounding does not depend on the order of the instruments. */
    private static double sumInOrder(List<Holding> holdings, ToDoubleFunction<Holding> amount) {
        return holdings.stream().mapToDouble(amount).sorted().sum();
    }
}

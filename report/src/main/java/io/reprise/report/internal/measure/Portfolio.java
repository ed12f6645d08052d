package io.reprise.report.internal.measure;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.spi.DownsampledSeries;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** The instruments together, valued at the end of each interval. Money is scaled, in the account's currency. */
public final class Portfolio {
    private final EquityStatistics equity = new EquityStatistics();
    private final TradeStatistics[] tradeStatistics = TradeStatistics.forEachDirection();
    private final DailyProfits dailyProfits = new DailyProfits();
    private final DownsampledSeries curve = new DownsampledSeries(1, RunMetrics.CURVE_CAPACITY);
    private final List<Holding> instruments = new ArrayList<>();
    private final List<Holding> foreign = new ArrayList<>();
    private final Config config;
    private final Account account;
    private AnalysisListener[] listeners = {};
    private Holding[] stale = new Holding[0];
    private int staleCount;

    /** Dates are those of the first stream. A bar that ends at midnight belongs to the day before. */
    private TradingDays days = new TradingDays(ZoneOffset.UTC, null);

    private long dateLag;
    private long date;
    private long dateEnd = Times.EARLIEST;

    private long start;
    private long lastTime;
    private long opening;
    private long profit;
    private int openTrades;
    private int withoutBuyAndHold;
    private long intervals;
    private long intervalsHeld;

    Portfolio(Config config, Account account) {
        this.config = config;
        this.account = account;
    }

    public long profit() {
        return profit;
    }

    public long opening() {
        return opening;
    }

    /** How far the equity is under its peak, as a share of that. */
    public double drawdown() {
        return equity.drawdown(profit);
    }

    /** The return of the starting equity, had it been spread equally over the instruments and held. */
    public double buyAndHold() {
        double sum = 0;
        for (int i = 0; i < instruments.size(); i++) {
            sum += instruments.get(i).buyAndHold.gain();
        }
        return sum / Math.max(1, instruments.size());
    }

    /** False for a run that has a future, or has so far had a price at or under zero: {@link #buyAndHold} means nothing. */
    public boolean hasBuyAndHold() {
        return withoutBuyAndHold == 0;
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

    long intervals() {
        return intervals;
    }

    /** Moves the start of the result, until its first interval. */
    void startAt(long time) {
        if (intervals == 0) {
            start = time;
            lastTime = time;
        }
    }

    Holding define(Position position) {
        final Terms terms = position.terms();
        final Holding holding = new Holding(position, account, this);
        if (position.stream() == 0) {
            days = terms.days();
            dateLag = terms.hasBars() ? 1 : 0;
        }
        if (terms.info().tradable()) {
            instruments.add(holding);
            if (!terms.currency().equals(config.account().currency())) {
                foreign.add(holding);
            }
        }
        if (stale.length <= position.stream()) {
            stale = Arrays.copyOf(stale, 2 * position.stream() + 1);
        }
        return holding;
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

    void closed(RoundTrip trade) {
        openTrades--;
        for (TradeStatistics statistics : tradeStatistics) {
            statistics.add(trade);
        }
        for (AnalysisListener listener : listeners) {
            listener.onTrade(trade);
        }
    }

    void endInterval(long time) {
        if (time >= dateEnd) {
            nextDate(time);
        }
        revalue(time);
        equity.point(lastTime, time, profit);
        curve.add(time, (double) profit);
        lastTime = time;
        intervals++;
        intervalsHeld += openTrades > 0 ? 1 : 0;
        for (AnalysisListener listener : listeners) {
            listener.onPoint(time, this);
        }
    }

    /** Fills and prices may follow the last interval, so that the curve needs one more point to end at the profit. */
    void endRun(long time) {
        for (Holding holding : instruments) {
            if (holding.profit != holding.value()) {
                endInterval(time);
                return;
            }
        }
    }

    RunMetrics metrics() {
        closeDate();
        final MetricValues values = values(instruments, tradeStatistics, equity, intervalsHeld);
        final Map<String, MetricValues> bySymbol = new LinkedHashMap<>();
        for (Holding one : instruments) {
            bySymbol.put(
                    one.position.terms().symbol(),
                    instruments.size() == 1
                            ? values
                            : values(List.of(one), one.tradeStatistics, one.equity, one.intervalsHeld()));
        }
        final Scale money = config.precision().money();
        return new RunMetrics(
                config.account().currency(), money, config.report(), start, values, bySymbol, dailyProfits, curve);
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

    private void nextDate(long time) {
        closeDate();
        date = days.dateOf(time - dateLag);
        dateEnd = days.begin(date + 1) + dateLag;
    }

    /** Records the profit of the date that has ended. Before the first interval, it takes the opening equity instead. */
    private void closeDate() {
        if (intervals == 0) {
            opening = account.openingEquity();
            equity.open((double) opening);
            instruments.forEach(holding -> holding.equity.open((double) opening));
            return;
        }
        dailyProfits.add(date, profit);
        equity.close(date, profit);
        for (int i = 0; instruments.size() > 1 && i < instruments.size(); i++) {
            instruments.get(i).equity.close(date, instruments.get(i).profit);
        }
    }

    /** A lone instrument's curve is the portfolio's, so it needs no statistics of its own. */
    private void revalue(long time) {
        for (int i = 0; i < foreign.size(); i++) {
            touch(foreign.get(i));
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

    private MetricValues values(List<Holding> holdings, TradeStatistics[] trades, EquityStatistics equity, long held) {
        final Scale money = config.precision().money();
        final MetricValues values = new MetricValues();
        for (TradeStatistics statistics : trades) {
            statistics.write(values, money);
        }
        final long openLong = sum(holdings, one -> one.openProfit(Direction.LONG));
        final long openShort = sum(holdings, one -> one.openProfit(Direction.SHORT));
        final long fees = sum(holdings, one -> account.convert(one.position, one.position.fees()));
        putByDirection(values, Metric.NET_PROFIT, sum(holdings, one -> one.profit), sum(holdings, Holding::longProfit));
        putByDirection(values, Metric.OPEN_PROFIT, openLong + openShort, openLong);
        putByDirection(values, Metric.FEES, fees, sum(holdings, Holding::longFees));
        double traded = 0;
        double gain = 0;
        boolean bought = false;
        for (Holding one : holdings) {
            traded += one.traded;
            gain += one.buyAndHold.gain();
            bought |= one.buyAndHold.isBought();
        }
        values.put(Metric.STARTING_EQUITY, Direction.ALL, money.toDecimal(opening));
        values.put(Metric.BUY_AND_HOLD_RETURN, bought ? gain / holdings.size() : Double.NaN);
        values.put(Metric.TURNOVER, traded / opening);
        values.put(Metric.EXPOSURE, (double) held / intervals);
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
}

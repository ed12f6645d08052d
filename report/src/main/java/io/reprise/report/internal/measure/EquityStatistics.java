package io.reprise.report.internal.measure;

import io.reprise.core.spi.config.Config.ReportSettings;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.ZoneClock;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import org.jspecify.annotations.Nullable;

/** Measures one equity curve incrementally: drawdowns from every point, and returns from each date's last. */
final class EquityStatistics {
    private static final double DAYS_PER_YEAR = 365.25;

    /** The starting equity and the transfers since, scaled as the profits are. */
    private double opening;

    /** Null until the first transfer. */
    private @Nullable TimeWeightedReturn weighted;

    private ZoneClock clock = PointDates.UTC;
    private boolean ruined;
    private long peak;
    private long trough;
    private long peakTime;
    private long deepest;
    private double deepestShare;
    private double longest;

    private long firstDate;
    private long lastDate;
    private long lastClose;
    private long dates;
    private double mean;
    private double squaredDeviations;
    private double squaredLosses;

    /** @param durations the clock by which lengths of time are taken */
    void open(double equity, ZoneClock durations) {
        opening = equity;
        clock = durations;
    }

    /** A deposit, or a withdrawal if negative, was made when the profit stood at this. */
    void transfer(long amount, long profit) {
        if (weighted == null) {
            weighted = new TimeWeightedReturn(opening, peak, lastClose);
        }
        weighted.transfer(amount, profit);
        opening += (double) amount;
    }

    /** Whether a profit leaves no equity. An account that opens with none has not fallen until it makes a loss. */
    boolean isGone(long profit) {
        return weighted != null ? weighted.growthAt(profit) <= 0 : profit < 0 && opening + profit <= 0;
    }

    /**
     * A point at which the profit has not changed may be left out.
     *
     * @param previous the time of the point before, whether or not that was left out
     */
    void point(long previous, long time, long profit) {
        if (weighted != null) {
            weighted.point(profit);
            deepestShare = Math.max(deepestShare, weighted.drawdown(profit));
        }
        if (profit >= peak) {
            if (trough < peak) {
                longest = Math.max(longest, between(peakTime, time));
            }
            peak = profit;
            trough = profit;
        } else if (profit < trough) {
            if (trough == peak) {
                peakTime = previous;
            }
            trough = profit;
            ruined |= isGone(profit);
            deepest = Math.max(deepest, Math.subtractExact(peak, profit));
            if (weighted == null) {
                deepestShare = Math.max(deepestShare, (peak - profit) / (opening + peak));
            }
        }
    }

    /** How far a profit lies under the peak, as a share of it. */
    double drawdown(long profit) {
        if (weighted != null) {
            return weighted.drawdown(profit);
        }
        return opening > 0 ? (peak - profit) / (opening + peak) : 0;
    }

    /** Welford's update. Once the equity is gone a return is NaN, and so are the ratios that use it. */
    void close(long date, long profit) {
        final double before = opening + lastClose;
        final double change =
                weighted != null ? weighted.close(profit) : before > 0 ? (profit - lastClose) / before : Double.NaN;
        final double deviation = change - mean;
        firstDate = dates++ == 0 ? date : firstDate;
        lastDate = date;
        lastClose = profit;
        mean += deviation / dates;
        squaredDeviations += deviation * (change - mean);
        squaredLosses += change < 0 ? change * change : 0;
    }

    /** The values must already hold the net profit and the starting equity. */
    void write(MetricValues values, Scale money, ReportSettings settings, long start, long end) {
        final double profit = values.number(Metric.NET_PROFIT);
        final double total = weighted != null ? weighted.total() : profit / values.number(Metric.STARTING_EQUITY);
        final double days = between(start, end) / Times.DAY;
        final double cagr =
                ruined || days < 1 ? Double.NaN : StrictMath.expm1(StrictMath.log1p(total) * DAYS_PER_YEAR / days);
        final double share = opening > 0 || weighted != null ? deepestShare : Double.NaN;
        final double unrecovered = trough < peak ? between(peakTime, end) : 0;
        values.put(Metric.TOTAL_RETURN, total);
        values.put(Metric.CAGR, cagr);
        values.put(Metric.CALMAR, cagr / share);
        values.put(Metric.MAX_DRAWDOWN, Direction.ALL, money.toDecimal(deepest));
        values.put(Metric.MAX_DRAWDOWN_FRACTION, share);
        values.put(Metric.LONGEST_DRAWDOWN_SECONDS, Math.max(longest, unrecovered) / Times.SECOND);
        values.put(
                Metric.RETURN_ON_ACCOUNT,
                profit
                        / (money.toDouble(deepest)
                                * settings.drawdownMultiplier().doubleValue()));
        writeReturns(values, settings);
    }

    private double between(long from, long to) {
        return (double) clock.toLocal(to) - (double) clock.toLocal(from);
    }

    private void writeReturns(MetricValues values, ReportSettings settings) {
        final double periods = settings.periodsPerYear() == null
                ? (dates - 1) * DAYS_PER_YEAR / (lastDate - firstDate)
                : settings.periodsPerYear().doubleValue();
        values.put(Metric.PERIODS_PER_YEAR, periods);
        if (dates > 1 && !ruined) {
            final double excess = mean - settings.riskFreeRate().doubleValue() / periods;
            final double deviation = StrictMath.sqrt(squaredDeviations / (dates - 1));
            final double annual = StrictMath.sqrt(periods);
            values.put(Metric.VOLATILITY, deviation * annual);
            values.put(Metric.SHARPE, excess / deviation * annual);
            values.put(Metric.SORTINO, excess / StrictMath.sqrt(squaredLosses / dates) * annual);
        }
    }
}

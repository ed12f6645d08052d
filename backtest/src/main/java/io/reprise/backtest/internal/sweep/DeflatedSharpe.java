package io.reprise.backtest.internal.sweep;

import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/**
 * The deflated Sharpe ratio of Bailey and López de Prado (2014): the probability that the chosen run's true Sharpe ratio
 * is above the best that so many runs with no skill would be expected to show. Ratios here are per day, not per year.
 */
final class DeflatedSharpe {
    private static final double EULER_MASCHERONI = 0.5772156649015329;
    private static final double ROOT_TWO = StrictMath.sqrt(2);

    private final Variance variance = new Variance();
    private long trials;

    /** A run that never traded has no ratio, but was a trial all the same. */
    void add(ResultRow trial) {
        trials++;
        if (Double.isFinite(daily(trial))) {
            variance.increment(daily(trial));
        }
    }

    /** NaN if it is undefined. */
    double of(ResultRow chosen, Metrics metrics) {
        final double[] returns = new double[metrics.dailyEquity().size()];
        double before = chosen.number(Metric.STARTING_EQUITY);
        int day = 0;
        for (BigDecimal equity : metrics.dailyEquity().values()) {
            returns[day++] = equity.doubleValue() / before - 1;
            before = equity.doubleValue();
        }
        final double spread = moment(returns, 2);
        return probability(
                daily(chosen),
                expectedBest(trials, variance.getResult()),
                returns.length,
                moment(returns, 3) / StrictMath.pow(spread, 1.5),
                moment(returns, 4) / (spread * spread));
    }

    /** @param variance of the trials' Sharpe ratios */
    static double expectedBest(long trials, double variance) {
        return trials < 2
                ? 0
                : StrictMath.sqrt(variance)
                        * ((1 - EULER_MASCHERONI) * quantile(1 - 1.0 / trials)
                                + EULER_MASCHERONI * quantile(1 - 1 / (trials * Math.E)));
    }

    /** @param kurtosis 3 for a normal distribution */
    static double probability(double sharpe, double threshold, int returns, double skewness, double kurtosis) {
        final double z = (sharpe - threshold)
                * StrictMath.sqrt(returns - 1)
                / StrictMath.sqrt(1 - skewness * sharpe + (kurtosis - 1) / 4 * sharpe * sharpe);
        return Double.isNaN(z) ? z : Erf.erfc(-z / ROOT_TWO) / 2;
    }

    private static double daily(ResultRow row) {
        return row.number(Metric.SHARPE) / StrictMath.sqrt(row.number(Metric.PERIODS_PER_YEAR));
    }

    private static double moment(double[] values, int order) {
        final double mean = Arrays.stream(values).average().orElse(Double.NaN);
        return Arrays.stream(values)
                .map(value -> StrictMath.pow(value - mean, order))
                .average()
                .orElse(Double.NaN);
    }

    private static double quantile(double probability) {
        return ROOT_TWO * Erf.erfInv(2 * probability - 1);
    }
}

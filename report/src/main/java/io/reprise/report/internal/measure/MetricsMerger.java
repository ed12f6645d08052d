package io.reprise.report.internal.measure;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.spi.DownsampledSeries;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Adds runs up into one account. Before a run starts and after it ends, its money lies idle. */
public final class MetricsMerger {
    private final EquityStatistics equity = new EquityStatistics();
    private final DownsampledSeries curve = new DownsampledSeries(1, RunMetrics.CURVE_CAPACITY);
    private final List<RunMetrics> runs;
    private final RunMetrics first;
    private final Scale money;
    private final MetricValues values;
    private final long start;
    private long end;

    public interface Listener {
        /** @param buyAndHold NaN if the merged metric is undefined */
        void onPoint(long time, long profit, double drawdown, double buyAndHold);
    }

    /** @throws BadInputException if there are no runs, or their currencies differ */
    public MetricsMerger(List<RunMetrics> runs) {
        if (runs.isEmpty()) {
            throw new BadInputException("there are no runs to merge");
        }
        this.runs = runs;
        first = runs.get(0);
        for (RunMetrics run : runs) {
            if (!run.currency().equals(first.currency())) {
                throw new BadInputException("cannot merge an account in " + first.currency() + " with one in "
                        + run.currency() + "; give the runs the same account.currency");
            }
        }
        money = Collections.max(runs, Comparator.comparingInt(run -> run.money().decimals()))
                .money();
        start = runs.stream().mapToLong(RunMetrics::start).min().orElseThrow();
        end = start;
        values = add(runs.stream().map(RunMetrics::values).toList());
        equity.open(values.number(Metric.STARTING_EQUITY) * money.one(), PointDates.UTC);
    }

    /** Merges on the curves that the runs have kept. */
    public static RunMetrics merge(List<RunMetrics> runs) {
        return new MetricsMerger(runs)
                .merge(
                        runs.stream()
                                .map(run -> ProfitCursor.of(run.curve(), 0, row -> 0))
                                .toList(),
                        (time, profit, drawdown, buyAndHold) -> {});
    }

    /** The scale of the combined profit: the finest of the runs'. */
    public Scale money() {
        return money;
    }

    public long start() {
        return start;
    }

    public BigDecimal opening() {
        return values.amount(Metric.STARTING_EQUITY);
    }

    /** Merges on these curves, one for each run. */
    public RunMetrics merge(List<? extends ProfitCursor> curves, Listener listener) {
        try {
            addCurves(curves, listener);
            final DailyProfits dailyProfits = addCloses();
            equity.write(values, money, first.settings(), start, end);
            return new RunMetrics(
                    first.currency(),
                    money,
                    first.settings(),
                    start,
                    values,
                    instruments(),
                    dailyProfits,
                    curve,
                    runs.stream().flatMap(run -> run.warningsByRun().stream()).toList());
        } catch (ArithmeticException e) {
            throw new BadInputException("the runs' combined profit is too large; lower their precision.money", e);
        }
    }

    /** Points of several runs at one time make one point, so that a hedge shows no drawdown between its legs. */
    private void addCurves(List<? extends ProfitCursor> curves, Listener listener) {
        final long[] times = curves.stream().mapToLong(MetricsMerger::advance).toArray();
        final long[] profits = new long[times.length];
        final double opening = opening().doubleValue();
        final double[] weights = runs.stream()
                .mapToDouble(run ->
                        opening == 0 ? 0 : run.get(Metric.STARTING_EQUITY).orElse(0) / opening)
                .toArray();
        final double[] gains = new double[times.length];
        final boolean held =
                values.get(Metric.BUY_AND_HOLD_RETURN, Direction.ALL).isPresent();
        long total = 0;
        for (long time = earliest(times); time != Times.NEVER; time = earliest(times)) {
            double buyAndHold = 0;
            for (int i = 0; i < times.length; i++) {
                if (times[i] == time) {
                    final long profit = rescale(runs.get(i), curves.get(i).profit());
                    total = Math.addExact(total - profits[i], profit);
                    profits[i] = profit;
                    gains[i] = weights[i] * curves.get(i).buyAndHold();
                    times[i] = advance(curves.get(i));
                }
                buyAndHold += gains[i];
            }
            equity.point(end, time, total);
            curve.add(time, (double) total);
            end = time;
            listener.onPoint(time, total, equity.drawdown(total), held ? buyAndHold : Double.NaN);
        }
    }

    private DailyProfits addCloses() {
        final Map<Long, Long> changes = new TreeMap<>();
        for (RunMetrics run : runs) {
            final DailyProfits own = run.dailyProfits();
            for (int i = 0; i < own.size(); i++) {
                final long change = own.profit(i) - (i == 0 ? 0 : own.profit(i - 1));
                changes.merge(own.date(i), rescale(run, change), Math::addExact);
            }
        }
        final DailyProfits dailyProfits = new DailyProfits();
        long profit = 0;
        for (Map.Entry<Long, Long> change : changes.entrySet()) {
            profit = Math.addExact(profit, change.getValue());
            dailyProfits.add(change.getKey(), profit);
            equity.close(change.getKey(), profit);
        }
        return dailyProfits;
    }

    /** An instrument's own curve is not kept, so one that several runs traded has only what can be added up. */
    private Map<String, MetricValues> instruments() {
        final Map<String, List<MetricValues>> bySymbol = new LinkedHashMap<>();
        for (RunMetrics run : runs) {
            run.instrumentValues()
                    .forEach((symbol, own) -> bySymbol.computeIfAbsent(symbol, key -> new ArrayList<>())
                            .add(own));
        }
        final Map<String, MetricValues> merged = new LinkedHashMap<>();
        bySymbol.forEach((symbol, parts) -> merged.put(symbol, parts.size() == 1 ? parts.get(0) : add(parts)));
        return merged;
    }

    private long rescale(RunMetrics run, long profit) {
        return Math.multiplyExact(
                profit, Exact.pow10(money.decimals() - run.money().decimals()));
    }

    private static MetricValues add(List<MetricValues> parts) {
        final MetricValues sum = new MetricValues();
        for (Direction of : Direction.values()) {
            for (Metric metric : Metric.values()) {
                final var amounts =
                        parts.stream().map(part -> part.exact(metric, of)).filter(Objects::nonNull);
                switch (metric) {
                    case NET_PROFIT,
                            OPEN_PROFIT,
                            FEES,
                            TRADES,
                            WINNERS,
                            LOSERS,
                            GROSS_PROFIT,
                            GROSS_LOSS,
                            STARTING_EQUITY ->
                        sum.put(metric, of, amounts.reduce(BigDecimal::add).orElse(null));
                    case LARGEST_WIN,
                            LARGEST_LOSS,
                            MAX_CONSECUTIVE_WINS,
                            MAX_CONSECUTIVE_LOSSES,
                            WORST_EXCURSION,
                            BEST_EXCURSION ->
                        sum.put(metric, of, amounts.reduce(BigDecimal::max).orElse(null));
                    case AVERAGE_TRADE_SECONDS -> sum.put(metric, of, mean(parts, metric, Metric.TRADES, of));
                    case BUY_AND_HOLD_RETURN ->
                        sum.put(
                                metric,
                                of,
                                amounts.count() < parts.size()
                                        ? Double.NaN
                                        : mean(parts, metric, Metric.STARTING_EQUITY, of));
                    case TOTAL_RETURN, EXPOSURE, TURNOVER ->
                        sum.put(metric, of, mean(parts, metric, Metric.STARTING_EQUITY, of));
                    default -> {}
                }
            }
        }
        return sum.derive();
    }

    /** A part for which the metric is undefined counts as 0, unless it is so for all. */
    private static double mean(List<MetricValues> parts, Metric metric, Metric weight, Direction of) {
        double sum = 0;
        double weights = 0;
        boolean defined = false;
        for (MetricValues part : parts) {
            defined |= part.get(metric, of).isPresent();
            sum += part.get(metric, of).orElse(0) * part.number(weight, of);
            weights += part.number(weight, of);
        }
        return defined ? sum / weights : Double.NaN;
    }

    private static long advance(ProfitCursor points) {
        return points.next() ? points.time() : Times.NEVER;
    }

    private static long earliest(long[] times) {
        long earliest = Times.NEVER;
        for (long time : times) {
            earliest = Math.min(earliest, time);
        }
        return earliest;
    }
}

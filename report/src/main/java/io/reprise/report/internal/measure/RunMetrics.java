package io.reprise.report.internal.measure;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config.ReportSettings;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.Performance;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.ExactMetrics;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A run's metrics, with what merging them needs. Nothing writes to the curves once they are here.
 *
 * @param money the scale of the profits in {@code dailyProfits} and {@code curve}
 * @param start when the run's result begins
 * @param warningsByRun a list for each run that the metrics are of; saved metrics keep none
 */
public record RunMetrics(
        String currency,
        Scale money,
        ReportSettings settings,
        long start,
        MetricValues values,
        Map<String, MetricValues> instrumentValues,
        DailyProfits dailyProfits,
        DownsampledSeries curve,
        List<List<RunWarning>> warningsByRun)
        implements ExactMetrics {

    /** The most intervals whose equity is kept point for point. */
    static final int CURVE_CAPACITY = 1 << 16;

    @Override
    public OptionalDouble get(Metric metric, Direction direction) {
        return values.get(metric, direction);
    }

    @Override
    public @Nullable BigDecimal exact(Metric metric) {
        return values.exact(metric, Direction.ALL);
    }

    @Override
    public Map<String, Performance> instruments() {
        return Collections.unmodifiableMap(instrumentValues);
    }

    @Override
    public NavigableMap<LocalDate, BigDecimal> dailyEquity() {
        final NavigableMap<LocalDate, BigDecimal> equity = new TreeMap<>();
        final BigDecimal opening = values.amount(Metric.STARTING_EQUITY);
        for (int i = 0; i < dailyProfits.size(); i++) {
            equity.put(
                    LocalDate.ofEpochDay(dailyProfits.date(i)), opening.add(money.toDecimal(dailyProfits.profit(i))));
        }
        return Collections.unmodifiableNavigableMap(equity);
    }

    @Override
    public void save(Path file) {
        MetricsFile.write(this, file);
    }

    @Override
    public Json toJson() {
        return values.toJson();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}

package io.reprise.report.internal.measure;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config.ReportSettings;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Performance;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * A run's metrics, with what merging them needs. Nothing writes to the curves once they are here.
 *
 * @param money the scale of the profits in {@code closes} and {@code curve}
 * @param start when the run's result begins
 */
public record Scorecard(
        String currency,
        Scale money,
        ReportSettings settings,
        long start,
        Sheet sheet,
        Map<String, Sheet> sheets,
        Closes closes,
        Trace curve)
        implements Metrics {

    /** The most intervals whose equity is kept point for point. */
    static final int CURVE_CAPACITY = 1 << 16;

    @Override
    public OptionalDouble get(Metric metric, Direction direction) {
        return sheet.get(metric, direction);
    }

    @Override
    public Map<String, Performance> instruments() {
        return Collections.unmodifiableMap(sheets);
    }

    @Override
    public NavigableMap<LocalDate, BigDecimal> dailyEquity() {
        final NavigableMap<LocalDate, BigDecimal> equity = new TreeMap<>();
        final BigDecimal opening = sheet.amount(Metric.STARTING_EQUITY);
        for (int i = 0; i < closes.size(); i++) {
            equity.put(LocalDate.ofEpochDay(closes.date(i)), opening.add(money.toDecimal(closes.profit(i))));
        }
        return Collections.unmodifiableNavigableMap(equity);
    }

    @Override
    public void save(Path file) {
        MetricsFile.write(this, file);
    }

    @Override
    public Json toJson() {
        return sheet.toJson();
    }

    @Override
    public String toString() {
        return sheet.toString();
    }
}

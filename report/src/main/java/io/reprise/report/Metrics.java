package io.reprise.report;

import io.reprise.core.BadInputException;
import io.reprise.report.internal.measure.MetricsFile;
import io.reprise.report.internal.measure.MetricsMerger;
import io.reprise.report.internal.measure.RunMetrics;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** The metrics of a run, or of several merged. Immutable, and not for users to implement. */
public interface Metrics extends Performance {
    /**
     * Reads what {@link #save} wrote.
     *
     * @throws BadInputException if the file cannot be read, is damaged, or has a newer format
     */
    static Metrics load(Path file) {
        return MetricsFile.read(file);
    }

    /**
     * The metrics of these runs as one account, which starts with the sum of their equity. The equity curves are added
     * up in time, so drawdowns and ratios are those of the combination. The report settings are the first run's.
     *
     * @throws BadInputException if there are none, or their currencies differ
     */
    static Metrics merge(List<? extends Metrics> runs) {
        return MetricsMerger.merge(runs.stream().map(RunMetrics.class::cast).toList());
    }

    String currency();

    /** By symbol, in the run's order. An instrument's curve is the run's starting equity plus its own profit. */
    Map<String, Performance> instruments();

    /** The last equity of each date with data. */
    NavigableMap<LocalDate, BigDecimal> dailyEquity();

    /**
     * Writes the metrics, with the equity curve that merging needs, in place of any file of that name.
     *
     * @throws BadInputException if the file cannot be written
     */
    void save(Path file);
}

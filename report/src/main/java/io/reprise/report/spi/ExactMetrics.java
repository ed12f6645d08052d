package io.reprise.report.spi;

import io.reprise.core.spi.math.Scale;
import io.reprise.report.Metric;
import io.reprise.report.Metrics;
import io.reprise.report.Summary;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a sweep needs of a run's metrics beyond the public API. */
public interface ExactMetrics extends Metrics {
    static ExactMetrics of(Summary summary) {
        return (ExactMetrics) summary.metrics();
    }

    /** The value over all trades, not rounded to a double; null if it is undefined. */
    @Nullable
    BigDecimal exact(Metric metric);

    /** The profit at the end of each interval, scaled by {@link #money()}. */
    DownsampledSeries curve();

    Scale money();
}

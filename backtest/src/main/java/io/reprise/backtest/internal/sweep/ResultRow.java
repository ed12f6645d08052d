package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.backtest.SweepRow;
import io.reprise.report.Metric;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import io.reprise.report.spi.ExactMetrics;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The result of one run of a sweep. A change to its encoding needs a new version of the {@link Checkpoint}.
 *
 * @param metrics in the order of {@link Metric}, as plain decimals; an undefined one is empty
 * @param unread the arguments that the strategy never read
 * @param warning the first, or nothing
 * @param problem the error, or nothing
 * @param refused whether the error is one of input, and not of the strategy
 */
record ResultRow(
        Json arguments,
        long fills,
        String digest,
        List<String> metrics,
        List<String> unread,
        String warning,
        String problem,
        boolean refused,
        List<String> warningKinds)
        implements SweepRow {
    static final List<Metric> METRICS = List.of(Metric.values());

    static ResultRow of(Json arguments, Summary summary, List<String> unread, String warning) {
        final List<String> metrics = METRICS.stream()
                .map(ExactMetrics.of(summary)::exact)
                .map(value -> value == null ? "" : value.stripTrailingZeros().toPlainString())
                .toList();
        final List<String> kinds = summary.warnings().stream()
                .map(RunWarning::kind)
                .distinct()
                .sorted()
                .toList();
        return new ResultRow(arguments, summary.fills(), summary.digest(), metrics, unread, warning, "", false, kinds);
    }

    static ResultRow failed(Json arguments, String problem, boolean refused) {
        return new ResultRow(
                arguments, 0, "", Collections.nCopies(METRICS.size(), ""), List.of(), "", problem, refused, List.of());
    }

    static ResultRow decode(String line) {
        final List<Json> parts = Json.parse(line).elements();
        return new ResultRow(
                parts.get(0),
                parts.get(1).asLong(),
                parts.get(2).asText(),
                List.of(parts.get(3).asText().split(",", -1)),
                parts.get(4).elements().stream().map(Json::asText).toList(),
                parts.get(5).asText(),
                parts.get(6).asText(),
                parts.get(7).asBoolean(),
                parts.get(8).elements().stream().map(Json::asText).toList());
    }

    String encode() {
        return Json.of(List.of(
                        arguments,
                        fills,
                        digest,
                        String.join(",", metrics),
                        unread,
                        warning,
                        problem,
                        refused,
                        warningKinds))
                .toString();
    }

    @Override
    public Optional<String> error() {
        return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
    }

    @Override
    public OptionalDouble get(Metric metric) {
        return text(metric).isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(text(metric)));
    }

    /** NaN if it is undefined. */
    double number(Metric metric) {
        return get(metric).orElse(Double.NaN);
    }

    @Nullable
    BigDecimal exact(Metric metric) {
        return text(metric).isEmpty() ? null : new BigDecimal(text(metric));
    }

    String text(Metric metric) {
        return metrics.get(METRICS.indexOf(metric));
    }
}

package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.SweepResult;
import io.reprise.backtest.SweepRow;
import io.reprise.core.spi.Csv;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.ExactMetrics;
import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Tests each training window's choice on the window after it, and joins the tests into one curve of profit. Each test
 * starts flat with the opening cash, and what it holds at its end counts at the last price.
 */
final class WalkForward {
    private static final int CURVE_CAPACITY = 16_384;
    private static final List<String> COLUMNS = List.of(
            "trainFrom",
            "testFrom",
            "testTo",
            "trainScore",
            "testScore",
            "trainProfit",
            "netProfit",
            "fills",
            "digest",
            "error");

    private final List<Step> steps = new ArrayList<>();
    private final DownsampledSeries outOfSample = new DownsampledSeries(1, CURVE_CAPACITY);
    private final DownsampledSeries inSample = new DownsampledSeries(1, CURVE_CAPACITY);
    private final LoadedJob job;
    private final SweepSettings settings;
    private final BooleanSupplier stop;
    private BigDecimal outOfSampleProfit = BigDecimal.ZERO;
    private @Nullable BigDecimal inSampleProfit;

    /** A fold, with the best row of its training and that row's test, if there was one. */
    record Step(Fold fold, Optional<ResultRow> best, Optional<ResultRow> test) implements SweepResult.Window {
        @Override
        public Instant trainFrom() {
            return Times.instant(fold.trainFrom());
        }

        @Override
        public Instant testFrom() {
            return Times.instant(fold.test().tradeFrom());
        }

        @Override
        public Instant testTo() {
            return Times.instant(fold.test().to());
        }

        @Override
        public Optional<SweepRow> chosen() {
            return best.map(row -> row);
        }

        @Override
        public Optional<SweepRow> tested() {
            return test.map(row -> row);
        }
    }

    WalkForward(LoadedJob job, SweepSettings settings, BooleanSupplier stop) {
        this.job = job;
        this.settings = settings;
        this.stop = stop;
    }

    void test(Fold fold, Optional<ResultRow> best) {
        ResultRow tested = null;
        if (best.isPresent()) {
            tested = runAndPlot(best.get(), fold.test(), outOfSample, outOfSampleProfit.doubleValue());
            outOfSampleProfit =
                    outOfSampleProfit.add(Objects.requireNonNullElse(tested.exact(Metric.NET_PROFIT), BigDecimal.ZERO));
        }
        steps.add(new Step(fold, best, Optional.ofNullable(tested)));
    }

    /** Runs the whole period's best arguments over the time of all the tests, for the in-sample curve. */
    void compareWith(ResultRow best) {
        final RunPeriod first = steps.get(0).fold.test();
        final RunPeriod period = new RunPeriod(
                first.from(),
                first.tradeFrom(),
                steps.get(steps.size() - 1).fold.test().to());
        inSampleProfit = runAndPlot(best, period, inSample, 0).exact(Metric.NET_PROFIT);
    }

    List<Step> steps() {
        return steps;
    }

    BigDecimal outOfSampleProfit() {
        return outOfSampleProfit;
    }

    @Nullable
    BigDecimal inSampleProfit() {
        return inSampleProfit;
    }

    DownsampledSeries outOfSample() {
        return outOfSample.finish();
    }

    DownsampledSeries inSample() {
        return inSample.finish();
    }

    List<String> warnings() {
        final long idle = steps.stream().filter(step -> step.best.isEmpty()).count();
        final long failed = steps.stream()
                .filter(step -> step.test.flatMap(ResultRow::error).isPresent())
                .count();
        final List<String> warnings = new ArrayList<>();
        if (idle > 0) {
            warnings.add("in " + Figures.count(idle, "training window") + " no run had a "
                    + settings.rank().key() + ", so nothing was tested after");
        }
        if (failed > 0) {
            warnings.add(Figures.count(failed, "test")
                    + " failed, which the out-of-sample profit leaves out; see walk-forward.csv");
        }
        return warnings;
    }

    String windowsCsv() {
        final List<Axis> axes = settings.grid().axes();
        final StringBuilder csv = new StringBuilder();
        axes.forEach(
                axis -> csv.append(ResultsFile.heading(axis.name(), COLUMNS)).append(','));
        csv.append(String.join(",", COLUMNS)).append('\n');
        for (Step step : steps) {
            for (Axis axis : axes) {
                csv.append(step.best
                                .map(row -> ResultsFile.cell(row.arguments().get(axis.name())))
                                .orElse(""))
                        .append(',');
            }
            csv.append(String.join(
                            ",",
                            step.trainFrom().toString(),
                            step.testFrom().toString(),
                            step.testTo().toString(),
                            text(step.best, settings.rank()),
                            text(step.test, settings.rank()),
                            text(step.best, Metric.NET_PROFIT),
                            text(step.test, Metric.NET_PROFIT),
                            step.test
                                    .filter(row -> row.error().isEmpty())
                                    .map(row -> Long.toString(row.fills()))
                                    .orElse(""),
                            step.test.map(ResultRow::digest).orElse(""),
                            Csv.text(step.test.map(ResultRow::problem).orElse(""))))
                    .append('\n');
        }
        return csv.toString();
    }

    String curvesCsv() {
        final StringBuilder csv = new StringBuilder("curve,time,profit\n");
        append(csv, "outOfSample", outOfSample());
        append(csv, "inSample", inSample());
        return csv.toString();
    }

    private void append(StringBuilder csv, String name, DownsampledSeries curve) {
        final int decimals = job.header().config().precision().money().decimals();
        for (int i = 0; i < curve.size(); i++) {
            final BigDecimal value = new BigDecimal(curve.value(i, 0)).setScale(decimals, RoundingMode.HALF_EVEN);
            csv.append(String.join(
                            ",",
                            name,
                            Times.format(curve.time(i)),
                            value.stripTrailingZeros().toPlainString()))
                    .append('\n');
        }
    }

    private static String text(Optional<ResultRow> row, Metric metric) {
        return row.map(present -> present.text(metric)).orElse("");
    }

    private ResultRow runAndPlot(ResultRow chosen, RunPeriod period, DownsampledSeries curve, double before) {
        final LoadedJob.RunResult result = job.run(period.task(chosen.arguments()), stop);
        if (result.summary() != null) {
            final ExactMetrics metrics = ExactMetrics.of(result.summary());
            final DownsampledSeries own = metrics.curve().finish();
            for (int i = 0; i < own.size(); i++) {
                // A venue's report that is in flight when a test ends may arrive after the next test has begun.
                curve.add(
                        Math.min(own.time(i), period.to()),
                        before + own.value(i, 0) / metrics.money().one());
            }
        }
        return result.row();
    }
}

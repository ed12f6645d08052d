package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.SweepResult;
import io.reprise.backtest.SweepRow;
import io.reprise.core.spi.Csv;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.ExactMetrics;
import io.reprise.report.spi.html.Figures;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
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
            "error",
            "warningKinds");

    final List<Step> steps = new ArrayList<>();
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

    /** Reads each fold's training rows, tests the best of them, and gives the warnings. */
    List<String> run(Checkpoint.RowReader rows, List<Fold> folds) throws IOException {
        long failedTraining = 0;
        long failedTests = 0;
        final WarningKinds kinds = new WarningKinds();
        for (Fold fold : folds) {
            final Ranking training = new Ranking(settings, 1);
            for (long i = 0; i < settings.grid().runs; i++) {
                final ResultRow row = rows.next();
                training.add(row);
                failedTraining += row.error().isPresent() ? 1 : 0;
            }
            final Optional<ResultRow> tested = training.first()
                    .map(best -> runAndPlot(best, fold.test(), outOfSample, outOfSampleProfit.doubleValue()));
            tested.map(row -> row.exact(Metric.NET_PROFIT))
                    .ifPresent(profit -> outOfSampleProfit = outOfSampleProfit.add(profit));
            failedTests += tested.flatMap(ResultRow::error).isPresent() ? 1 : 0;
            tested.ifPresent(kinds::add);
            steps.add(new Step(fold, training.first(), tested));
        }
        final long idle = steps.stream().filter(step -> step.best.isEmpty()).count();
        final List<String> warnings = new ArrayList<>();
        if (failedTraining > 0) {
            warnings.add(Figures.count(failedTraining, "training run") + " failed, and could not be chosen");
        }
        if (idle > 0) {
            warnings.add("in " + Figures.count(idle, "training window") + " no run had a "
                    + settings.rank().key() + ", so nothing was tested after");
        }
        if (failedTests > 0) {
            warnings.add(Figures.count(failedTests, "test")
                    + " failed, which the out-of-sample profit leaves out; see walk-forward.csv");
        }
        if (!kinds.isEmpty()) {
            warnings.add(kinds.describe("test", "walk-forward.csv"));
        }
        return warnings;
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

    String windowsCsv() {
        final List<String> names = settings.grid().axes.stream().map(Axis::name).toList();
        final StringBuilder csv = new StringBuilder(ResultsFile.header(names, COLUMNS));
        for (Step step : steps) {
            final List<String> cells = new ArrayList<>();
            names.forEach(name -> cells.add(
                    cell(step.best, row -> ResultsFile.cell(row.arguments().get(name)))));
            Stream.of(step.trainFrom(), step.testFrom(), step.testTo()).forEach(time -> cells.add(time.toString()));
            for (Metric metric : List.of(settings.rank(), Metric.NET_PROFIT)) {
                cells.add(cell(step.best, row -> row.text(metric)));
                cells.add(cell(step.test, row -> row.text(metric)));
            }
            cells.add(cell(step.test, ResultsFile::fills));
            cells.add(cell(step.test, ResultRow::digest));
            cells.add(cell(step.test, row -> Csv.text(row.problem())));
            cells.add(cell(step.test, ResultsFile::warningKinds));
            csv.append(ResultsFile.join(cells));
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
            final String profit = value.stripTrailingZeros().toPlainString();
            csv.append(ResultsFile.join(List.of(name, Times.format(curve.time(i)), profit)));
        }
    }

    private static String cell(Optional<ResultRow> row, Function<ResultRow, String> text) {
        return row.map(text).orElse("");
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

package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.SweepResult;
import io.reprise.backtest.SweepRow;
import io.reprise.core.spi.Csv;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Metric;
import io.reprise.report.internal.measure.Scorecard;
import io.reprise.report.internal.measure.Trace;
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
    private final Trace outOfSample = new Trace(1, CURVE_CAPACITY);
    private final Trace inSample = new Trace(1, CURVE_CAPACITY);
    private final Job job;
    private final Plan plan;
    private final BooleanSupplier stop;
    private BigDecimal profit = BigDecimal.ZERO;
    private @Nullable BigDecimal hindsight;

    /** A fold, with the best row of its training and that row's test, if there was one. */
    record Step(Fold fold, Optional<Row> best, Optional<Row> test) implements SweepResult.Window {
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

    WalkForward(Job job, Plan plan, BooleanSupplier stop) {
        this.job = job;
        this.plan = plan;
        this.stop = stop;
    }

    void test(Fold fold, Optional<Row> best) {
        Row tested = null;
        if (best.isPresent()) {
            tested = trace(best.get(), fold.test(), outOfSample, profit.doubleValue());
            profit = profit.add(Objects.requireNonNullElse(tested.exact(Metric.NET_PROFIT), BigDecimal.ZERO));
        }
        steps.add(new Step(fold, best, Optional.ofNullable(tested)));
    }

    /** Runs the arguments that hindsight chose over the same time as all the tests. */
    void compareWith(Row best) {
        final Span first = steps.get(0).fold.test();
        final Span span = new Span(
                first.from(),
                first.tradeFrom(),
                steps.get(steps.size() - 1).fold.test().to());
        hindsight = trace(best, span, inSample, 0).exact(Metric.NET_PROFIT);
    }

    List<Step> steps() {
        return steps;
    }

    BigDecimal profit() {
        return profit;
    }

    @Nullable
    BigDecimal hindsight() {
        return hindsight;
    }

    Trace outOfSample() {
        return outOfSample.finish();
    }

    Trace inSample() {
        return inSample.finish();
    }

    List<String> remarks() {
        final long idle = steps.stream().filter(step -> step.best.isEmpty()).count();
        final long failed = steps.stream()
                .filter(step -> step.test.flatMap(Row::error).isPresent())
                .count();
        final List<String> remarks = new ArrayList<>();
        if (idle > 0) {
            remarks.add("in " + Figures.count(idle, "training window") + " no run had a "
                    + plan.rank().key() + ", so nothing was tested after");
        }
        if (failed > 0) {
            remarks.add(Figures.count(failed, "test")
                    + " failed, which the out-of-sample profit leaves out; see walk-forward.csv");
        }
        return remarks;
    }

    String windowsCsv() {
        final List<Axis> axes = plan.grid().axes();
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
                            text(step.best, plan.rank()),
                            text(step.test, plan.rank()),
                            text(step.best, Metric.NET_PROFIT),
                            text(step.test, Metric.NET_PROFIT),
                            step.test
                                    .filter(row -> row.error().isEmpty())
                                    .map(row -> Long.toString(row.fills()))
                                    .orElse(""),
                            step.test.map(Row::digest).orElse(""),
                            Csv.text(step.test.map(Row::problem).orElse(""))))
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

    private void append(StringBuilder csv, String name, Trace curve) {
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

    private static String text(Optional<Row> row, Metric metric) {
        return row.map(present -> present.text(metric)).orElse("");
    }

    private Row trace(Row chosen, Span span, Trace curve, double before) {
        final Job.Trial trial = job.run(new Task(chosen.arguments().toString(), span), stop);
        if (trial.summary() != null && trial.summary().metrics() instanceof Scorecard card) {
            final Trace own = card.curve().finish();
            for (int i = 0; i < own.size(); i++) {
                // A report that is on its way when a test ends may land just after the next has begun.
                curve.add(
                        Math.min(own.time(i), span.to()),
                        before + own.value(i, 0) / card.money().one());
            }
        }
        return trial.row();
    }
}

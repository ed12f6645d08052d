package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.SweepResult;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** Takes a sweep from wherever it had got to: the whole period first, then each training window, then the findings. */
public final class Driver {
    private static final long MAX_RUNS_IN_ALL = 10L * Grid.MAX_RUNS;

    private final BacktestTemplate template;
    private final Plan plan;
    private final BooleanSupplier stop;
    private final Span whole;

    public Driver(BacktestTemplate template, Plan plan, BooleanSupplier stop) {
        this.template = template;
        this.plan = plan;
        this.stop = stop;
        final BacktestInputs inputs = template.inputs();
        whole = new Span(inputs.from(), inputs.script().tradeFrom(), inputs.to());
    }

    public SweepResult run(Path folder, boolean replace, Workers.Factory workers, DoubleConsumer progress) {
        try {
            Checkpoint.check(folder);
            requireInstances();
            final Job job = Job.load(template, tasks(List.of(whole), 0));
            final List<Fold> folds = plan.train() == 0 ? List.of() : Fold.over(job, whole, plan.train(), plan.test());
            final List<Span> spans = Stream.concat(
                            Stream.of(whole), folds.stream().map(Fold::training))
                    .toList();
            if (spans.size() * plan.grid().runs() > MAX_RUNS_IN_ALL) {
                throw new BadInputException(Figures.count(folds.size(), "window") + " take the sweep past the limit of "
                        + Figures.count(MAX_RUNS_IN_ALL, "run") + "; use longer test windows, or a smaller grid");
            }
            throwIfStopped();
            try (Checkpoint checkpoint = Checkpoint.open(folder, identity(job), replace)) {
                if (checkpoint.wasOutdated()) {
                    template.warnings()
                            .accept("the rows in " + folder
                                    + " are from another version of Reprise, so all are run again");
                }
                complete(job, spans, checkpoint, workers, progress);
                return new Findings(job, plan, whole, template.warnings(), stop).write(folder, checkpoint, folds);
            }
        } catch (CancellationException stopped) {
            return Outcome.stopped(folder, plan);
        } catch (IOException e) {
            throw StagingFolder.refusal(folder, new UncheckedIOException(e));
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder, e);
        }
    }

    private void complete(
            Job job, List<Span> spans, Checkpoint checkpoint, Workers.Factory factory, DoubleConsumer progress) {
        final long all = spans.size() * plan.grid().runs();
        if (checkpoint.count() >= all) {
            return;
        }
        try (Workers workers = factory.start(job, template.warnings())) {
            final Consumer<String> rows = row -> {
                checkpoint.append(row);
                progress.accept((double) checkpoint.count() / all);
            };
            workers.run(tasks(spans, checkpoint.count()), rows, stop);
        }
        throwIfStopped();
    }

    /** The grid on each span in turn, less those that are done. It throws if the sweep is stopped. */
    private Iterator<Task> tasks(List<Span> spans, long done) {
        final Grid grid = plan.grid();
        return new Iterator<>() {
            private int span = (int) (done / grid.runs());
            private PrimitiveIterator.OfLong points =
                    grid.points().skip(done % grid.runs()).iterator();

            @Override
            public boolean hasNext() {
                if (!points.hasNext() && span + 1 < spans.size()) {
                    span++;
                    points = grid.points().iterator();
                }
                return points.hasNext();
            }

            @Override
            public Task next() {
                throwIfStopped();
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return new Task(grid.arguments(points.nextLong()).toString(), spans.get(span));
            }
        };
    }

    /** The ranking is no part of it, so a finished sweep can be ranked anew at once. */
    private Json identity(Job job) {
        final RunHeader header = job.header();
        final MessageDigest grid = Digest.sha256();
        plan.grid()
                .points()
                .forEach(point ->
                        grid.update(plan.grid().arguments(point).toString().getBytes(UTF_8)));
        final Map<String, Object> parts = new LinkedHashMap<>();
        parts.put(
                "strategy",
                LoadedStrategyCode.unwrap(job.code()).files().builtIn() ? header.strategy() : header.codeHash());
        parts.put("data", JobFile.hashOfData(job));
        parts.put("grid", HexFormat.of().formatHex(grid.digest()));
        parts.put("arguments", hash(header.arguments()));
        parts.put("configuration", hash(header.config().toJson()));
        parts.put("commands", JobFile.hashOfScript(job));
        parts.put("seed", header.seed());
        parts.put("period", whole.options());
        parts.put("windows", List.of(plan.train(), plan.test()));
        parts.put(
                "cost models, which cannot be compared",
                job.hasModels() ? UUID.randomUUID().toString() : "none");
        parts.put(Checkpoint.PRODUCT_VERSION, header.productVersion());
        parts.put(Checkpoint.METRICS, hash(Json.of(Row.METRICS)));
        return Json.of(parts);
    }

    private static String hash(Json json) {
        return HexFormat.of().formatHex(Digest.sha256().digest(json.toString().getBytes(UTF_8)));
    }

    @SuppressWarnings("ReferenceEquality")
    private void requireInstances() {
        final Strategy one = template.code().newInstance();
        if (one == template.code().newInstance()) {
            throw new BadInputException("a sweep needs an instance for each run; give the strategy as StrategyCode.of("
                    + template.code().name() + ".class)");
        }
    }

    private void throwIfStopped() {
        if (stop.getAsBoolean()) {
            throw new CancellationException();
        }
    }
}

package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.SweepResult;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.backtest.spi.SweepWorkers;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.config.Config;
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
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** Runs a sweep from its checkpoint: the grid on the whole period, then on each training window, then the report. */
public final class SweepRunner {
    private static final long MAX_RUNS_IN_ALL = 10L * Grid.MAX_RUNS;

    private final BacktestTemplate template;
    private final SweepSettings settings;
    private final BooleanSupplier stop;
    private final RunPeriod wholePeriod;
    private final Grid grid;

    public SweepRunner(BacktestTemplate template, SweepSettings settings, BooleanSupplier stop) {
        this.template = template;
        this.settings = settings;
        this.stop = stop;
        grid = settings.grid();
        final BacktestInputs inputs = template.inputs();
        wholePeriod = new RunPeriod(inputs.from(), inputs.script().tradeFrom(), inputs.to());
    }

    public SweepResult run(Path folder, boolean replace, SweepWorkers.Factory workers, DoubleConsumer progress) {
        try {
            Checkpoint.check(folder);
            requireInstances();
            final LoadedJob job = LoadedJob.load(template, tasks(List.of(wholePeriod), 0));
            final List<Fold> folds =
                    settings.train() == 0 ? List.of() : Fold.over(job, wholePeriod, settings.train(), settings.test());
            final List<RunPeriod> periods = Stream.concat(
                            Stream.of(wholePeriod), folds.stream().map(Fold::training))
                    .toList();
            if (periods.size() * grid.runs > MAX_RUNS_IN_ALL) {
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
                complete(job, periods, checkpoint, workers, progress);
                return new SweepReport(job, settings, wholePeriod, stop)
                        .write(folder, checkpoint, folds, template.warnings());
            }
        } catch (CancellationException stopped) {
            return SweepSummary.stopped(folder, settings);
        } catch (IOException e) {
            throw FullDisk.explain(StagingFolder.refusal(folder, new UncheckedIOException(e)), folder, FullDisk.GO_ON);
        } catch (UncheckedIOException e) {
            throw FullDisk.explain(StagingFolder.refusal(folder, e), folder, FullDisk.GO_ON);
        }
    }

    private void complete(
            LoadedJob job,
            List<RunPeriod> periods,
            Checkpoint checkpoint,
            SweepWorkers.Factory factory,
            DoubleConsumer progress) {
        final long all = periods.size() * grid.runs;
        if (checkpoint.count() >= all) {
            return;
        }
        try (SweepWorkers workers = factory.start(job, template.warnings())) {
            final Consumer<String> rows = row -> {
                checkpoint.append(row);
                progress.accept((double) checkpoint.count() / all);
            };
            workers.run(tasks(periods, checkpoint.count()), rows, stop);
        }
        throwIfStopped();
    }

    /** The grid on each period in turn, less those that are done. It throws if the sweep is stopped. */
    private Iterator<SweepTask> tasks(List<RunPeriod> periods, long done) {

        return new Iterator<>() {
            private int period = (int) (done / grid.runs);
            private PrimitiveIterator.OfLong points =
                    grid.points().skip(done % grid.runs).iterator();

            @Override
            public boolean hasNext() {
                if (!points.hasNext() && period + 1 < periods.size()) {
                    period++;
                    points = grid.points().iterator();
                }
                return points.hasNext();
            }

            @Override
            public SweepTask next() {
                throwIfStopped();
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return periods.get(period).task(grid.arguments(points.nextLong()));
            }
        };
    }

    /** All that the rows depend on. It leaves out the ranking, so a finished sweep can be ranked anew without a rerun. */
    private Json identity(LoadedJob job) {
        final RunHeader header = job.header();
        final MessageDigest points = Digest.sha256();
        grid.points()
                .forEach(point -> points.update(grid.arguments(point).toString().getBytes(UTF_8)));
        final Map<String, Object> parts = new LinkedHashMap<>();
        parts.put(
                "strategy",
                LoadedStrategyCode.unwrap(job.code()).files().builtIn() ? header.strategy() : header.codeHash());
        parts.put("data", JobFile.hashOfData(job));
        parts.put("grid", HexFormat.of().formatHex(points.digest()));
        parts.put("arguments", hash(header.arguments()));
        parts.put("configuration", hash(header.config().toJson()));
        if (header.config().mayHideDefaults()) {
            parts.put(Checkpoint.INSTRUMENT_KEYS, hash(givenKeys(header.config())));
        }
        parts.put("commands", JobFile.hashOfScript(job));
        parts.put("seed", header.seed());
        parts.put("period", wholePeriod.options());
        parts.put("windows", List.of(settings.train(), settings.test()));
        parts.put(
                "cost models, which cannot be compared",
                job.hasModels() ? UUID.randomUUID().toString() : "none");
        parts.put(Checkpoint.PRODUCT_VERSION, header.productVersion());
        parts.put(Checkpoint.RULES_VERSION, header.config().rules().version());
        parts.put(Checkpoint.METRICS, hash(Json.of(ResultRow.METRICS)));
        return Json.of(parts);
    }

    /** The keys that each instrument's entry states, which decide whether a row warns of defaults that it does not get. */
    private static Json givenKeys(Config config) {
        final Json entries = config.given().get("instruments");
        final Map<String, List<String>> keys = new TreeMap<>();
        for (String symbol : entries.keys()) {
            final Json entry = entries.get(symbol);
            keys.put(
                    symbol,
                    entry.keys().stream()
                            .filter(key -> !entry.get(key).isNull())
                            .sorted()
                            .toList());
        }
        return Json.of(keys);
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

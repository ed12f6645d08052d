package io.reprise.backtest;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.sweep.Axis;
import io.reprise.backtest.internal.sweep.Grid;
import io.reprise.backtest.internal.sweep.SweepRunner;
import io.reprise.backtest.internal.sweep.SweepSettings;
import io.reprise.backtest.internal.sweep.ThreadWorkers;
import io.reprise.backtest.spi.SweepCluster;
import io.reprise.backtest.spi.SweepWorkers;
import io.reprise.core.BadInputException;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/**
 * Runs one backtest for each combination of some arguments. It keeps no journals: any row can be run again as a backtest,
 * and gives the same digest.
 *
 * <pre>{@code
 * SweepResult result = Sweep.of(Backtest.of(StrategyCode.of(Cross.class)).data(Path.of("ORCL.csv")))
 *         .grid("fast", "5..50:5")
 *         .grid("slow", List.of(20, 30, 60))
 *         .where("fast<slow")
 *         .run(Path.of("sweeps/cross"));
 * }</pre>
 */
public final class Sweep {
    private static final int MAX_THREADS = 1024;

    private final Backtest backtest;
    private final List<Axis> axes = new ArrayList<>();
    private final List<String> constraints = new ArrayList<>();
    private int sample;
    private Metric rank = Metric.NET_PROFIT;
    private long train;
    private long test;
    private SweepWorkers.Factory workers =
            (job, warnings) -> new ThreadWorkers(job, Runtime.getRuntime().availableProcessors());
    private boolean replace;
    private String command = "";
    private DoubleConsumer progress = share -> {};
    private volatile boolean stopping;

    private Sweep(Backtest backtest) {
        this.backtest = backtest;
    }

    /**
     * Varies a backtest, whose strategy must be given as a {@link StrategyCode} that makes instances. All is taken from it
     * but its folder, reports and progress. Its fee and slippage models, if any, are called from several threads.
     */
    public static Sweep of(Backtest backtest) {
        return new Sweep(backtest);
    }

    /** Adds an axis of values that {@link Json#of} takes. The last axis varies fastest. */
    public Sweep grid(String argument, List<?> values) {
        axes.add(Axis.of(argument, values.stream().map(Json::of).toList()));
        return this;
    }

    /** Adds an axis as on the command line: values and exact ranges between commas, such as {@code 5..50:5,100}. */
    public Sweep grid(String argument, String values) {
        axes.add(Axis.parse(argument, values));
        return this;
    }

    /** Keeps only the combinations for which a comparison holds, such as {@code 2*fast<=slow}. */
    public Sweep where(String constraint) {
        constraints.add(constraint);
        return this;
    }

    /** Runs only so many combinations, drawn at random by the backtest's seed. */
    public Sweep sample(int runs) {
        if (runs < 1) {
            throw new BadInputException("a sample must have 1 run or more, not " + runs);
        }
        sample = runs;
        return this;
    }

    /** What makes a run the best; net profit by default. For a loss, a fee, a drawdown or volatility, less is better. */
    public Sweep rank(Metric metric) {
        rank = metric;
        return this;
    }

    /** Also chooses the best arguments on each training window, and tests them on the window that follows it. */
    public Sweep walkForward(Duration training, Duration testing) {
        train = TimeUnit.NANOSECONDS.convert(training);
        test = TimeUnit.NANOSECONDS.convert(testing);
        if (train <= 0 || test <= 0) {
            throw new BadInputException("the training and test windows must be longer than 0");
        }
        return this;
    }

    /** Runs on so many threads of this machine; one for each core by default. */
    public Sweep threads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new BadInputException("the number of threads must be from 1 to " + MAX_THREADS + ", not " + count);
        }
        workers = (job, warnings) -> new ThreadWorkers(job, count);
        return this;
    }

    /**
     * Runs on Apache Spark instead of on threads. It needs {@code reprise-spark} and Spark on the class path.
     *
     * @param master such as {@code local[4]} or {@code spark://host:7077}
     */
    public Sweep spark(String master) {
        workers = ServiceLoader.load(SweepCluster.class, Sweep.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "Spark is not on the class path; sweep on threads, or run from a checkout of Reprise,"
                                + " which builds reprise-spark.jar and fetches Spark"))
                .at(master);
        return this;
    }

    /** Whether to discard an earlier sweep that has the folder, rather than go on with it. Other files are kept. */
    public Sweep replaceOutput(boolean wanted) {
        replace = wanted;
        return this;
    }

    /** The command line of the backtest, less its period, to which the results add the options that rerun a row. */
    public Sweep rerunWith(String commandLine) {
        command = commandLine;
        return this;
    }

    /** Is told after each run, on the calling thread, what share of the runs is done. */
    public Sweep onProgress(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /** From any thread: stops the sweep, which can go on later. Interrupting its thread does the same. */
    public void stop() {
        stopping = true;
    }

    /**
     * Runs to the end, or until it is stopped. A run that fails is a row with its error.
     *
     * @param folder new or empty; or one that has this same sweep, which then goes on from where it stopped
     * @throws BadInputException if the grid, the data or the folder is wrong, or every run is refused
     */
    public SweepResult run(Path folder) {
        final BacktestTemplate template = backtest.template();
        final Grid grid = new Grid(
                axes,
                constraints,
                template.arguments(),
                sample,
                template.inputs().seed());
        final Thread caller = Thread.currentThread();
        return new SweepRunner(
                        template,
                        new SweepSettings(grid, rank, train, test, command, template.inputs()::dates),
                        () -> stopping || caller.isInterrupted())
                .run(folder, replace, workers, progress);
    }
}

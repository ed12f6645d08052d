package io.reprise.cli;

import static java.util.Objects.requireNonNull;

import io.reprise.backtest.Sweep;
import io.reprise.backtest.SweepResult;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.time.Times;
import io.reprise.live.spi.Signals;
import io.reprise.report.Metric;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "sweep",
        description = "Runs a backtest for each combination of some arguments. Run again, a stopped sweep goes on.",
        footer =
                "%nExample:%n  reprise sweep --data ORCL.csv --grid fast=5..50:5 --grid slow=20,30,60 --where 'fast<slow' --out cross")
@SuppressWarnings("NullAway.Init")
final class SweepCommand implements Callable<Integer> {
    private static final int STOPPED = 130;

    /** The sweep adds these to each row's command itself, as each walk-forward window has its own period. */
    private static final List<String> PERIOD = List.of("--from", "--trade-from", "--to");

    @Spec
    private CommandSpec spec;

    @Mixin
    private RunOptions run;

    @Option(
            names = "--grid",
            required = true,
            paramLabel = "KEY=VALUES",
            description = "An axis: 20,30,60 or FIRST..LAST:STEP. The limit is 1,000,000 runs.")
    private List<String> axes = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "COMPARISON",
            description = "Runs only the combinations that meet it, such as 'fast<slow'.")
    private List<String> constraints = new ArrayList<>();

    @Option(names = "--sample", paramLabel = "N", description = "Runs so many combinations, drawn at random by --seed.")
    private @Nullable Integer sample;

    @Option(names = "--rank", paramLabel = "METRIC", description = "What makes a run the best; netProfit by default.")
    private String rank = Metric.NET_PROFIT.key();

    @Option(
            names = "--train",
            paramLabel = "DURATION",
            description = "For a walk-forward test: the window to choose on, such as 730d.")
    private @Nullable String train;

    @Option(
            names = "--test",
            paramLabel = "DURATION",
            description = "For a walk-forward test: the window to test on, such as 180d.")
    private @Nullable String test;

    @Option(names = "--threads", paramLabel = "N", description = "One for each core by default.")
    private @Nullable Integer threads;

    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            description = "Runs on Apache Spark: local[4], spark://HOST:7077...")
    private @Nullable String spark;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "A new or empty folder, or that of this same sweep.")
    private Path out;

    @Option(names = "--replace", description = "Discards an earlier sweep that has the folder.")
    private boolean replace;

    @Option(names = "--json", description = "Prints the summary as one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        Console.reserveStandardOut(json);
        final Sweep sweep = Sweep.of(run.backtest())
                .rank(Metric.named(rank))
                .replaceOutput(replace)
                .rerunWith(backtestCommand());
        chooseRuns(sweep);
        chooseWorkers(sweep);
        Signals.onStop(sweep::stop, Console::warn);
        final SweepResult result;
        try (Progress progress = new Progress("sweep")) {
            result = sweep.onProgress(progress).run(out);
        }
        System.out.flush();
        if (json) {
            Console.OUT.println(result.toJson());
        } else if (result.isFinished()) {
            SweepText.print(result, out);
        }
        if (!result.isFinished()) {
            System.err.println("The sweep was stopped. The same command" + (replace ? ", without --replace," : "")
                    + " goes on from here.");
            return STOPPED;
        }
        return result.failures() == result.runs() ? Main.FAILED : 0;
    }

    private void chooseRuns(Sweep sweep) {
        for (String axis : axes) {
            final int equals = axis.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("--grid " + axis + " has no name and values; write --grid fast=5..50:5");
            }
            sweep.grid(axis.substring(0, equals).strip(), axis.substring(equals + 1));
        }
        constraints.forEach(sweep::where);
        if (sample != null) {
            sweep.sample(sample);
        }
        if (train != null && test != null) {
            sweep.walkForward(
                    Duration.ofNanos(Times.parseDuration(train)), Duration.ofNanos(Times.parseDuration(test)));
        } else if (train != null || test != null) {
            throw new BadInputException("a walk-forward test needs both --train and --test");
        }
    }

    private void chooseWorkers(Sweep sweep) {
        // This is how spark-submit passes on its --master.
        final String master = spark != null ? spark : System.getProperty("spark.master");
        if (master != null && threads != null) {
            throw new BadInputException("--threads is not for Spark; give the number in the master, as in local[4]");
        } else if (master != null) {
            sweep.spark(master);
        } else if (threads != null) {
            sweep.threads(threads);
        }
    }

    private String backtestCommand() {
        final List<String> words = new ArrayList<>(List.of("backtest"));
        for (OptionSpec option : requireNonNull(spec.mixins().get("run")).options()) {
            if (!PERIOD.contains(option.longestName())) {
                option.originalStringValues().forEach(value -> words.addAll(wordsOf(option, value)));
            }
        }
        return Shell.command(words.toArray());
    }

    /** A flag takes no word after it, and a value that could pass for an option is joined to its own. */
    private static List<String> wordsOf(OptionSpec option, String value) {
        if (option.arity().max() > 0) {
            return value.startsWith("-")
                    ? List.of(option.longestName() + "=" + value)
                    : List.of(option.longestName(), value);
        }
        return Boolean.parseBoolean(value) ? List.of(option.longestName()) : List.of();
    }
}

package io.reprise.bench.micro;

import io.reprise.core.BadInputException;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code reprise bench micro}. */
@Command(
        name = "micro",
        description = "JMH on each step of the hot path, with the allocation profiler.",
        footer = {"%nExample:", "  reprise bench micro Journaling"})
public final class MicroCommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Runs only the benchmarks whose names hold this.")
    private String name = "";

    @Override
    public Integer call() throws Exception {
        Jmh.run(name);
        return 0;
    }

    /** A separate class, so that picocli can load the command from the release archive, which has no JMH. */
    private static final class Jmh {
        static void run(String name) throws RunnerException {
            try {
                new Runner(new OptionsBuilder()
                                .include("micro\\..*(?i)" + java.util.regex.Pattern.quote(name))
                                .mode(Mode.AverageTime)
                                .timeUnit(TimeUnit.NANOSECONDS)
                                .forks(1)
                                .warmupIterations(3)
                                .warmupTime(TimeValue.seconds(1))
                                .measurementIterations(5)
                                .measurementTime(TimeValue.seconds(1))
                                .addProfiler(GCProfiler.class)
                                .shouldFailOnError(true)
                                .build())
                        .run();
            } catch (NoBenchmarksException e) {
                throw new BadInputException(
                        "no benchmark's name holds " + name
                                + "; try Coding, Journaling, Indicators, OrderPath or Matching",
                        e);
            }
        }
    }
}

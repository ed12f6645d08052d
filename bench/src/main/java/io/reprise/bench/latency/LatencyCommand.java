package io.reprise.bench.latency;

import io.reprise.api.Json;
import io.reprise.backtest.spi.RecordedData;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.bench.TempFolder;
import io.reprise.cli.StrategyOptions;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.ReadOptions;
import io.reprise.data.spi.Dataset;
import io.reprise.journal.spi.RunFolder;
import io.reprise.live.spi.ScratchRun;
import io.reprise.replay.StrategyCode;
import io.reprise.report.spi.html.Figures;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reprise bench latency}. */
@Command(
        name = "latency",
        sortOptions = false,
        description = "Tick to order through the live path, beside a bare ring hop and append.",
        footer = {"%nExample:", "  reprise bench latency --strategy Mine.java --rate 10000,100000,500000"})
@SuppressWarnings("NullAway.Init")
public final class LatencyCommand implements Callable<Integer> {
    private static final int MAX_RATE = 10_000_000;
    private static final int MAX_SECONDS = 86_400;
    private static final int WARM_UP_SECONDS = 12;
    private static final int FLOOR_WARM_UP_SECONDS = 4;
    private static final int JITTER_SECONDS = 5;

    /** Only the engine needs a long run; the floor's queue would just fill the disk. */
    private static final int MAX_FLOOR_SECONDS = 60;

    @Spec
    private CommandSpec spec;

    @Mixin
    private StrategyOptions strategy = new StrategyOptions();

    @Option(names = "--config", paramLabel = "FILE.json", description = "The account, instruments and risk limits.")
    private @Nullable Path config;

    @Option(
            names = "--data",
            paramLabel = "RUN|FILE",
            description = "Market data to play; synthetic quotes by default.")
    private @Nullable Path data;

    @Option(
            names = "--rate",
            paramLabel = "N",
            split = ",",
            description = "Events a second, or several rates. 100,000 by default, and 10,000 over a socket.")
    private List<Integer> rates = new ArrayList<>();

    @Option(names = "--seconds", paramLabel = "N", description = "How long to measure at each rate; 10 by default.")
    private int seconds = 10;

    @Option(names = "--socket", description = "Measures from wire to wire, through the strategy server on loopback.")
    private boolean socket;

    @Option(
            names = "--no-warm-up",
            description = "Leaves out a live run's warming of the compiler, to show its first order.")
    private boolean noWarmUp;

    @Option(names = "--no-follower", description = "Leaves out the follower, which a live run has by default.")
    private boolean noFollower;

    @Option(
            names = "--pauses",
            description = "Instead, times the engine thread as the journal rolls and snapshots are taken.")
    private boolean pauses;

    @Option(names = "--follower-cost", description = "Instead, times the same run with and without the follower.")
    private boolean followerCost;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "A new folder for the page and the logs; by default under runs/.")
    private @Nullable Path out;

    @Option(names = "--json", description = "Prints one JSON object, in nanoseconds.")
    private boolean json;

    @Override
    public Integer call() {
        if (rates.isEmpty()) {
            rates.add(socket ? 10_000 : 100_000);
        }
        rates.forEach(rate -> requireFrom1To(MAX_RATE, "--rate", rate));
        requireFrom1To(MAX_SECONDS, "--seconds", seconds);
        requireOneStudy();
        final RunFolder where = new RunFolder(out, Path.of("runs"), false);
        where.check();
        final StrategyCode code = strategy.isGiven() ? strategy.code() : StrategyCode.of(EveryTenthQuoteStrategy.class);
        final Config settings = config != null
                ? Config.read(config)
                : Config.parse(Json.parse(strategy.isGiven() ? "{}" : EveryTenthQuoteStrategy.CONFIG));
        final Source recorded = data == null
                ? null
                : Dataset.of(RecordedData.orFile(data, ReadOptions.defaults())).source(LatencyCommand::warn);
        final List<LatencyResult> results = new ArrayList<>();
        try (TempFolder temp = new TempFolder()) {
            if (!noWarmUp) {
                ScratchRun.warmUp(temp.resolve("warm-up"));
            }
            if (pauses || followerCost) {
                study(new Trial(
                        label(code),
                        () -> scratchRun(code, settings, temp),
                        schedule(rates.get(0), recorded),
                        recorded,
                        LatencyCommand::warn));
                return 0;
            }
            for (int rate : rates.stream().distinct().toList()) {
                System.err.println("Measuring at " + Figures.count(rate, "event") + " a second...");
                results.add(measure(rate, code, settings, recorded, temp));
                temp.clear();
            }
        }
        final Path folder = where.create("latency");
        LatencyFiles.write(folder, label(code), method(), results);
        print(results, folder);
        return 0;
    }

    private void requireOneStudy() {
        if ((pauses || followerCost)
                && ((pauses && followerCost) || socket || noFollower || out != null || rates.size() > 1)) {
            throw new BadInputException("give --pauses or --follower-cost, not both, with one --rate and with no"
                    + " --socket, --no-follower or --out");
        }
    }

    private void study(Trial trial) {
        System.err.println("Measuring with and without the follower...");
        final Study study = pauses ? new PauseStudy(trial) : new FollowerCostStudy(trial);
        final PrintWriter text = spec.commandLine().getOut();
        if (json) {
            final Map<String, Object> all = study.toJson();
            all.put("rate", rates.get(0));
            all.put("machine", HostInfo.describe());
            text.println(Json.of(all));
        } else {
            study.print(text);
        }
    }

    private ScratchRun scratchRun(StrategyCode code, Config settings, TempFolder temp) {
        return new ScratchRun(temp.resolve("run"), code, Json.of(strategy.arguments()), settings);
    }

    private LatencyResult measure(
            int rate, StrategyCode code, Config settings, @Nullable Source recorded, TempFolder temp) {
        final ScratchRun run = scratchRun(code, settings, temp).snapshots(!noFollower);
        final SendSchedule schedule = schedule(rate, recorded);
        System.gc();
        final LatencyRun measurement = new LatencyRun(run, schedule);
        if (socket) {
            new SocketDriver(measurement, recorded == null ? new SyntheticQuotes(schedule.count) : recorded)
                    .run(settings, temp.resolve("."), LatencyCommand::warn);
        } else {
            InProcessDriver.run(measurement, recorded, LatencyCommand::warn);
        }
        measurement.requireWhole(label(code));
        final LatencyHistograms floor = socket
                ? null
                : LatencyBaselines.hopAndAppend(
                        schedule(rate, FLOOR_WARM_UP_SECONDS, Math.min(seconds, MAX_FLOOR_SECONDS)),
                        temp.resolve("floor"));
        return new LatencyResult(
                rate,
                measurement,
                floor,
                LatencyBaselines.jitter(schedule(rate, 1, Math.min(seconds, JITTER_SECONDS))));
    }

    private static SendSchedule schedule(int rate, long warmUpSeconds, long countedSeconds) {
        return new SendSchedule(Times.SECOND / rate, warmUpSeconds * rate, Math.max(2, countedSeconds * rate));
    }

    /** If the data is too short for the usual schedule, its first third is the warm-up. */
    private SendSchedule schedule(int rate, @Nullable Source recorded) {
        final SendSchedule usual = schedule(rate, WARM_UP_SECONDS, seconds);
        if (recorded == null) {
            return usual;
        }
        long records = 0;
        try (Cursor cursor = recorded.open(Times.EARLIEST)) {
            while (records < usual.count && cursor.next() != null) {
                records++;
            }
        }
        if (records == usual.count) {
            return usual;
        }
        warn(data + " has only " + Figures.count(records, "record")
                + ", so the compiler may still be at work on the strategy");
        return new SendSchedule(usual.period, records / 3, records - records / 3);
    }

    private String label(StrategyCode code) {
        return strategy.isGiven() ? code.name() : EveryTenthQuoteStrategy.LABEL;
    }

    private String method() {
        return (socket ? "From wire to wire over loopback" : "From tick to order within the process") + ", on "
                + (data == null ? "synthetic quotes" : data)
                + (noFollower ? ", with no follower" : ", with the follower");
    }

    private void print(List<LatencyResult> results, Path folder) {
        final PrintWriter text = spec.commandLine().getOut();
        if (json) {
            final Map<String, Object> all = results.get(0).toJson();
            if (results.size() > 1) {
                all.put("rates", results.stream().map(LatencyResult::toJson).toList());
            }
            all.put("follower", !noFollower);
            all.put("machine", HostInfo.describe());
            all.put("out", folder.toString());
            text.println(Json.of(all));
            return;
        }
        text.println(method() + ", in microseconds.");
        for (LatencyResult result : results) {
            text.printf("%n%-20s", Figures.fixed(result.rate(), 0) + " a second");
            text.printf("%9s%9s%9s%9s%9s%9s%12s%n", "50%", "90%", "99%", "99.9%", "99.99%", "max", "count");
            result.histograms().forEach((name, histogram) -> {
                text.printf("%-20s", name);
                for (double percentile : LatencyHistograms.PERCENTILES) {
                    text.printf(" %8s", LatencyResult.micros(histogram.getValueAtPercentile(percentile)));
                }
                text.printf(Locale.ROOT, "%,12d%n", histogram.getTotalCount());
            });
            text.println("The first order took "
                    + LatencyResult.micros(result.engine().firstServiceNanos()) + ". " + result.allocationSummary()
                    + ".");
        }
        text.println();
        text.println("The plot is " + folder.resolve("latency.html") + ", and the HdrHistogram logs are beside it.");
    }

    private static void requireFrom1To(int most, String option, int value) {
        if (value < 1 || value > most) {
            throw new BadInputException(option + " takes a number from 1 to " + most + ", not " + value);
        }
    }

    private static void warn(String line) {
        System.err.println("warning: " + line);
    }
}

package io.reprise.backtest.internal.sweep;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.BacktestEngine;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.CommandScript;
import io.reprise.backtest.internal.TableCatalog;
import io.reprise.backtest.spi.SweepJob;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import io.reprise.report.spi.RunReport;
import io.reprise.simulator.spi.CostModels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs each of a sweep's tasks as a backtest does, but with no ring and no journal. */
public record LoadedJob(RunHeader header, StrategyCode code, SweepData data, CommandScript script, CostModels costs)
        implements SweepJob {
    /** A run's row; and its summary, unless it failed. */
    record RunResult(ResultRow row, @Nullable Summary summary) {}

    /**
     * Reads the data.
     *
     * @param tasks if a database is attached, each is taken through its set-up, to learn which tables it connects
     */
    public static LoadedJob load(BacktestTemplate template, Iterator<SweepTask> tasks) {
        final BacktestInputs inputs = template.inputs();
        final BacktestData market = inputs.market();
        // Data that cannot be merged is the sweep's fault, and not each row's.
        market.supplied();
        final SweepData.Collector collector = new SweepData.Collector(market);
        final LoadedJob job = new LoadedJob(
                inputs.header(template.code(), template.arguments(), market.config()),
                template.code(),
                collector.collected(),
                inputs.script(),
                template.costs());
        while (!inputs.databases().isEmpty() && tasks.hasNext()) {
            final SweepTask task = tasks.next();
            try {
                job.open(
                                job.simulation(job.headerFor(Json.parse(task.arguments())), warning -> {}),
                                task,
                                collector,
                                note -> {})
                        .close();
            } catch (RepriseException ignored) {
                // It fails again when it is run, and is then a row.
            }
        }
        return new LoadedJob(job.header, job.code, collector.collected(), job.script, job.costs);
    }

    @Override
    public void write(Path file) throws IOException {
        JobFile.write(this, file);
    }

    @Override
    public String row(SweepTask task, BooleanSupplier stop) {
        return run(task, stop).row().encode();
    }

    RunResult run(SweepTask task, BooleanSupplier stop) {
        final Json arguments = Json.parse(task.arguments());
        try {
            return simulate(task, arguments, stop);
        } catch (RuntimeException | LinkageError | OutOfMemoryError fault) {
            if (stop.getAsBoolean()) {
                throw new CancellationException();
            }
            if (fault instanceof OutOfMemoryError || fault.getCause() instanceof OutOfMemoryError) {
                throw new BadInputException(
                        "the run with " + arguments + " ran out of memory; use fewer threads or a"
                                + " larger heap, as in JAVA_OPTS=-Xmx8g, and run the sweep again to go on",
                        fault);
            }
            return new RunResult(
                    ResultRow.failed(arguments, FailureText.describe(fault), fault instanceof BadInputException), null);
        }
    }

    /** Whether fees or slippage come from objects, which can be neither sent nor compared. */
    boolean hasModels() {
        return !costs.equals(CostModels.CONFIGURED);
    }

    private RunResult simulate(SweepTask task, Json arguments, BooleanSupplier stop) {
        final RunHeader runHeader = headerFor(arguments);
        final FirstWarning warnings = new FirstWarning();
        final BacktestEngine simulation = simulation(runHeader, warnings);
        final Supplier<Summary> measured = RunReport.measure(runHeader, simulation.sequencer());
        simulation.stopWhen(stop);
        try (Cursor input = open(simulation, task, data, warnings)) {
            while (simulation.outcome() == null) {
                simulation.accept(requireNonNull(input.next()));
            }
        }
        final ProcessorView processor = simulation.sequencer().processor().view();
        if (stop.getAsBoolean()) {
            throw new CancellationException();
        }
        if (processor.failure() != null) {
            throw processor.failure();
        }
        final Summary summary = measured.get();
        final Map<String, String> unread = processor.unreadArguments();
        return new RunResult(
                ResultRow.of(arguments, summary, List.copyOf(unread.keySet()), warnings.otherThan(unread.values())),
                summary);
    }

    private RunHeader headerFor(Json arguments) {
        final Map<String, Json> varied = new LinkedHashMap<>();
        arguments.keys().forEach(name -> varied.put(name, arguments.get(name)));
        return header.withArguments(varied);
    }

    private BacktestEngine simulation(RunHeader runHeader, Consumer<String> warnings) {
        return new BacktestEngine(runHeader, code.newInstance(), costs, EventLog.NONE, warnings);
    }

    private Cursor open(BacktestEngine simulation, SweepTask task, TableCatalog tables, Consumer<String> notes) {
        return simulation.open(
                new BacktestData(data.sources(), tables, header.config(), task.from(), task.to(), notes),
                script.tradingFrom(task.tradeFrom()));
    }

    /** Finds a run's first warning that is not about an unread argument. Those come last, but for at most one other. */
    private static final class FirstWarning implements Consumer<String> {
        private String first = "";
        private String last = "";

        @Override
        public void accept(String line) {
            first = first.isEmpty() ? line : first;
            last = line;
        }

        String otherThan(Collection<String> unread) {
            return !unread.contains(first) ? first : unread.contains(last) ? "" : last;
        }
    }
}

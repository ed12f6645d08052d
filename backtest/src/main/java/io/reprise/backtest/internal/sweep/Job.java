package io.reprise.backtest.internal.sweep;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.CommandScript;
import io.reprise.backtest.internal.Simulation;
import io.reprise.backtest.internal.TableCatalog;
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
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that a sweep's runs have in common. It runs each as a backtest does, but with no ring and no journal. */
public final class Job {
    private static final String UNREAD = "the strategy never read the argument ";

    private final RunHeader header;
    private final StrategyCode code;
    private final Snapshot data;
    private final List<CommandScript.Line> script;
    private final CostModels costs;

    /** A run's row; and its summary, unless it failed. */
    record Trial(Row row, @Nullable Summary summary) {}

    Job(RunHeader header, StrategyCode code, Snapshot data, List<CommandScript.Line> script, CostModels costs) {
        this.header = header;
        this.code = code;
        this.data = data;
        this.script = script;
        this.costs = costs;
    }

    /**
     * Reads the data.
     *
     * @param tasks if a database is attached, each is taken through its set-up, to learn which tables it connects
     */
    public static Job load(BacktestTemplate template, Iterator<Task> tasks) {
        final BacktestInputs inputs = template.inputs();
        final BacktestData market = inputs.market(template.warnings());
        // Data that cannot be merged is the sweep's fault, and not each row's.
        market.supplied();
        final Snapshot.Collector collector = new Snapshot.Collector(market);
        final Job job = new Job(
                inputs.header(template.code(), template.arguments(), market.config()),
                template.code(),
                collector.snapshot(),
                inputs.script().lines(),
                template.costs());
        while (!inputs.databases().isEmpty() && tasks.hasNext()) {
            final Task task = tasks.next();
            try {
                job.open(job.simulation(task, EventLog.NONE, warning -> {}), task.span(), collector, note -> {})
                        .close();
            } catch (RepriseException ignored) {
                // It fails again when it is run, and is then a row.
            }
        }
        return new Job(job.header, job.code, collector.snapshot(), job.script, job.costs);
    }

    /**
     * Runs a task, on any thread, and gives its row as a line of text.
     *
     * @throws CancellationException if it was told to stop
     * @throws BadInputException if it ran out of memory, which another machine might not
     */
    public String row(Task task, BooleanSupplier stop) {
        return run(task, stop).row().encode();
    }

    Trial run(Task task, BooleanSupplier stop) {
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
            return new Trial(Row.failed(arguments, Faults.describe(fault), fault instanceof BadInputException), null);
        }
    }

    RunHeader header() {
        return header;
    }

    StrategyCode code() {
        return code;
    }

    Snapshot data() {
        return data;
    }

    List<CommandScript.Line> script() {
        return script;
    }

    /** Whether fees or slippage come from objects, which can be neither sent nor compared. */
    boolean hasModels() {
        return !costs.equals(CostModels.CONFIGURED);
    }

    private Trial simulate(Task task, Json arguments, BooleanSupplier stop) {
        final StringBuilder first = new StringBuilder();
        final Consumer<String> warnings = line -> first.append(first.isEmpty() && !line.startsWith(UNREAD) ? line : "");
        try (RunReport report = RunReport.inMemory()) {
            final Simulation simulation = simulation(task, report, warnings);
            simulation.stopWhen(stop);
            try (Cursor input = open(simulation, task.span(), data, warnings)) {
                while (!simulation.hasEnded()) {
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
            final Summary summary = report.finish();
            return new Trial(
                    Row.of(
                            arguments,
                            summary,
                            List.copyOf(processor.unreadArguments().keySet()),
                            first.toString()),
                    summary);
        }
    }

    private Simulation simulation(Task task, EventLog log, Consumer<String> warnings) {
        final Json arguments = Json.parse(task.arguments());
        final Map<String, Json> varied = new LinkedHashMap<>();
        arguments.keys().forEach(name -> varied.put(name, arguments.get(name)));
        return new Simulation(header.withArguments(varied), code.newInstance(), costs, log, warnings);
    }

    private Cursor open(Simulation simulation, Span span, TableCatalog tables, Consumer<String> notes) {
        return simulation.open(
                new BacktestData(data.sources(), tables, header.config(), span.from(), span.to(), notes),
                CommandScript.of(script, span.tradeFrom()));
    }
}

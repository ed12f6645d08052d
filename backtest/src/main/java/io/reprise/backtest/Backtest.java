package io.reprise.backtest;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.backtest.internal.BacktestTemplate;
import io.reprise.backtest.internal.CostModelNames;
import io.reprise.backtest.internal.JournaledRun;
import io.reprise.backtest.internal.TimeOrDate;
import io.reprise.backtest.spi.RecordedData;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.journal.spi.ChroniclePreloader;
import io.reprise.journal.spi.RunFolder;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import io.reprise.simulator.spi.CostModels;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a backtest and runs it, on the calling thread.
 *
 * <pre>{@code
 * BacktestResult result = Backtest.of(new Cross()).data(Path.of("ORCL.csv")).arg("fast", 5).out(folder).run();
 * }</pre>
 */
public final class Backtest {
    private final StrategyCode code;
    private final BacktestInputs inputs = new BacktestInputs();
    private final Map<String, Object> arguments = new LinkedHashMap<>();
    private @Nullable FeeModel fees;
    private @Nullable SlippageModel slippage;
    private RunFolder folder = new RunFolder(null, Path.of("runs"), false);
    private boolean reports = true;
    private boolean opensReport;
    private @Nullable Path reportFolder;
    private Consumer<String> warnings = Terminal::warn;
    private Consumer<String> notes = line -> Terminal.log("note: " + line);
    private Consumer<String> status = line -> {};
    private DoubleConsumer progress = share -> {};
    private volatile boolean stopping;

    private Backtest(StrategyCode code) {
        this.code = code;
    }

    /** An instance can run once. */
    public static Backtest of(Strategy strategy) {
        return of(StrategyCode.of(strategy));
    }

    public static Backtest of(StrategyCode code) {
        JvmFlags.require();
        return new Backtest(code);
    }

    /** Adds a file or a folder of files, whose symbol is its name without extensions; or the data of another run's folder. */
    public Backtest data(Path path) {
        return data(RecordedData.orFile(path, ReadOptions.defaults()));
    }

    /** Adds instruments. Data with one symbol, such as quotes and their trades, makes one instrument. */
    public Backtest data(MarketData data) {
        inputs.add(data);
        return this;
    }

    /** Adds data that the strategy reads by this name, and cannot trade. */
    public Backtest stream(String name, MarketData data) {
        inputs.addStream(name, data);
        return this;
    }

    /** Attaches the default database, whose tables the strategy may connect. */
    public Backtest attach(Database database) {
        return attach("", database);
    }

    public Backtest attach(String name, Database database) {
        inputs.databases().put(name, database);
        return this;
    }

    /** The database attached under a name, where the default one's is empty. */
    public Optional<Database> database(String name) {
        return Optional.ofNullable(inputs.databases().get(name));
    }

    /** Sets an argument to anything that {@link Json#of} takes. */
    public Backtest arg(String name, Object value) {
        arguments.put(name, value);
        return this;
    }

    /** Reads the configuration from a JSON file. */
    public Backtest config(Path file) {
        inputs.settings().use(Config.read(file));
        return this;
    }

    public Backtest config(Json config) {
        inputs.settings().use(Config.parse(config));
        return this;
    }

    /** Sets one key of the configuration, such as {@code account.cash} or {@code report.riskFreeRate}. */
    public Backtest set(String key, Object value) {
        inputs.settings().set(key, value);
        return this;
    }

    /** Adds a file of commands: a JSON object on each line, with {@code at}, the time at which it is delivered. */
    public Backtest commands(Path file) {
        inputs.commands().read(file);
        return this;
    }

    /** Adds a command; or, as an object with that one key, a {@code message}, {@code error} or {@code signal}. */
    public Backtest command(Instant at, Json command) {
        inputs.commands().add(TimeOrDate.of(at), command);
        return this;
    }

    /** Adds a command for the end of a date, after its daily bar. See {@link #from(LocalDate)} for the zone. */
    public Backtest command(LocalDate at, Json command) {
        inputs.commands().add(TimeOrDate.of(at), command);
        return this;
    }

    /** Leaves out the data that ends before this. Unset, the run begins with its data. */
    public Backtest from(Instant time) {
        inputs.from(TimeOrDate.of(time));
        return this;
    }

    /** Begins with the start of a date, in the zone of the first instrument's bars. */
    public Backtest from(LocalDate date) {
        inputs.from(TimeOrDate.of(date));
        return this;
    }

    /** The last time that is evaluated. Unset, the run ends with its data. */
    public Backtest to(Instant time) {
        inputs.to(TimeOrDate.of(time));
        return this;
    }

    /** Ends with the end of a date, in the zone of the first instrument's bars. */
    public Backtest to(LocalDate date) {
        inputs.to(TimeOrDate.of(date));
        return this;
    }

    public Backtest period(Instant from, Instant to) {
        return from(from).to(to);
    }

    /** Both dates are included. */
    public Backtest period(LocalDate from, LocalDate to) {
        return from(from).to(to);
    }

    /**
     * Makes the data before this a warm-up: the strategy sees it, but its orders are rejected, as in a live run's
     * backfill, and it is no part of the result.
     */
    public Backtest tradeFrom(Instant time) {
        inputs.tradeFrom(TimeOrDate.of(time));
        return this;
    }

    /** Makes the data before a date a warm-up. The date is in the zone of the first instrument's bars. */
    public Backtest tradeFrom(LocalDate date) {
        inputs.tradeFrom(TimeOrDate.of(date));
        return this;
    }

    /** Seeds the strategy's {@code random()}; 0 by default. */
    public Backtest seed(long seed) {
        inputs.seed(seed);
        return this;
    }

    /** Charges fees by this model, instead of by the configuration. */
    public Backtest fees(FeeModel model) {
        fees = model;
        return this;
    }

    public Backtest slippage(SlippageModel model) {
        slippage = model;
        return this;
    }

    /** The run's folder, which must be new or empty. */
    public Backtest out(Path exact) {
        folder = new RunFolder(exact, folder.base(), folder.replace());
        return this;
    }

    /** Where to make a folder named after the strategy, with a number if that is taken; {@code runs} by default. */
    public Backtest outUnder(Path base) {
        folder = new RunFolder(null, base, folder.replace());
        return this;
    }

    /** Whether to delete an earlier run that has the folder. A folder that is not a run's is never deleted. */
    public Backtest replaceOutput(boolean replace) {
        folder = new RunFolder(folder.exact(), folder.base(), replace);
        return this;
    }

    /** Whether to write the pages, trades and equity, as well as the summary, fills and orders. True by default. */
    public Backtest reports(boolean wanted) {
        reports = wanted;
        return this;
    }

    /** Writes the report into this folder, and leaves only the summary, fills and orders in the run's. */
    public Backtest reportTo(Path elsewhere) {
        reportFolder = elsewhere;
        return this;
    }

    /** Whether to show the report in the browser when the run is done. */
    public Backtest openReport(boolean open) {
        opensReport = open;
        return this;
    }

    public boolean opensReport() {
        return opensReport;
    }

    /** Writes a status line for each stage of the run. */
    public Backtest verbose(PrintStream out) {
        status = Terminal.linesTo(out);
        return this;
    }

    /** Takes what was assumed of the data, or skipped, from any thread. By default it goes to standard error. */
    public Backtest onNote(Consumer<String> listener) {
        notes = listener;
        return this;
    }

    /** Takes each warning about the run. By default they go to standard error. */
    public Backtest onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /** Is told now and then, on the reader's thread, what share of the data has been read; NaN if that is unknown. */
    public Backtest onProgress(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /** From any thread: ends the run cleanly, as {@link EndType#STOPPED}. Interrupting its thread does the same. */
    public void stop() {
        stopping = true;
    }

    /**
     * Runs to the end, and writes the run's folder.
     *
     * @throws StrategyException if the strategy fails; the folder is still written, and replays to the same failure
     * @throws BadInputException if the data, the configuration, an argument or the folder is wrong
     * @throws JournalException if the journal cannot be written
     */
    public BacktestResult run() {
        final BacktestResult result = attempt();
        if (result.failure().isPresent()) {
            throw result.failure().get();
        }
        return result;
    }

    /** As {@link #run()}, but a failure after the run has begun is returned with what the run had come to. */
    public BacktestResult attempt() {
        folder.check();
        ChroniclePreloader.begin();
        code.determinismWarnings().forEach(warnings);
        final BacktestInputs run = inputs.forRun(notes);
        final BacktestData market = run.market();
        final RunHeader header = run.header(code, Json.of(arguments), market.config());
        status.accept("running " + code.name() + " with " + header.arguments());
        final JournaledRun.Outcome outcome = new JournaledRun(
                        header, code, costs(), CostModelNames.of(fees, slippage), warnings)
                .run(market, run.script(), folder, () -> stopping, progress);
        status.accept("journaled in " + outcome.folder());
        // An interrupt would close the files that are about to be read.
        final boolean interrupted = Thread.interrupted();
        try {
            final Summary summary = summarise(outcome.folder());
            status.accept("ended as " + summary.endType() + " with " + summary.fills() + " fills and a net profit of "
                    + summary.netProfit().toPlainString());
            return new BacktestResult(outcome.folder(), summary, outcome.failure());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** What a sweep varies. */
    BacktestTemplate template() {
        return new BacktestTemplate(code, inputs.forRun(warnings), Json.of(arguments), costs(), warnings);
    }

    private CostModels costs() {
        return new CostModels(fees == null ? null : fees::fee, slippage == null ? null : slippage::slippage);
    }

    private Summary summarise(Path run) {
        final Path pages = reportFolder == null ? run : reportFolder;
        final Summary summary = Reports.writeOwn(run, reports && pages.equals(run));
        if (reports && !pages.equals(run)) {
            Reports.write(run, pages);
        }
        if (reports && opensReport && !Reports.open(pages)) {
            warnings.accept("could not open the report in " + pages + "; set BROWSER to a browser's program");
        }
        return summary;
    }
}

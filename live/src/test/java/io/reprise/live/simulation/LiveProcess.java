package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.Succession;
import io.reprise.live.internal.TakeOver;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.simulation.RunSuccession.Command;
import io.reprise.live.simulation.SimulatedProcess.Aim;
import io.reprise.live.simulation.disk.SimulatedDisk;
import io.reprise.loader.spi.CodeFiles;
import io.reprise.loader.spi.LoadedCode;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One start of the {@code live} command: what {@code Live} puts around the engine, with no thread of its own. */
final class LiveProcess implements TakeOver.Environment {
    private static final String SOURCE_FILE = "Strategy.java";
    private static final byte[] SOURCE = "// A strategy.\n".repeat(50).getBytes(StandardCharsets.US_ASCII);
    private static final CodeFiles FILES = new CodeFiles(new TreeMap<>(Map.of(SOURCE_FILE, SOURCE)), false);

    /** One small file stands for its code. To hash and load the real files in each process would take most of the time. */
    static final StrategyCode CODE =
            new LoadedStrategyCode(new LoadedCode("random", RandomOrderStrategy.class, FILES, null));

    private static final List<Aim> STORAGE_AIMS = List.of(
            new Aim("compressing", 8), new Aim("0.segment", 30), new Aim("snapshots", 6), new Aim(".report-", 30));
    private static final List<Aim> TAKE_OVER_AIMS = List.of(
            new Aim("take-over", 8),
            new Aim("take-over", 20),
            new Aim("take-over", 150),
            new Aim("successor", 8),
            new Aim("successor", 8),
            new Aim("successor", 40));

    final SimulatedProcess process;
    final Command command;
    private final FaultSimulation simulation;
    private final Path folder;
    private TakeOver takeOver;
    private RunDirectory directory;
    private LiveEngine engine;
    private boolean finished;
    private RuntimeException failure;

    /** @param meanLife how many effects it has before a fault that is not aimed */
    LiveProcess(FaultSimulation simulation, Command command, int meanLife) {
        this.simulation = simulation;
        this.command = command;
        List<Aim> aims = new ArrayList<>(STORAGE_AIMS);
        aims.addAll(
                List.of(new Aim("", 40), new Aim("", meanLife), new Aim("", 2 * meanLife), new Aim("", 3 * meanLife)));
        if (command.old() != null && !command.run().hasBegun()) {
            aims.addAll(TAKE_OVER_AIMS);
        }
        process = new SimulatedProcess(simulation.machine(), aims, simulation::stepFollower);
        folder = command.run().folder(process.root());
    }

    /** Whether a command without {@code --take-over} would recover a run from the folder. It may change the folder. */
    static boolean canGoOn(Path folder) {
        try (TakeOver settled = new TakeOver(folder, null, warning -> {}, run -> {});
                RunDirectory directory = new RunDirectory(folder, warning -> {})) {
            if (directory.header() == null) {
                return false;
            }
            settled.runSettings(new LiveOptions(CODE, Map.of(), null, null, List.of(), false, 0, false), directory);
            assertThat(Files.readAllBytes(CodeFiles.directory(folder).resolve(SOURCE_FILE)))
                    .as("the code that the run keeps")
                    .isEqualTo(SOURCE);
            return true;
        } catch (BadInputException refused) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the command takes the run's report to be complete, and would not write it again. */
    static boolean hasFinalReport(Path folder) {
        Succession.Successor successor = Succession.successorOf(folder);
        return successor != null
                ? successor.closed()
                : Files.exists(folder.resolve("summary.json")) && Files.exists(folder.resolve("fills.csv"));
    }

    void start(LiveOptions options, VenueEnvironment venue) {
        attempt(() -> {
            Path old = command.old() == null ? null : command.old().folder(process.root());
            takeOver = new TakeOver(folder, old, this::warn, this);
            directory = open(folder, this::warn);
            RunSettings settings = named(takeOver.runSettings(options, directory));
            directory.keep(FILES);
            LiveEnvironment environment = new LiveEnvironment(
                    command.run().watch(directory),
                    venue.platforms(process),
                    simulation::wallTime,
                    simulation::ticks,
                    this::warn);
            LiveEngine made = new LiveEngine(settings, simulation.settings(), environment);
            finished = !made.start();
            engine = made;
        });
    }

    /** Whether it has started its platform, and has not ended in any way. */
    boolean isRunning() {
        return process.isAlive() && failure == null && !finished && !engine.isOver();
    }

    /** Null unless it has started. */
    LiveEngine engine() {
        return engine;
    }

    boolean isOpen() {
        return engine != null && engine.session() != null;
    }

    /** What it ended with, or null. */
    RuntimeException failure() {
        return failure;
    }

    void step() {
        attempt(engine::step);
    }

    void housekeep() {
        attempt(() -> directory.housekeep(simulation.wallTime() / 1_000_000));
    }

    /** Does what the command does once its engine is over, or has failed. After a kill it only lets go of its locks. */
    void exit() {
        if (process.isAlive() && failure == null) {
            attempt(finished || engine.session().suspensionCause() == null ? this::finalReport : this::takeSnapshot);
        }
        if (directory != null) {
            attempt(directory::close);
        }
        if (takeOver != null) {
            attempt(takeOver::close);
        }
        if (process.isAlive() && failure == null && !finished) {
            command.run().onSynced();
        }
    }

    @Override
    public void report(Path run) {
        RunReport.write(() -> JournalReader.open(run), run, run, false);
    }

    @Override
    public void inBackground(Runnable task) {
        task.run();
    }

    @Override
    public RunDirectory open(Path run, Consumer<String> warnings) {
        RunDirectory opened = new RunDirectory(run, warnings);
        opened.segments(simulation.storage().segments());
        return opened;
    }

    /** Some runs are read from their recorded decisions alone, which needs all of their journal. */
    @Override
    public StrategyCode keptCode(Path run, RunHeader header) {
        if (simulation.storage().prunes() || simulation.random().nextBoolean()) {
            return CODE;
        }
        command.old().readWithoutCode = true;
        return StrategyCode.find("no such class");
    }

    @Override
    public String newName() {
        return "T" + simulation.ticks();
    }

    private void finalReport() {
        if (!hasFinalReport(folder)) {
            report(folder);
        }
    }

    private void takeSnapshot() {
        RunState run = engine.session().run();
        try {
            if (run.canBeSaved()) {
                directory.snapshots().write(run.snapshot(directory.mark()));
            }
        } catch (IOException e) {
            assertThat(process.wasRefused()).as("%s on a full disk only", e).isTrue();
        }
    }

    private void warn(String warning) {
        if (process.isAlive()) {
            simulation.onWarning(warning);
        }
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (SimulatedDisk.Killed killed) {
            // The simulation sees that the process is dead.
        } catch (RuntimeException e) {
            if (failure == null && process.isAlive()) {
                failure = process.wasRefused() ? FullDisk.explain(e, folder, FullDisk.GO_ON) : e;
            }
        }
    }

    /** A new run's id is random, and a seed must repeat. */
    private static RunSettings named(RunSettings of) {
        return new RunSettings(
                "RUN",
                of.code(),
                of.arguments(),
                of.config(),
                of.seed(),
                of.symbols(),
                of.paper(),
                of.backfill(),
                of.adopt(),
                of.inheritance());
    }
}

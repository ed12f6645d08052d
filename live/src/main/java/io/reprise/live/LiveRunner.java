package io.reprise.live;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.internal.EngineLoop;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.StatusFile;
import io.reprise.live.internal.SuspendReplies;
import io.reprise.live.internal.TakeOver;
import io.reprise.live.internal.Watchdog;
import io.reprise.live.internal.engine.EndRequest;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.follower.SnapshotPlan;
import io.reprise.live.internal.follower.SnapshotSettings;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.warmup.JitWarmUp;
import io.reprise.live.spi.EngineThread;
import io.reprise.live.spi.Signals;
import io.reprise.loader.spi.LoadedCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.report.Summary;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.agrona.concurrent.OffsetEpochNanoClock;
import org.jspecify.annotations.Nullable;

/** One start of a live run: it holds the folder and the platforms, begins or recovers the run, trades, and reports. */
final class LiveRunner {
    private final Setup setup;
    private final EndRequest endRequest;
    private final SuspendReplies suspenders = new SuspendReplies();
    private final RunOutcome outcome = new RunOutcome(suspenders);
    private final Consumer<String> warnings;
    private final Consumer<String> progress;
    private volatile @Nullable Trading trading;
    private volatile boolean interruptedByWatchdog;

    private record Trading(RunDirectory directory, LiveEngine engine, EngineLoop loop) {}

    /**
     * What {@link Live} was told.
     *
     * @param onSignal null if signals are left to the program
     */
    record Setup(
            Path folder,
            @Nullable Path predecessor,
            LiveOptions options,
            SessionSettings session,
            SegmentSettings segments,
            SnapshotSettings snapshots,
            boolean allowNondeterminism,
            boolean warmUp,
            boolean reports,
            Idle idle,
            int cpu,
            @Nullable Runnable onSignal) {}

    LiveRunner(Setup setup, EndRequest endRequest, Consumer<String> warnings, Consumer<String> progress) {
        this.setup = setup;
        this.endRequest = endRequest;
        this.warnings = warnings;
        this.progress = progress;
    }

    /** It has let go of the folder and closed the platform when it returns. */
    Optional<LiveResult> run(Platforms platforms) {
        if (Signals.ownsProcess()) {
            new EngineThread(() -> runHere(platforms)).start();
        } else {
            runHere(platforms);
        }
        return outcome.await(endRequest::stop);
    }

    private void runHere(Platforms platforms) {
        final Thread engineThread = Thread.currentThread();
        final boolean shutOut = !outcome.complete(() -> begin(platforms, engineThread));
        if (shutOut) {
            outcome.awaitQuietly();
            StrategyGate.readmit();
            if (interruptedByWatchdog) {
                Thread.interrupted();
            }
        }
    }

    private Optional<LiveResult> begin(Platforms platforms, Thread engineThread) {
        MemoryReserve.hold();
        final long endWait = setup.session.endWait();
        final boolean handlesSignals = setup.onSignal != null;
        final Watchdog watchdog = outcome.holdToTheLast(new Watchdog(
                endRequest, endWait, handlesSignals, fault -> outcome.complete(() -> abandon(engineThread, fault))));
        if (setup.onSignal != null) {
            outcome.holdToTheLast(Signals.listen(setup.onSignal, Watchdog.longestEnding(endWait), warnings));
        }
        outcome.hold(platforms);
        watchdog.start();
        final TakeOver takeOver =
                outcome.hold(new TakeOver(setup.folder, setup.predecessor, warnings, this::writeReport));
        final RunDirectory directory = outcome.hold(new RunDirectory(setup.folder, warnings));
        StatusFile.disown(setup.folder);
        directory.segments(setup.segments);
        directory.onPhase(this::announce);
        final boolean isNew = directory.header() == null;
        final RunSettings runSettings = takeOver.runSettings(setup.options, directory);
        final LoadedCode code = LoadedStrategyCode.unwrap(runSettings.code());
        if (isNew) {
            checkDeterminism(code);
            directory.keep(code.files());
        }
        final SnapshotPlan plan = SnapshotPlan.of(setup.snapshots, code, warnings);
        if (isNew && setup.warmUp) {
            JitWarmUp.once(directory.scratch(), endRequest::isMade);
        }
        progress.accept((isNew ? "beginning " : "recovering ") + code.name() + " in " + setup.folder);
        return start(directory, platforms, runSettings, plan, watchdog);
    }

    /** On the watchdog's thread. The interrupt lets a strategy that sleeps or waits give the caller's thread back. */
    private Optional<LiveResult> abandon(Thread engineThread, StrategyAbandoned fault) {
        interruptedByWatchdog = !engineThread.isInterrupted();
        engineThread.interrupt();
        final Trading begun = trading;
        final LiveSession session = begun == null ? null : begun.engine.session();
        if (!(engineThread instanceof EngineThread)
                || (session != null && session.run().processor().failure() != null)) {
            // The caller may never get the failure, or gets only the earlier one.
            warnings.accept("the strategy is abandoned: " + fault.getMessage());
        }
        if (begun == null || session == null) {
            warnings.accept(
                    "the run had not yet begun to trade, so any orders that it had at the venue are still working");
            throw new StrategyException(0, Instant.now(), fault);
        }
        begun.loop.endWithout(fault);
        return Optional.of(resultOf(begun, session));
    }

    private void checkDeterminism(LoadedCode code) {
        final List<String> hazards = code.determinismWarnings();
        if (!hazards.isEmpty() && !setup.allowNondeterminism) {
            throw new BadInputException(
                    "the strategy fails the determinism check, so it might not recover from a crash: " + hazards.get(0)
                            + "; mend that, or give --allow-nondeterminism");
        }
        hazards.forEach(warnings);
    }

    private Optional<LiveResult> start(
            RunDirectory directory,
            Platforms platforms,
            RunSettings runSettings,
            SnapshotPlan plan,
            Watchdog watchdog) {
        final LiveEnvironment environment = new LiveEnvironment(
                directory,
                platforms,
                new OffsetEpochNanoClock(),
                System::nanoTime,
                warnings.andThen(suspenders::onWarning));
        final LiveEngine engine = outcome.hold(new LiveEngine(runSettings, setup.session, environment, endRequest));
        watchdog.watch(engine);
        try {
            if (!engine.start()) {
                return Optional.of(finished(directory.path()));
            }
        } catch (CancellationException e) {
            return Optional.of(suspendedWhileRecovering(directory.path()));
        }
        final EngineLoop loop = new EngineLoop(directory, engine, environment, setup.idle.strategy(), suspenders, plan);
        return trade(new Trading(directory, engine, loop));
    }

    /** Only these two phases are announced. The others are explained by a warning. */
    private void announce(PhaseCode phase) {
        if (phase == PhaseCode.LIVE) {
            progress.accept("live: orders may leave");
        } else if (phase == PhaseCode.CATCH_UP) {
            progress.accept("connected: catching up");
        }
    }

    private Optional<LiveResult> trade(Trading begun) {
        trading = begun;
        try {
            return Optional.ofNullable(begun.loop.run(setup.cpu, () -> false)).map(ended -> resultOf(begun, ended));
        } finally {
            if (begun.loop.wasInterrupted()) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private LiveResult resultOf(Trading begun, LiveSession ended) {
        begun.engine.close();
        if (ended.suspensionCause() != null) {
            return afterSuspension(ended, begun.directory.path());
        }
        final RepriseException failure = ended.run().processor().failure();
        MemoryReserve.releaseFor(failure == null ? null : failure.getCause());
        try {
            return LiveResult.ended(writeReport(begun.directory.path()), failure);
        } catch (OutOfMemoryError e) {
            if (failure == null) {
                throw e;
            }
            warnings.accept("the run has ended, but there is no memory left for its files; `report` writes them");
            throw failure;
        }
    }

    private LiveResult afterSuspension(LiveSession session, Path run) {
        progress.accept("suspended at record " + session.run().sequencer().sequence());
        return LiveResult.suspended(() -> writeReport(run));
    }

    private LiveResult suspendedWhileRecovering(Path run) {
        if (!setup.session.keepOrders()) {
            warnings.accept("the run had not yet recovered, so any orders that it had at the venue are still working");
        }
        StatusFile.markSuspended(run);
        return LiveResult.suspended(() -> writeReport(run));
    }

    /** A run that was killed after its last record, or whose disk filled then, still lacks its files. */
    private LiveResult finished(Path run) {
        if (hasFinalSummary(run) && Files.exists(run.resolve("fills.csv"))) {
            throw new BadInputException("the run in " + run + " has finished; name a new or empty folder with --out");
        }
        return LiveResult.ended(writeReport(run), null);
    }

    /** One that was written while the run was unfinished has no end type. */
    private static boolean hasFinalSummary(Path run) {
        try {
            return Json.parse(Files.readString(run.resolve("summary.json")))
                    .get("endType")
                    .isText();
        } catch (IOException | JsonException e) {
            return false;
        }
    }

    private Summary writeReport(Path run) {
        return RunReport.write(() -> JournalReader.open(run), run, run, setup.reports);
    }
}

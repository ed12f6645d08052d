package io.reprise.live;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.internal.EngineLoop;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.StatusFile;
import io.reprise.live.internal.SuspendReplies;
import io.reprise.live.internal.TakeOver;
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
import io.reprise.loader.spi.LoadedCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.report.Summary;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    private final SuspendReplies suspenders;
    private final Consumer<String> warnings;
    private final Consumer<String> progress;

    /** What {@link Live} was told. */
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
            int cpu) {}

    LiveRunner(
            Setup setup,
            EndRequest endRequest,
            SuspendReplies suspenders,
            Consumer<String> warnings,
            Consumer<String> progress) {
        this.setup = setup;
        this.endRequest = endRequest;
        this.suspenders = suspenders;
        this.warnings = warnings;
        this.progress = progress;
    }

    /** It has let go of the folder and closed the platform when it returns. */
    Optional<LiveResult> run(Platforms platforms) {
        try (platforms;
                TakeOver takeOver = new TakeOver(setup.folder, setup.predecessor, warnings, this::writeReport);
                RunDirectory directory = new RunDirectory(setup.folder, warnings)) {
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
            return start(directory, platforms, runSettings, plan);
        }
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
            RunDirectory directory, Platforms platforms, RunSettings runSettings, SnapshotPlan plan) {
        final LiveEnvironment environment = new LiveEnvironment(
                directory,
                platforms,
                new OffsetEpochNanoClock(),
                System::nanoTime,
                warnings.andThen(suspenders::onWarning));
        try (LiveEngine engine = new LiveEngine(runSettings, setup.session, environment, endRequest)) {
            final boolean unfinished;
            try {
                unfinished = engine.start();
            } catch (CancellationException e) {
                return Optional.of(suspendedWhileRecovering(directory.path()));
            }
            return unfinished ? trade(directory, engine, environment, plan) : Optional.of(finished(directory.path()));
        }
    }

    /** Only these two phases are announced. The others are explained by a warning. */
    private void announce(PhaseCode phase) {
        if (phase == PhaseCode.LIVE) {
            progress.accept("live: orders may leave");
        } else if (phase == PhaseCode.CATCH_UP) {
            progress.accept("connected: catching up");
        }
    }

    private Optional<LiveResult> trade(
            RunDirectory directory, LiveEngine engine, LiveEnvironment environment, SnapshotPlan plan) {
        final EngineLoop loop = new EngineLoop(directory, engine, environment, setup.idle.strategy(), suspenders, plan);
        try {
            final LiveSession session = loop.run(setup.cpu, () -> false);
            engine.close();
            return Optional.ofNullable(session)
                    .map(ended -> ended.suspensionCause() != null
                            ? afterSuspension(ended, directory.path())
                            : LiveResult.ended(
                                    writeReport(directory.path()),
                                    ended.run().processor().failure()));
        } finally {
            if (loop.wasInterrupted()) {
                Thread.currentThread().interrupt();
            }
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

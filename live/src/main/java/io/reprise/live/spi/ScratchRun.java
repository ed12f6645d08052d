package io.reprise.live.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.Platform;
import io.reprise.live.internal.EngineLoop;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.SuspendReplies;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.follower.SnapshotPlan;
import io.reprise.live.internal.follower.SnapshotSettings;
import io.reprise.live.internal.follower.Snapshotter;
import io.reprise.live.internal.warmup.JitWarmUp;
import io.reprise.loader.spi.LoadedCode;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.agrona.IoUtil;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.OffsetEpochNanoClock;
import org.jspecify.annotations.Nullable;

/** A live run whose folder is thrown away. It is put together as a real one is, and runs on the calling thread. */
public final class ScratchRun {
    private final Path folder;
    private final RunSettings runSettings;
    private SegmentSettings segments = SegmentSettings.DEFAULTS;
    private SnapshotSettings snapshots = SnapshotPlan.NONE.settings();
    private @Nullable RunDirectory held;
    private @Nullable LiveEngine engine;
    private volatile @Nullable EngineLoop running;

    /** @param folder new or empty */
    public ScratchRun(Path folder, StrategyCode code, Json arguments, Config config) {
        this.folder = folder;
        runSettings = new RunSettings("SANDBOX", code, arguments, config, 0, List.of(), false, 0, false);
    }

    /** Warms the JIT compiler, as a new live run does. Only a JVM's first call does anything. */
    public static void warmUp(Path folder) {
        JitWarmUp.once(folder, () -> false);
    }

    /** Takes snapshots as a real run does by default. Otherwise it takes none, and has no follower. */
    public ScratchRun snapshots(boolean follower) {
        snapshots = SnapshotSettings.DEFAULTS.withFollower(follower);
        return this;
    }

    /** Call it after {@link #snapshots}. */
    public ScratchRun snapshotEvery(long records) {
        snapshots = snapshots.every(records, Times.NEVER);
        return this;
    }

    public ScratchRun segmentSize(long bytes) {
        segments = segments.withSegmentBytes(bytes);
        return this;
    }

    /** The record at which the newest snapshot was taken, or 0. This and the next are for any thread, once it trades. */
    public long snapshotSequence() {
        return snapshotter().snapshotSequence();
    }

    /** How far the follower has proved the run, or 0. */
    public long verifiedSequence() {
        return snapshotter().verifiedSequence();
    }

    /** The index, from 0, of the market event that is being handled; or -1. This and the rest are for the engine thread. */
    public long currentDataIndex() {
        return session().currentDataIndex();
    }

    /** When, by {@link System#nanoTime}, the latest market event left the ring. */
    public long currentDataAt() {
        return session().dataAt();
    }

    public long dataCount() {
        return engine == null || engine.session() == null ? 0 : session().dataCount();
    }

    /** The number of the latest record. */
    public long sequence() {
        return session().run().sequencer().sequence();
    }

    /** The number, from 1, of the journal's segment that is being written. */
    public long segment() {
        return requireNonNull(held).segment();
    }

    Position position(int stream) {
        return session().run().processor().ledger().account().position(stream);
    }

    /**
     * Runs until the platform ends the run, or {@code stop} is true.
     *
     * @throws RepriseException if the strategy, the platform or the journal fails
     */
    public void run(Platform platform, IdleStrategy idle, BooleanSupplier stop, Consumer<String> warnings) {
        try (platform;
                RunDirectory directory = new RunDirectory(folder, warnings)) {
            held = directory;
            final LoadedCode code = LoadedStrategyCode.unwrap(runSettings.code());
            final SnapshotPlan plan = SnapshotPlan.of(snapshots, code, warnings);
            directory.segments(segments);
            directory.keep(code.files());
            final LiveEnvironment environment =
                    new LiveEnvironment(directory, platform, new OffsetEpochNanoClock(), System::nanoTime, warnings);
            try (LiveEngine started = new LiveEngine(runSettings, SessionSettings.DEFAULTS, environment)) {
                engine = started;
                started.start();
                final EngineLoop loop =
                        new EngineLoop(directory, started, environment, idle, new SuspendReplies(), plan);
                running = loop;
                final LiveSession ended = loop.run(-1, stop);
                if (loop.wasInterrupted()) {
                    Thread.currentThread().interrupt();
                }
                final RepriseException failure =
                        ended == null ? null : ended.run().processor().failure();
                if (failure != null) {
                    throw failure;
                }
            }
        } finally {
            IoUtil.delete(folder.toFile(), true);
        }
    }

    private Snapshotter snapshotter() {
        return requireNonNull(requireNonNull(running).snapshotter());
    }

    private LiveSession session() {
        return requireNonNull(requireNonNull(engine).session());
    }
}

package io.reprise.live.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.ledger.Position;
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
import io.reprise.live.internal.warmup.JitWarmUp;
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
    private @Nullable LiveEngine engine;

    /** @param folder new or empty */
    public ScratchRun(Path folder, StrategyCode code, Json arguments, Config config) {
        this.folder = folder;
        runSettings = new RunSettings("SANDBOX", code, arguments, config, 0, List.of(), false, 0, false);
    }

    /** Warms the JIT compiler, as a new live run does. Only a JVM's first call does anything. */
    public static void warmUp(Path folder) {
        JitWarmUp.once(folder, () -> false);
    }

    /** The index, from 0, of the market event that is being handled; or -1. This and the next are for the engine thread. */
    public long currentDataIndex() {
        return session().currentDataIndex();
    }

    /** When, by {@link System#nanoTime}, the latest market event left the ring. */
    public long currentDataAt() {
        return session().dataAt();
    }

    public long dataCount() {
        return session().dataCount();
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
            directory.keep(LoadedStrategyCode.unwrap(runSettings.code()).files());
            final LiveEnvironment environment =
                    new LiveEnvironment(directory, platform, new OffsetEpochNanoClock(), System::nanoTime, warnings);
            try (LiveEngine started = new LiveEngine(runSettings, SessionSettings.DEFAULTS, environment)) {
                engine = started;
                started.start();
                final EngineLoop loop =
                        new EngineLoop(directory, started, environment, idle, new SuspendReplies(), SnapshotPlan.NONE);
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

    private LiveSession session() {
        return requireNonNull(requireNonNull(engine).session());
    }
}

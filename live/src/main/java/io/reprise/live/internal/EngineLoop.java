package io.reprise.live.internal;

import io.reprise.codecs.SuspendCode;
import io.reprise.core.JournalException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.Recovery;
import io.reprise.live.internal.follower.SnapshotPlan;
import io.reprise.live.internal.follower.Snapshotter;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import net.openhft.affinity.Affinity;
import org.agrona.CloseHelper;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.jspecify.annotations.Nullable;

/** The engine thread of a real run: steps the engine, idles when there is nothing to do, and publishes its status. */
public final class EngineLoop {
    private static final long BETWEEN_STATUS = Times.SECOND / 10;

    private final RunDirectory directory;
    private final LiveEngine engine;
    private final LiveEnvironment environment;
    private final IdleStrategy idle;
    private final SuspendReplies suspenders;
    private final SnapshotPlan snapshotPlan;
    private @Nullable Snapshotter snapshotter;
    private @Nullable StatusFile status;
    private @Nullable ControlSocket control;
    private boolean interrupted;

    public EngineLoop(
            RunDirectory directory,
            LiveEngine engine,
            LiveEnvironment environment,
            IdleStrategy idle,
            SuspendReplies suspenders,
            SnapshotPlan snapshotPlan) {
        this.directory = directory;
        this.engine = engine;
        this.environment = environment;
        this.idle = idle;
        this.suspenders = suspenders;
        this.snapshotPlan = snapshotPlan;
    }

    /** Whether the thread was interrupted. The flag is cleared, as it would close the journal's files. */
    public boolean wasInterrupted() {
        return interrupted;
    }

    /** Null until the run has opened. */
    public @Nullable Snapshotter snapshotter() {
        return snapshotter;
    }

    /**
     * Runs a started engine until its run has ended or is suspended.
     *
     * @param cpu the one to pin this thread to, or -1. Threads inherit that, so it is done after the others have started
     * @return null if it was stopped before it had opened
     * @throws JournalException also if the run was suspended because its disk is full
     */
    public @Nullable LiveSession run(int cpu, BooleanSupplier stop) {
        while (engine.session() == null && !engine.isOver()) {
            step(stop);
        }
        final LiveSession session = engine.session();
        if (session == null) {
            return null;
        }
        try {
            final Recovery recovery = engine.recovery();
            final long from = recovery == null ? 0 : recovery.replay().from();
            final boolean spins = idle instanceof BusySpinIdleStrategy || idle instanceof YieldingIdleStrategy;
            final Snapshotter snapshots = new Snapshotter(
                    directory.stablePath(), directory::path, session.run(), from, environment, snapshotPlan, spins);
            snapshotter = snapshots;
            status = new StatusFile(directory.path(), session, recovery, snapshots, directory);
            control = new ControlSocket(directory::path, engine, suspenders);
            tradeOn(cpu, stop);
            closeControl();
            if (session.suspensionCause() == SuspendCode.DISK_FULL) {
                throw FullDisk.error(directory.path(), FullDisk.GO_ON, null);
            }
            if (session.suspensionCause() != null) {
                snapshots.onSuspended();
                status.publish(
                        environment.wall().nanoTime(), environment.ticks().nanoTime(), 0);
            }
        } finally {
            if (!StrategyGate.isShutOut()) {
                close();
            }
        }
        return session;
    }

    /** Takes an open run to its end on the calling thread, in place of one that has been shut out of {@link #run}. */
    public void endWithout(StrategyAbandoned fault) {
        try {
            engine.abandonStrategy(fault);
            trade(() -> false);
        } finally {
            close();
        }
    }

    private void close() {
        CloseHelper.closeAll(this::closeControl, snapshotter);
    }

    private void closeControl() {
        final ControlSocket open = control;
        control = null;
        CloseHelper.close(open);
    }

    private void tradeOn(int cpu, BooleanSupplier stop) {
        final BitSet before = cpu < 0 ? null : pin(cpu);
        try {
            trade(stop);
        } catch (OutOfMemoryError e) {
            // A strategy that leaks a little at a time need not be the first to find the heap full.
            MemoryReserve.releaseFor(e);
            StrategyGate.pass();
            if (!engine.isOver()) {
                engine.fail(e);
                trade(stop);
            }
        } finally {
            if (before != null) {
                Affinity.setAffinity(before);
            }
        }
    }

    private void trade(BooleanSupplier stop) {
        long publishedAt = environment.ticks().nanoTime();
        while (!engine.isOver()) {
            step(stop);
            final long ticks = environment.ticks().nanoTime();
            if (ticks - publishedAt >= BETWEEN_STATUS || engine.isOver()) {
                publishedAt = ticks;
                publish(ticks);
            }
        }
    }

    /** The follower cannot follow an abandoned strategy, so its warnings would only mislead. */
    private void publish(long ticks) {
        if (snapshotter != null && !engine.hasAbandonedStrategy()) {
            snapshotter.poll();
        }
        if (status != null) {
            status.publish(environment.wall().nanoTime(), ticks, engine.depth());
        }
    }

    private void step(BooleanSupplier stop) {
        interrupted |= Thread.interrupted();
        if (interrupted || stop.getAsBoolean()) {
            engine.endRequest().stop();
        }
        idle.idle(engine.step() ? 1 : 0);
    }

    private BitSet pin(int cpu) {
        final BitSet before = Affinity.getAffinity();
        try {
            Affinity.setAffinity(cpu);
        } catch (IllegalStateException | IndexOutOfBoundsException noSuchCpu) {
            // The check below says so.
        }
        final BitSet now = Affinity.getAffinity();
        if (now.cardinality() != 1 || !now.get(cpu)) {
            environment.warnings().accept("the engine could not be pinned to CPU " + cpu + ", and runs on " + now);
        }
        return before;
    }
}

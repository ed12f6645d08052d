package io.reprise.live.internal;

import io.reprise.codecs.SuspendCode;
import io.reprise.core.JournalException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.LiveSession;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import net.openhft.affinity.Affinity;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The engine thread of a real run: steps the engine, idles when there is nothing to do, and publishes its status. */
public final class EngineLoop {
    private static final long BETWEEN_STATUS = Times.SECOND / 10;

    private final Supplier<Path> folder;
    private final LiveEngine engine;
    private final LiveEnvironment environment;
    private final IdleStrategy idle;
    private final SuspendReplies suspenders;
    private boolean interrupted;

    /** @param folder gives the run's present path */
    public EngineLoop(
            Supplier<Path> folder,
            LiveEngine engine,
            LiveEnvironment environment,
            IdleStrategy idle,
            SuspendReplies suspenders) {
        this.folder = folder;
        this.engine = engine;
        this.environment = environment;
        this.idle = idle;
        this.suspenders = suspenders;
    }

    /** Whether the thread was interrupted. The flag is cleared, as it would close the journal's files. */
    public boolean wasInterrupted() {
        return interrupted;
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
        final StatusFile status = new StatusFile(folder.get(), session);
        final ControlSocket control = new ControlSocket(folder, engine, suspenders);
        try (control) {
            final BitSet before = cpu < 0 ? null : pin(cpu);
            try {
                trade(status, stop);
            } finally {
                if (before != null) {
                    Affinity.setAffinity(before);
                }
            }
        }
        if (session.suspensionCause() == SuspendCode.DISK_FULL) {
            throw FullDisk.error(folder.get(), FullDisk.GO_ON, null);
        }
        return session;
    }

    private void trade(StatusFile status, BooleanSupplier stop) {
        long publishedAt = environment.ticks().nanoTime();
        while (!engine.isOver()) {
            step(stop);
            final long ticks = environment.ticks().nanoTime();
            if (ticks - publishedAt >= BETWEEN_STATUS || engine.isOver()) {
                publishedAt = ticks;
                status.publish(environment.wall().nanoTime(), ticks, engine.depth());
            }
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

package io.reprise.live.internal.follower;

import io.reprise.journal.spi.Snapshot;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunState;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sees to a live run's snapshots, from the engine thread. The follower takes them. A run that has none captures its own
 * state between two events, and another thread writes that.
 */
public final class Snapshotter implements FollowerListener, AutoCloseable {
    private static final Duration FOLLOWER_PATIENCE = Duration.ofMinutes(1);

    private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private final AtomicLong snapshotSequence = new AtomicLong();
    private final AtomicLong verifiedSequence = new AtomicLong();
    private final ExecutorService background = Executors.newSingleThreadExecutor(Snapshotter::daemon);
    private final Path folder;
    private final Supplier<Path> shownAs;
    private final RunState run;
    private final LiveEnvironment environment;
    private final SnapshotSchedule schedule;
    private final SnapshotWriter writer;
    private final @Nullable FollowerProcess follower;
    private CompletableFuture<?> writing;

    /**
     * Make it before the engine thread is pinned, since threads and processes inherit that.
     *
     * @param folder a path that leads to the run's folder even if that is renamed
     * @param shownAs gives the name that the folder has now, which takes that path's place in warnings
     * @param from the snapshot from which the run was recovered, or 0
     */
    public Snapshotter(
            Path folder,
            Supplier<Path> shownAs,
            RunState run,
            long from,
            LiveEnvironment environment,
            SnapshotPlan plan,
            boolean engineSpins) {
        this.folder = folder;
        this.shownAs = shownAs;
        this.run = run;
        this.environment = environment;
        snapshotSequence.set(from);
        schedule = new SnapshotSchedule(
                plan.settings(),
                environment.ticks(),
                from,
                run.processor().clock().now());
        writer = new SnapshotWriter(folder, this);
        writing = CompletableFuture.runAsync(() -> {}, background);
        for (String problem : run.graph().problems()) {
            environment.warnings().accept(problem + "; so the run takes no snapshots, and recovers from its start");
        }
        follower = plan.settings().follower()
                ? new FollowerProcess(
                        () -> FollowerCommand.of(FollowerMain.arguments(folder, snapshotSequence(), plan), engineSpins),
                        this,
                        reason -> onWarning(plan.lostFollower(reason)),
                        FOLLOWER_PATIENCE)
                : null;
        if (follower != null) {
            follower.start();
        }
    }

    /** The record at which the newest snapshot was taken, or 0. */
    public long snapshotSequence() {
        return snapshotSequence.get();
    }

    /** How far the follower has proved the run, or 0. */
    public long verifiedSequence() {
        return verifiedSequence.get();
    }

    /** Call it between events, a few times a second. It allocates nothing unless there is something to do. */
    public void poll() {
        if ((follower == null || follower.hasGivenUp())
                && writing.isDone()
                && schedule.claim(
                        run.sequencer().sequence(), run.processor().clock().now())) {
            final long sequence = run.sequencer().sequence();
            final Snapshot snapshot = writer.capture(run, environment.journal().mark());
            writing = CompletableFuture.runAsync(() -> write(snapshot, sequence), background);
        }
        passOnWarnings();
    }

    /** Takes a snapshot after a suspended run's last record, and waits until it is on the disk. */
    public void onSuspended() {
        close();
        final Snapshot snapshot = writer.capture(run, environment.journal().mark());
        if (snapshot != null) {
            writer.write(snapshot);
        }
        passOnWarnings();
    }

    @Override
    public void onVerified(long sequence) {
        verifiedSequence.accumulateAndGet(sequence, Math::max);
    }

    @Override
    public void onSnapshot(long sequence) {
        snapshotSequence.accumulateAndGet(sequence, Math::max);
    }

    @Override
    public void onWarning(String text) {
        warnings.add(text);
    }

    /** On return nothing else writes in the run's folder. */
    @Override
    public void close() {
        if (follower != null) {
            follower.close();
        }
        background.shutdown();
        writing.exceptionally(fault -> null).join();
    }

    private void write(@Nullable Snapshot snapshot, long sequence) {
        if (snapshot != null) {
            writer.write(snapshot);
        }
        writer.advanceReport(sequence);
    }

    private void passOnWarnings() {
        for (String text = warnings.poll(); text != null; text = warnings.poll()) {
            environment
                    .warnings()
                    .accept(text.replace(folder.toString(), shownAs.get().toString()));
        }
    }

    private static Thread daemon(Runnable task) {
        final Thread thread = new Thread(task, "reprise-snapshots");
        thread.setDaemon(true);
        return thread;
    }
}

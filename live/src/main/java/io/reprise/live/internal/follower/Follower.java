package io.reprise.live.internal.follower;

import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.RunReplay;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.Verifier;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.agrona.concurrent.NanoClock;

/**
 * A second copy of a live run, which follows its journal. It proves each decision, and takes the snapshots from its own
 * state so that the engine thread never stops for one. It is driven a step at a time, and starts no thread.
 */
public final class Follower {
    private final SnapshotSettings settings;
    private final FollowerListener listener;
    private final JournalReader journal;
    private final RunReplay replay;
    private final SnapshotSchedule schedule;
    private final SnapshotWriter writer;
    private final Pruner pruner;
    private long verified;

    /**
     * @param journal the run's, from which nothing has been read; the caller closes it
     * @param code gives the strategy's code anew at each call, so that no two copies share a static field
     * @param from the newest snapshot that is known to be good, or 0
     * @throws StateException if that snapshot does not fit the code
     */
    public Follower(
            Path run,
            JournalReader journal,
            Supplier<StrategyCode> code,
            long from,
            SnapshotSettings settings,
            NanoClock ticks,
            FollowerListener listener) {
        this.journal = journal;
        this.settings = settings;
        this.listener = listener;
        final SnapshotStore store = new SnapshotStore(run, listener::onWarning);
        replay = new RunReplay(journal, code.get().newInstance());
        replay.begin(store.read(store.sequences().headSet(from, true).descendingSet()));
        verified = replay.from();
        schedule = new SnapshotSchedule(settings, ticks, verified, now());
        writer = new SnapshotWriter(run, listener);
        pruner = new Pruner(run, code, listener::onWarning);
    }

    /**
     * Handles up to this many inputs, and says whether more are waiting.
     *
     * @throws StrategyException if it decides otherwise than the run did
     */
    public boolean poll(int limit) {
        try {
            return verify(limit);
        } catch (StrategyException diverged) {
            // This copy's heap also holds snapshots, so to run out of it says nothing against the strategy.
            final RepriseException failure = replay.run().processor().failure();
            if (failure != null && failure.getCause() instanceof OutOfMemoryError noMemory) {
                throw noMemory;
            }
            throw diverged;
        }
    }

    private boolean verify(int limit) {
        final Verifier verifier = replay.verifier();
        boolean more = true;
        for (int handled = 0; more && handled < limit; handled++) {
            final Event input = verifier.upcoming();
            if (input != null
                    && !replay.run().processor().isSettingUp()
                    && schedule.claim(input.sequence() - 1, now())) {
                takeSnapshot(input.sequence() - 1);
            }
            more = verifier.follow(replay);
        }
        final long reached = more ? verifier.sequence() - 1 : verifier.sequence();
        if (reached > verified && verifier.isSettled()) {
            verified = reached;
            listener.onVerified(verified);
        }
        return more;
    }

    private void takeSnapshot(long sequence) {
        listener.onVerified(sequence);
        final Snapshot snapshot = writer.capture(replay.run(), journal.markBefore());
        if (snapshot != null) {
            writer.write(snapshot);
        }
        writer.advanceReport(sequence);
        if (snapshot != null && settings.keep() != Times.NEVER) {
            writer.prune(pruner, now() - settings.keep());
        }
    }

    private long now() {
        return replay.run().processor().clock().now();
    }
}

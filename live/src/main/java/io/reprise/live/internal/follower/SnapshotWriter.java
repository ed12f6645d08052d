package io.reprise.live.internal.follower;

import static java.util.Objects.requireNonNull;

import io.reprise.core.RepriseException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.report.spi.ReportProgress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one snapshot. The journal is the truth, so a step that fails is only a warning, which is not given again
 * until that step has once succeeded. Any thread may do a step.
 */
final class SnapshotWriter {
    /** A report reads fewer than this in less time than it takes to save its progress. */
    private static final long RECORDS_BETWEEN_REPORTS = 100_000;

    private final Set<Step> failing = EnumSet.noneOf(Step.class);
    private final Path run;
    private final FollowerListener listener;
    private volatile long reportedAt;

    private enum Step {
        CAPTURE("no snapshot can be taken, so a recovery replays more of the journal"),
        WRITE("a snapshot could not be written, so a recovery replays more of the journal"),
        REPORT("the report's progress could not be saved, so the closing report reads more of the journal"),
        PRUNE("the journal could not be pruned");

        private final String consequence;

        Step(String consequence) {
            this.consequence = consequence;
        }
    }

    private interface Action {
        void run() throws IOException;
    }

    SnapshotWriter(Path run, FollowerListener listener) {
        this.run = run;
        this.listener = listener;
    }

    /** Null if the state cannot be captured, or the run is ending and needs none. */
    @Nullable
    Snapshot capture(RunState state, JournalMark mark) {
        if (!state.canBeSaved()) {
            return null;
        }
        try {
            final Snapshot snapshot = state.snapshot(mark);
            succeeded(Step.CAPTURE);
            return snapshot;
        } catch (StateException e) {
            failed(Step.CAPTURE, e.getMessage());
        } catch (OutOfMemoryError e) {
            failed(Step.CAPTURE, SnapshotStore.NO_MEMORY);
        }
        return null;
    }

    void write(Snapshot snapshot) {
        attempt(Step.WRITE, () -> {
            new SnapshotStore(run, listener::onWarning).write(snapshot);
            listener.onSnapshot(snapshot.sequence());
        });
    }

    /** Only as far as the journal is on the disk, so that a power cut cannot leave the progress ahead of it. */
    void advanceReport(long sequence) {
        if (sequence - reportedAt < RECORDS_BETWEEN_REPORTS) {
            return;
        }
        reportedAt = sequence;
        attempt(
                Step.REPORT,
                () -> ReportProgress.advance(
                        () -> JournalReader.open(run), run, Math.min(sequence, JournalReader.durableSequence(run))));
    }

    void prune(Pruner pruner, long before) {
        attempt(Step.PRUNE, () -> pruner.prune(before));
    }

    private void attempt(Step step, Action action) {
        try {
            action.run();
            succeeded(step);
        } catch (IOException e) {
            failed(step, TextFiles.describe(e));
        } catch (UncheckedIOException e) {
            failed(step, TextFiles.describe(requireNonNull(e.getCause())));
        } catch (RepriseException | StateException e) {
            failed(step, e.getMessage());
        } catch (OutOfMemoryError e) {
            failed(step, SnapshotStore.NO_MEMORY);
        }
    }

    private synchronized void succeeded(Step step) {
        failing.remove(step);
    }

    private synchronized void failed(Step step, @Nullable String reason) {
        if (failing.add(step)) {
            listener.onWarning(step.consequence + ": " + reason);
        }
    }
}

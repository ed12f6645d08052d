package io.reprise.replay.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.Snapshot;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides where a replay begins: at the journal's start, or at a snapshot. */
public final class ReplayOpener {
    /** After this many snapshots have not fitted the code, the rest are unlikely to. */
    private static final int MAX_RESTORES = 3;

    private final Path run;
    private final ReplayedCode code;
    private final RunSnapshots snapshots;
    private final EventLog outputs;
    private final @Nullable JournalPosition from;
    private boolean proving;

    /**
     * @param from the position within which the user wants a snapshot, if there is one
     * @param outputs hears each decision and note of the replay
     * @throws BadInputException if the replay needs a snapshot and its arguments are changed
     */
    public ReplayOpener(
            Path run, ReplayedCode code, RunSnapshots snapshots, @Nullable JournalPosition from, EventLog outputs) {
        this.run = run;
        this.code = code;
        this.snapshots = snapshots;
        this.from = from;
        this.outputs = outputs;
        if (code.hasChangedArguments() && (from != null || snapshots.isPruned())) {
            throw new BadInputException("a snapshot would overwrite what the changed arguments set, and "
                    + (snapshots.isPruned()
                            ? "a pruned journal replays only from one; try them with `"
                                    + Shell.command("backtest", "--data", run) + "`"
                            : "--from begins at one; leave out --from or --arg"));
        }
    }

    public ReplayedCode code() {
        return code;
    }

    public RunSnapshots snapshots() {
        return snapshots;
    }

    public boolean hasFrom() {
        return from != null;
    }

    /** @throws BadInputException if the user wants the replay to begin after this position, at which it is to end */
    public void requireFromWithin(JournalPosition until) {
        if (from != null
                && (from.sequence() > until.sequence()
                        || (from.time() != Times.NEVER && from.time() >= until.time()))) {
            throw new BadInputException("--from is after --until; give an earlier --from, or leave it out");
        }
    }

    /**
     * Opens a replay that has no place to come to, so that it covers all that it can.
     *
     * @param prove whether to prove the snapshots that it passes, which only the run's own code and arguments can
     */
    public Replayer openWhole(boolean prove) {
        proving = prove && !snapshots.isEmpty() && isUnchanged();
        return from == null ? earliest() : requireFrom(nearest(from), from);
    }

    /**
     * Opens a replay that is to come to an input.
     *
     * @param time a snapshot from after this is used only if there is no other way
     * @param subject what is at that input, for a message
     */
    public Replayer openBefore(long input, long time, String subject) {
        final Replayer replayer;
        if (from != null) {
            replayer = requireFrom(
                    nearest(new JournalPosition(Math.min(from.sequence(), input - 1), Math.min(from.time(), time))),
                    from);
        } else {
            replayer = isUnchanged() ? nearest(new JournalPosition(input - 1, time)) : earliest();
        }
        return require(replayer, new JournalPosition(input - 1, Times.NEVER), subject);
    }

    /**
     * For a replay that has diverged. If it began at a snapshot that the user did not choose, that may be at fault.
     *
     * @return a replay from the earliest place, or null if this one's divergence stands
     */
    public @Nullable Replayer reopenEarlier(Replayer diverged) {
        if (from != null || diverged.from() == 0) {
            return null;
        }
        final Replayer earlier = earliestBefore(diverged.from());
        if (earlier != null) {
            snapshots.reject(diverged.from(), "the replay diverged after it, and was begun again further back");
        }
        return earlier;
    }

    /** What the user should know of how a replay began, and of the snapshots that it met. */
    public List<String> warnings(Replayer replayer) {
        final List<String> warnings = new ArrayList<>(snapshots.warnings());
        if (replayer.from() > 0 && !code.isOwnCode()) {
            warnings.add("the strategy's fields and series at record " + replayer.from()
                    + " come from the run's own code, and not from the code that was given");
        }
        return warnings;
    }

    private boolean isUnchanged() {
        return code.isOwnCode() && !code.hasChangedArguments();
    }

    private Replayer nearest(JournalPosition position) {
        final Replayer replayer = snapshots.isEmpty() ? null : restoreOneOf(() -> snapshots.lastWithin(position));
        return replayer != null ? replayer : earliest();
    }

    private Replayer earliest() {
        final Replayer replayer = earliestBefore(Long.MAX_VALUE);
        if (replayer == null) {
            throw new BadInputException("the journal in " + run + " has been pruned through record "
                    + snapshots.prunedThrough() + ", and no snapshot from which to replay the rest is usable; "
                    + snapshots.warnings().stream().findFirst().orElse("put back the files of its snapshots/"));
        }
        return replayer;
    }

    private @Nullable Replayer earliestBefore(long sequence) {
        return snapshots.isPruned() ? restoreOneOf(() -> snapshots.oldestBefore(sequence)) : newReplayer(0);
    }

    /** @param search gives the best of the snapshots that have not been rejected */
    private @Nullable Replayer restoreOneOf(Supplier<@Nullable Snapshot> search) {
        for (int attempt = 0; attempt < MAX_RESTORES; attempt++) {
            final Snapshot snapshot = search.get();
            if (snapshot == null) {
                break;
            }
            final Replayer replayer = newReplayer(snapshot.sequence());
            try {
                replayer.begin(snapshot);
                return replayer;
            } catch (StateException e) {
                replayer.close();
                reject(snapshot, e);
            } catch (RuntimeException e) {
                replayer.close();
                throw e;
            }
        }
        return null;
    }

    private void reject(Snapshot snapshot, StateException fault) {
        if (code.runsOnce()) {
            throw new BadInputException("the snapshot at record " + snapshot.sequence() + " does not fit the strategy: "
                    + fault.getMessage()
                    + "; an instance runs only once, so give its StrategyCode to have others tried");
        }
        snapshots.reject(snapshot.sequence(), fault.getMessage());
    }

    private Replayer newReplayer(long after) {
        final Replayer replayer = new Replayer(run, code.header(), code.newInstance(), outputs);
        if (proving) {
            replayer.prove(snapshots, after);
        }
        return replayer;
    }

    private static Replayer requireFrom(Replayer replayer, JournalPosition from) {
        return require(replayer, from, "--from");
    }

    /** Only on a pruned journal can the earliest place be too late. */
    private static Replayer require(Replayer replayer, JournalPosition position, String subject) {
        final long time = replayer.processor().clock().now();
        if (replayer.from() == 0 || (replayer.from() <= position.sequence() && time <= position.time())) {
            return replayer;
        }
        replayer.close();
        throw new BadInputException(subject + " is in the part of the run that has been pruned; only what follows its"
                + " oldest usable snapshot can be replayed, which is at record " + replayer.from() + ", "
                + Times.format(time));
    }
}

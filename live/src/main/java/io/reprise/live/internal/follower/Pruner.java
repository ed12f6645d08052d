package io.reprise.live.internal.follower;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.JournalPruner;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.RunReplay;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.report.spi.ReportProgress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Drops a journal's old segments. A snapshot and the report's progress then become the only record of the past, so it
 * first proves two snapshots that stay: the older is restored and replayed, and must arrive at the newer. It may run in
 * any process, also while the run is live.
 */
public final class Pruner {
    private final Path run;
    private final Supplier<StrategyCode> code;
    private final Consumer<String> warnings;
    private final SnapshotStore snapshots;

    /** Two intact snapshots with none between them. */
    private record Neighbours(Snapshot older, Snapshot newer) {}

    public Pruner(Path run, Supplier<StrategyCode> code, Consumer<String> warnings) {
        this.run = run;
        this.code = code;
        this.warnings = warnings;
        snapshots = new SnapshotStore(run, warnings);
    }

    /** Prunes with the code that the folder keeps, and gives the result as an operator sees it. */
    public static Json prune(Path run, long before) {
        try (JournalReader journal = JournalReader.open(run)) {
            if (RunHeader.decode(journal.first()).mode() == ModeCode.BACKTEST) {
                throw new BadInputException(
                        run + " holds a backtest, which has no snapshots; only a live run is pruned");
            }
        }
        final Set<String> warnings = new LinkedHashSet<>();
        final Pruner pruner = new Pruner(run, () -> LoadedStrategyCode.keptIn(run), warnings::add);
        final long earlier = pruner.prunedThrough();
        if (earlier > 0) {
            // A prune that was killed may have left files behind.
            pruner.drop(earlier, before);
        }
        pruner.prune(before);
        final long through = pruner.prunedThrough();
        final Map<String, Object> result = new LinkedHashMap<>();
        result.put("droppedRecords", through - earlier);
        result.put(
                "from",
                through == 0
                        ? 0
                        : pruner.snapshots
                                .read(pruner.snapshots.sequences().tailSet(through))
                                .findFirst()
                                .map(Snapshot::sequence)
                                .orElse(0L));
        result.put("warnings", List.copyOf(warnings));
        return Json.of(result);
    }

    /**
     * Leaves all that is needed to replay from this engine time on.
     *
     * @throws BadInputException if the snapshots do not prove sound, and nothing has been dropped then
     */
    public void prune(long before) {
        while (true) {
            final long earlier = prunedThrough();
            try {
                pruneOnce(before);
                return;
            } catch (BadInputException e) {
                // Another prune may have dropped the records that this one was proving.
                if (prunedThrough() == earlier) {
                    throw e;
                }
            }
        }
    }

    private void pruneOnce(long before) {
        final Neighbours kept = lastBefore(before);
        if (kept == null
                || JournalPruner.preview(run, kept.older.sequence() + 1, before).segments() == 0) {
            return;
        }
        prove(kept);
        snapshots.force(List.of(kept.older.sequence(), kept.newer.sequence()));
        try {
            ReportProgress.advance(this::open, run, kept.newer.sequence());
        } catch (BadInputException cannotWrite) {
            // A full disk is when a prune is wanted most, and the progress that is already saved may allow one.
            warnings.accept("less may be dropped than was asked: " + cannotWrite.getMessage());
        }
        drop(ReportProgress.safeToPruneThrough(this::open, run, kept.older.sequence()), before);
    }

    /** The snapshots go first, since on a full disk that makes room for what is kept of the first segment. */
    private void drop(long through, long before) {
        final long firstKept = JournalPruner.preview(run, through + 1, before).firstKept();
        snapshots.delete(snapshots.sequences().headSet(firstKept - 1, false));
        JournalPruner.prune(run, firstKept, before);
    }

    private long prunedThrough() {
        try (JournalReader journal = open()) {
            final JournalMark gapEnd = journal.prunedThrough();
            return gapEnd == null ? 0 : gapEnd.sequence();
        }
    }

    /** The last pair whose older one is from before the time. Neither is ahead of what a power cut would leave. */
    private @Nullable Neighbours lastBefore(long time) {
        Neighbours found = null;
        Snapshot older = null;
        for (long sequence : snapshots.sequences().headSet(JournalReader.durableSequence(run), true)) {
            final Snapshot newer = snapshots.read(sequence);
            if (newer != null) {
                found = older == null ? null : new Neighbours(older, newer);
                if (newer.time() >= time) {
                    break;
                }
                older = newer;
            }
        }
        return found;
    }

    private void prove(Neighbours pair) {
        Optional<String> problem;
        try (JournalReader first = open();
                JournalReader second = open()) {
            problem = restore(pair.older, first).differenceFrom(pair.newer);
            restore(pair.newer, second);
        } catch (StateException e) {
            problem = Optional.of(String.valueOf(e.getMessage()));
        } catch (StrategyException e) {
            problem = Optional.of("the strategy decides differently on event " + e.sequence());
        }
        if (problem.isPresent()) {
            throw new BadInputException("the snapshot at record " + pair.older.sequence()
                    + " does not replay to the one at record " + pair.newer.sequence() + ": " + problem.get()
                    + "; nothing was dropped, and `replay` shows which is wrong");
        }
    }

    private RunReplay restore(Snapshot snapshot, JournalReader journal) {
        final RunReplay replay = new RunReplay(journal, code.get().newInstance());
        replay.begin(Stream.of(snapshot));
        if (replay.from() == 0) {
            throw new StateException("the one at record " + snapshot.sequence() + " is of another history");
        }
        return replay;
    }

    private JournalReader open() {
        return JournalReader.open(run);
    }
}

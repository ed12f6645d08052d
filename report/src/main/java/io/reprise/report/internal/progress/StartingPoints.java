package io.reprise.report.internal.progress;

import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.report.internal.ReportPass;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.internal.rows.RowFile;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where a pass over a run begins: at the newest usable progress, or earlier if that lets it restate a fill which was
 * corrected since. It changes no file.
 */
public final class StartingPoints {
    private final RunRecords records;
    private final ProgressFolder folder;

    public StartingPoints(Supplier<? extends JournalCursor> journal, Path run) {
        records = new RunRecords(journal, run);
        folder = new ProgressFolder(run);
    }

    public boolean isPruned() {
        return records.isPruned();
    }

    /**
     * A pass that is to end in a report.
     *
     * @param pages whether it must make the pages; one from saved progress always can
     * @throws JournalException if the journal is pruned, and no progress is usable
     */
    public PendingPass forReport(boolean pages) {
        final List<Long> listed = records.isBacktest() ? List.of() : folder.list();
        final PendingPass resumed = resume(listed, Long.MAX_VALUE, true);
        if (resumed == null && !records.isBacktest() && !listed.equals(folder.list())) {
            throw new ProgressChangedException(records.run());
        }
        if (resumed != null && (isPruned() || !resumed.pass().hasLateFillAfter(0))) {
            return resumed;
        }
        return whole(pages, pass -> {});
    }

    /** @param before may add listeners to the pass */
    public PendingPass whole(boolean pages, Consumer<JournalPass> before) {
        requireWholeJournal();
        return new PendingPass(records, records.open(pages, before), null, null, Map.of(), Long.MAX_VALUE);
    }

    /** A pass that is to be saved. It never begins before a usable base, since a prune may be relying on that. */
    PendingPass forAdvance(long through) {
        final List<Long> listed = folder.list();
        final PendingPass resumed = resume(listed, through, false);
        if (resumed != null && (isPruned() || !resumed.pass().hasLateFillAfter(0) || hasUsableBase(listed))) {
            return resumed;
        }
        requireWholeJournal();
        final ReportPass pass = records.open(true, none -> {});
        return new PendingPass(records, pass, ObjectGraph.of(pass), null, Map.of(), through);
    }

    /**
     * Null if that progress is damaged, or the journal does not have its mark.
     *
     * @param readRows whether the rows are checked in full, which takes time in proportion to them, or only by their length
     */
    @Nullable
    PendingPass resumeAt(long sequence, long through, boolean readRows) {
        final SavedProgress saved = folder.read(sequence);
        if (saved == null || !records.has(saved.mark())) {
            return null;
        }
        final Map<RowFile, Path> rows = new EnumMap<>(RowFile.class);
        for (RowFile file : RowFile.values()) {
            final Path found = folder.rows(file).find(saved.extent(file), readRows);
            if (found == null) {
                return null;
            }
            rows.put(file, found);
        }
        final ReportPass pass = records.open(true, none -> {});
        final ObjectGraph graph = ObjectGraph.of(pass);
        try {
            graph.restore(saved.state());
        } catch (StateException unfit) {
            return null;
        }
        return new PendingPass(records, pass, graph, saved, rows, through);
    }

    RunRecords records() {
        return records;
    }

    ProgressFolder folder() {
        return folder;
    }

    private @Nullable PendingPass resume(List<Long> newestFirst, long through, boolean forReport) {
        PendingPass best = null;
        for (long sequence : newestFirst) {
            if (best == null || best.pass().hasLateFillAfter(sequence)) {
                final PendingPass earlier = resumeAt(sequence, through, forReport);
                best = earlier == null ? best : earlier;
            }
            if (best != null && !forReport && folder.isBase(sequence)) {
                break;
            }
        }
        return best;
    }

    private boolean hasUsableBase(List<Long> listed) {
        return listed.stream().anyMatch(sequence -> folder.isBase(sequence) && resumeAt(sequence, 0, false) != null);
    }

    private void requireWholeJournal() {
        if (isPruned()) {
            throw new JournalException(
                    "the journal in " + records.run() + " is pruned, and " + folder.path()
                            + ", which a report then needs, is missing, damaged or of a newer release; restore it from a backup",
                    records.openingLength(),
                    null);
        }
    }
}

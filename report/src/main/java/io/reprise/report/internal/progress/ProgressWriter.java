package io.reprise.report.internal.progress;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.spi.StagingFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Changes a run's progress, in one process at a time. Rows reach the disk before the state that counts them, and a state is
 * gone for good before its rows are cut. So whenever a write stops, each state that is left has its rows.
 */
public final class ProgressWriter {
    /** How many states are kept beside the base. */
    private static final int GENERATIONS = 2;

    private final StartingPoints starts;
    private final ProgressFolder folder;

    private interface Change {
        long make(ProgressWriter writer) throws IOException;
    }

    private ProgressWriter(StartingPoints starts) {
        this.starts = starts;
        folder = starts.folder();
    }

    public static long advance(Supplier<? extends JournalCursor> journal, Path run, long through) {
        return locked(journal, run, writer -> writer.advance(through));
    }

    public static long keepBase(Supplier<? extends JournalCursor> journal, Path run, long wanted) {
        return locked(journal, run, writer -> writer.keepBase(wanted));
    }

    /** A file's lock belongs to the whole process, so its threads take turns first. */
    private static long locked(Supplier<? extends JournalCursor> journal, Path run, Change change) {
        synchronized (run.getFileSystem()) {
            return withFileLock(journal, run, change);
        }
    }

    private static long withFileLock(Supplier<? extends JournalCursor> journal, Path run, Change change) {
        final StartingPoints unlocked = new StartingPoints(journal, run);
        if (unlocked.records().isBacktest()) {
            return 0;
        }
        final ProgressFolder folder = unlocked.folder();
        try {
            folder.create();
            try (FileChannel lock = FileChannel.open(
                    folder.path().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                if (run.getFileSystem().equals(FileSystems.getDefault())) {
                    lock.lock();
                }
                // The journal may have been pruned during the wait.
                return ProgressChangedException.retrying(
                        lastAttempt -> make(change, new ProgressWriter(new StartingPoints(journal, run))));
            }
        } catch (IOException e) {
            throw StagingFolder.refusal(folder.path(), new UncheckedIOException(e));
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder.path(), e);
        }
    }

    private static long make(Change change, ProgressWriter writer) {
        try {
            return change.make(writer);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long advance(long through) throws IOException {
        final PendingPass pending = starts.forAdvance(through);
        final SavedProgress from = pending.from();
        final long begin = from == null ? 0 : from.sequence();
        if (through <= Math.max(begin, starts.records().openingLength())) {
            return begin;
        }
        folder.delete(sequence -> sequence > begin);
        final Map<RowFile, StoredRows.Appender> files = new EnumMap<>(RowFile.class);
        try {
            for (RowFile file : RowFile.values()) {
                files.put(file, folder.rows(file).appendAfter(from == null ? RowExtent.EMPTY : from.extent(file)));
            }
            pending.pass().rows().connect(file -> requireNonNull(files.get(file)), from == null);
            final JournalMark mark = pending.read();
            if (mark.sequence() <= Math.max(begin, starts.records().openingLength())) {
                return begin;
            }
            pending.pass().rows().flush();
            final Map<RowFile, RowExtent> rows = new EnumMap<>(RowFile.class);
            for (Map.Entry<RowFile, StoredRows.Appender> file : files.entrySet()) {
                rows.put(file.getKey(), file.getValue().force());
            }
            folder.save(new SavedProgress(mark, rows, pending.saveState()));
            final List<Long> kept = folder.list().stream().limit(GENERATIONS).toList();
            final List<Long> bases =
                    folder.list().stream().filter(folder::isBase).toList();
            folder.delete(sequence -> !kept.contains(sequence) && !bases.contains(sequence));
            return mark.sequence();
        } finally {
            for (OutputStream file : files.values()) {
                file.close();
            }
        }
    }

    /** The earliest state that covers the record, since the earlier the base is, the more fills can be restated. */
    private long keepBase(long wanted) throws IOException {
        final List<Long> byPreference = folder.list().stream()
                .sorted(Comparator.comparing((Long sequence) -> sequence < wanted)
                        .thenComparingLong(sequence -> Math.abs(sequence - wanted)))
                .toList();
        final List<Long> unusable = new ArrayList<>();
        for (long sequence : byPreference) {
            final PendingPass found = starts.resumeAt(sequence, 0, true);
            if (found != null) {
                folder.makeBase(requireNonNull(found.from()));
                folder.delete(other -> other < sequence || unusable.contains(other));
                return Math.min(wanted, sequence);
            }
            unusable.add(sequence);
        }
        if (!starts.isPruned()) {
            // An advance does not read the rows, so it would go on building on them.
            folder.delete(unusable::contains);
        }
        return 0;
    }
}

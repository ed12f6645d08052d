package io.reprise.report.spi;

import io.reprise.core.spi.event.JournalCursor;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * Keeps a live run's report as far as it has been made, in the run's {@code report-progress/}. A later report then reads
 * only the rest of the journal, and stays whole when the journal is pruned.
 */
public final class ReportProgress {
    private ReportProgress() {}

    /**
     * Reads on from the newest usable progress, to that record or the journal's present end, and saves durably.
     *
     * @param journal opens the run's records from the first, and is called several times
     * @return the sequence number of the newest progress
     */
    public static long advance(Supplier<? extends JournalCursor> journal, Path run, long throughSequence) {
        return 0;
    }

    /**
     * Says how much of the journal no report needs any more, having checked that what takes its place is intact and on the
     * disk. That progress is then kept for as long as the pruned journal relies on it. Call this only when about to prune,
     * and once the journal itself is on the disk as far as the progress has advanced.
     *
     * @param wanted the last record that the caller means to drop
     * @return the last record that may be dropped: at most {@code wanted}, and 0 for none
     */
    public static long safeToPruneThrough(Supplier<? extends JournalCursor> journal, Path run, long wanted) {
        return 0;
    }
}

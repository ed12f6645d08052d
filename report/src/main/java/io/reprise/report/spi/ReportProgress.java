package io.reprise.report.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.report.internal.progress.ProgressWriter;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * Keeps a live run's report as far as it has been made, in the run's {@code report-progress/}. A later report then reads
 * only the rest of the journal, and stays whole when the journal is pruned. Both methods wait for any other process that is in
 * one. They throw {@link BadInputException} if they cannot write, and earlier progress then stays usable.
 */
public final class ReportProgress {
    private ReportProgress() {}

    /**
     * Reads on from the newest usable progress, to that record or the journal's present end, and saves durably.
     *
     * @param journal opens the run's records from the first, and is called several times
     * @return the sequence number of the newest progress, or 0 if there is none
     * @throws JournalException if the journal is damaged, or is pruned and no progress is usable
     */
    public static long advance(Supplier<? extends JournalCursor> journal, Path run, long throughSequence) {
        return ProgressWriter.advance(journal, run, throughSequence);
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
        return wanted <= 0 ? 0 : ProgressWriter.keepBase(journal, run, wanted);
    }
}

package io.reprise.journal.spi;

import io.reprise.core.JournalException;
import io.reprise.journal.internal.JournalFiles;
import io.reprise.journal.internal.Pruning;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Drops a journal's oldest segments, and keeps its opening records. Any process may do so while the run is live, and a
 * crash leaves the journal pruned or not. The caller decides how far that is safe.
 */
public final class JournalPruner {
    private JournalPruner() {}

    /**
     * What a prune drops.
     *
     * @param segments how many; 0 if there is nothing to drop
     * @param bytes their size
     * @param firstKept the number of the first record after all that has been pruned, now or earlier; 1 if none has
     */
    public record Pruned(long segments, long bytes, long firstKept) {}

    /** What {@link #prune} would do now. It changes nothing. */
    public static Pruned preview(Path run, long sequence, long time) {
        final JournalFiles files = filesOf(run);
        try {
            return describe(new Pruning(files).plan(sequence, time));
        } catch (IOException e) {
            throw files.cannotRead(e, 0);
        }
    }

    /**
     * Drops each closed segment whose records all have a lower number than {@code sequence} and an earlier engine time
     * than {@code time}. The latest segment stays. So a mark is still good after a prune with its sequence plus one.
     *
     * @throws JournalException if the journal is damaged where it would go on, or cannot be changed
     */
    public static Pruned prune(Path run, long sequence, long time) {
        final JournalFiles files = filesOf(run);
        try (HeldFolder folder = HeldFolder.follow(run)) {
            return describe(new Pruning(new JournalFiles(run, folder)).prune(sequence, time));
        } catch (IOException e) {
            throw files.cannotWrite(e, 0);
        }
    }

    private static JournalFiles filesOf(Path run) {
        JournalReader.open(run).close();
        return new JournalFiles(run);
    }

    private static Pruned describe(Pruning.Outcome outcome) {
        return new Pruned(
                outcome.after().segment() - outcome.before().segment(),
                outcome.bytes(),
                outcome.after().sequence() + 1);
    }
}

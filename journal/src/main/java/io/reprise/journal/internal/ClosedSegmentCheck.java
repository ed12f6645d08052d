package io.reprise.journal.internal;

import io.reprise.core.JournalException;
import java.io.IOException;
import java.util.Set;

/**
 * Looks for damage that a recovery has skipped on its way to a snapshot. Its time must not grow with the run's age, so it
 * sees that every segment is there, and checks the documents of only the latest.
 */
final class ClosedSegmentCheck {
    private static final long CHECKED_BYTES = 32 << 20;

    private ClosedSegmentCheck() {}

    /** @throws JournalException if a segment before this one is missing, or is found damaged */
    static void requireSoundBefore(JournalFiles files, long latest) throws IOException {
        final long first = firstToRead(files, latest);
        try (SegmentChain chain = SegmentChain.search(files, start -> start.segment() <= first, true)) {
            while (chain.start().segment() < latest && (chain.hasRecord() || chain.load(Long.MAX_VALUE, true))) {
                chain.take();
            }
        }
    }

    /** If one is missing, the one before it, so that reading comes to the fault and names the last good record. */
    private static long firstToRead(JournalFiles files, long latest) throws IOException {
        final Set<Long> present = files.segments();
        final long kept = SegmentHead.firstKept(files).segment();
        for (long number = kept; number < latest; number++) {
            if (!present.contains(number)) {
                return number - 1;
            }
        }
        long first = latest;
        for (long bytes = 0; first > kept; first--) {
            bytes += files.sizeOf(first - 1);
            if (bytes > CHECKED_BYTES) {
                break;
            }
        }
        return first;
    }
}

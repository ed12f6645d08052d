package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What a segment's first documents say.
 *
 * @param start where it begins; for the first segment of a pruned journal, where the first that is kept begins
 * @param compact whether it was written whole, by compression or pruning, rather than appended to
 */
public record SegmentHead(Boundary start, boolean compact) {
    /** @return null if the segment is missing, has not begun, is damaged there, or is of format 1 */
    static @Nullable SegmentHead read(JournalFiles files, long number) throws IOException {
        try (QueueFile file = new QueueFile(files.segment(number))) {
            final boolean prepared = kindAt(file) == DocumentFormat.PREPARED;
            if (prepared) {
                file.advance();
            }
            final long kind = kindAt(file);
            if (kind != DocumentFormat.START && kind != DocumentFormat.GAP) {
                return null;
            }
            final Boundary start = Boundary.read(file.buffer(), file.offset() + DocumentFormat.HEADER_LENGTH);
            return (kind == DocumentFormat.GAP ? number == 1 : start.segment() == number)
                    ? new SegmentHead(start, !prepared)
                    : null;
        } catch (NoSuchFileException missing) {
            return null;
        }
    }

    /** Where the journal goes on after what has been pruned; or {@link Boundary#FIRST}. */
    public static Boundary firstKept(JournalFiles files) throws IOException {
        final SegmentHead first = read(files, 1);
        return first == null ? Boundary.FIRST : first.start;
    }

    /** The number of the latest segment that is known to have begun. */
    static long latest(JournalFiles files) throws IOException {
        final DurablePosition durable = DurablePosition.read(files);
        if (durable != null) {
            return Math.max(durable.segment(), firstKept(files).segment());
        }
        for (long number : files.segments().descendingSet()) {
            if (number > 1 && read(files, number) != null) {
                return number;
            }
        }
        return firstKept(files).segment();
    }

    /**
     * The start of the latest segment that passes the test, by a binary search; or of the first kept, if none does.
     *
     * @param early true of the segments up to some point, and false from there on
     */
    static Boundary search(JournalFiles files, Predicate<Boundary> early) throws IOException {
        Boundary low = firstKept(files);
        for (long high = latest(files); low.segment() < high; ) {
            final long middle = high - (high - low.segment()) / 2;
            final Boundary start = startOf(files, middle, low.sequence());
            if (start.segment() != middle) {
                // It was pruned during the search.
                return search(files, early);
            } else if (early.test(start)) {
                low = start;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** The start of a segment that is known to have begun or, if that has been pruned, of the first that is kept. */
    static Boundary startOf(JournalFiles files, long number, long lastGood) throws IOException {
        final SegmentHead head = read(files, number);
        final Boundary start = head == null ? firstKept(files) : head.start;
        if (start.segment() < number) {
            throw files.damaged("its segment " + JournalFiles.nameOf(number) + " is missing or not its own", lastGood);
        }
        return start;
    }

    /** The kind of the intact document at the file's position, or 0. */
    static long kindAt(QueueFile file) throws IOException {
        return file.peek() == QueueFile.Found.DOCUMENT
                        && file.length() >= DocumentFormat.HEADER_LENGTH + Boundary.LENGTH
                        && DocumentFormat.isIntact(new CRC32C(), file.buffer(), file.offset(), file.length())
                ? file.buffer().getLong(file.offset() + DocumentFormat.SEQUENCE_OFFSET, LITTLE_ENDIAN)
                : 0;
    }
}

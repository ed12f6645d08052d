package io.reprise.journal.internal;

import io.reprise.codecs.PrepareDecoder;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Drops the oldest segments. The first segment's file is replaced, in one step, by one that has the opening records and
 * says where the journal goes on. Only then are files deleted, so after a crash the rest are merely left over.
 */
public final class Pruning {
    private static final String PARTIAL = "pruning" + DurableFiles.PARTIAL;

    private final JournalFiles files;
    private final List<Event> opening = new ArrayList<>();
    private long openingHash = RecordChain.EMPTY;

    /**
     * @param before where the journal went on, after what had been pruned
     * @param after where it goes on now, or would
     * @param bytes of the segments between the two
     */
    public record Outcome(Boundary before, Boundary after, long bytes) {}

    public Pruning(JournalFiles files) {
        this.files = files;
    }

    public Outcome plan(long sequence, long time) throws IOException {
        final Boundary before = SegmentHead.firstKept(files);
        final Boundary after = SegmentHead.search(files, start -> start.sequence() < sequence && start.time() < time);
        if (after.segment() == before.segment() || !readOpening(after.sequence())) {
            return new Outcome(before, before, 0);
        }
        long bytes = 0;
        for (long number = before.segment(); number < after.segment(); number++) {
            bytes += files.sizeOf(number);
        }
        return new Outcome(before, after, bytes);
    }

    public Outcome prune(long sequence, long time) throws IOException {
        final PruneLock lock = PruneLock.take(files);
        try (lock) {
            final Outcome outcome = plan(sequence, time);
            if (outcome.after.segment() > outcome.before.segment()) {
                replaceFirstSegment(outcome.after);
            }
            // An earlier prune may have been killed before it had synced the folder.
            DurableFiles.force(files.directory());
            for (long number : files.segments().headSet(outcome.after.segment())) {
                if (number > 1) {
                    Files.deleteIfExists(files.segment(number));
                }
            }
            return outcome;
        }
    }

    /** Reads through {@code Prepare} and its outputs. False if they do not end before the given record. */
    private boolean readOpening(long limit) throws IOException {
        boolean prepared = false;
        try (SegmentChain chain = new SegmentChain(files, Boundary.FIRST, true)) {
            while (chain.sequence() < limit && (chain.hasRecord() || chain.load(0, true))) {
                final Event record = chain.take();
                if (prepared && record.isInput()) {
                    return true;
                }
                prepared |= record.type() == PrepareDecoder.TEMPLATE_ID;
                opening.add(record.copy());
                openingHash = chain.mark(false).hash();
            }
            return prepared && chain.gapEnd() != null;
        }
    }

    private void replaceFirstSegment(Boundary kept) throws IOException {
        final Path partial = files.directory().resolve(PARTIAL);
        try (PlainAppender out = PlainAppender.create(partial, kept.document(DocumentFormat.GAP))) {
            for (Event record : opening) {
                final ArrayBuffer document = new ArrayBuffer(DocumentFormat.HEADER_LENGTH + record.length());
                record.copyTo(document, DocumentFormat.HEADER_LENGTH);
                DocumentFormat.putHeader(new CRC32C(), document, document.capacity(), record.sequence());
                out.append(document.byteArray());
            }
            final Event last = opening.get(opening.size() - 1);
            out.append(new Boundary(2, last.sequence(), openingHash, last.time()).document(DocumentFormat.END));
            DurableFiles.publish(partial, files.segment(1));
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}

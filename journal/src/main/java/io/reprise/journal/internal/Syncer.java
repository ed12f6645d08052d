package io.reprise.journal.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.DurableFiles;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Forces the open segments to the disk, and then records how far that reached. Threads may share it. */
final class Syncer implements AutoCloseable {
    private final UninterruptibleFile file;

    /** The earliest segment that may have something unsynced. */
    private OpenSegment unsynced;

    private DurablePosition recorded;

    /** The copy that is being overwritten. The other one is on the disk, and is left alone until this one is too. */
    private int copy;

    private boolean copyIsUnsynced;

    /** The kernel may drop the pages that it could not write, so that a later sync would succeed and prove nothing. */
    private @Nullable IOException failure;

    Syncer(JournalFiles files, OpenSegment first) throws IOException {
        unsynced = first;
        first.force();
        DurableFiles.force(files.directory());
        recorded = new DurablePosition(first.number, first.sequence());
        recorded.replace(files);
        file = new UninterruptibleFile(files.durable());
    }

    /**
     * Waits until the records are on the disk. The position is written, but not waited for: one that a power cut takes
     * back loses no record, since a reader goes beyond it as far as the journal is intact.
     */
    synchronized void syncRecords(OpenSegment current) throws IOException {
        if (failure != null) {
            throw failure;
        }
        final long sequence = current.sequence();
        if (current.number < unsynced.number
                || (current.number == recorded.segment() && sequence == recorded.sequence())) {
            return;
        }
        try {
            for (; unsynced.number < current.number; unsynced = requireNonNull(unsynced.next)) {
                unsynced.force();
            }
            current.force();
            recorded = new DurablePosition(current.number, sequence);
            write();
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }

    /** Waits until the position is on the disk too. */
    synchronized void syncPosition() throws IOException {
        if (copyIsUnsynced) {
            file.force();
            copyIsUnsynced = false;
            copy ^= 1;
        }
    }

    /** Brings both copies up to date, so that either is enough. */
    synchronized void syncBothCopies() throws IOException {
        syncPosition();
        write();
        syncPosition();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void write() throws IOException {
        file.write((long) copy * DurablePosition.COPY_SPACING, recorded.document(), DurablePosition.LENGTH);
        copyIsUnsynced = true;
    }
}

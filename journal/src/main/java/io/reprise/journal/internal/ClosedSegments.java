package io.reprise.journal.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The closed segments of a live journal: compresses them in order, and keeps count of their size. One thread uses it. */
final class ClosedSegments implements AutoCloseable {
    private static final long UNKNOWN = 0;

    private final JournalFiles files;
    private final Consumer<String> warnings;

    /** The number of the first segment that is still open. */
    private long limit;

    private long firstKept = UNKNOWN;
    private long next = UNKNOWN;
    private boolean compresses = true;
    private @Nullable Compression compression;
    private volatile long bytes;

    ClosedSegments(JournalFiles files, long firstOpen, Consumer<String> warnings) {
        this.files = files;
        this.warnings = warnings;
        limit = firstOpen;
    }

    /** From any thread. */
    long bytes() {
        return bytes;
    }

    void onClosed(long size) {
        limit++;
        add(size);
    }

    /** Counts the files again if some have been pruned, which another process may do. */
    void recount() throws IOException {
        final long kept = SegmentHead.firstKept(files).segment();
        if (kept != firstKept) {
            long total = 0;
            for (long number : files.segments().headSet(limit)) {
                total += number == 1 || number >= kept ? files.sizeOf(number) : 0;
            }
            bytes = total;
            firstKept = kept;
        }
    }

    /**
     * Does a little compression, and says whether there was any that it could do.
     *
     * @throws IOException if it failed, in which case nothing is lost and a later call tries again
     */
    boolean compressSome() throws IOException {
        if (next == UNKNOWN) {
            next = firstUncompressed();
        }
        if (next >= limit || !compresses) {
            return false;
        }
        try {
            return step();
        } catch (IOException e) {
            close();
            throw e;
        } catch (RuntimeException fault) {
            warnings.accept("the segment " + JournalFiles.nameOf(next) + " of the journal in " + files.run()
                    + " is left uncompressed: " + fault.getMessage());
            moveOn();
        } catch (LinkageError noLibrary) {
            warnings.accept("the journal in " + files.run() + " is not compressed, as zstd cannot be loaded: "
                    + JournalFiles.reason(noLibrary));
            compresses = false;
            close();
        }
        return true;
    }

    @Override
    public void close() {
        CloseHelper.quietClose(compression);
        compression = null;
    }

    private boolean step() throws IOException {
        if (compression == null) {
            final Boundary start = SegmentHead.startOf(files, next, 0);
            if (start.segment() == next) {
                compression = new Compression(files, start);
            }
            next = start.segment();
        } else if (!compression.isWritten()) {
            compression.writeBlock();
        } else {
            try (PruneLock lock = PruneLock.tryTake(files)) {
                if (lock == null) {
                    return false;
                }
                if (SegmentHead.firstKept(files).segment() <= next) {
                    add(-compression.publish());
                }
            }
            moveOn();
        }
        return true;
    }

    private void moveOn() {
        close();
        next++;
    }

    private long firstUncompressed() throws IOException {
        Files.deleteIfExists(Compression.partial(files));
        final long kept = SegmentHead.firstKept(files).segment();
        long number = limit;
        for (; number > kept; number--) {
            final SegmentHead before = SegmentHead.read(files, number - 1);
            if (before != null && before.compact()) {
                break;
            }
        }
        return number;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private void add(long size) {
        bytes += size;
    }
}

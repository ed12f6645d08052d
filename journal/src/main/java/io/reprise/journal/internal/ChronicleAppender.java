package io.reprise.journal.internal;

import io.reprise.core.spi.DurableFiles;
import io.reprise.journal.spi.ChroniclePreloader;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.SegmentAppender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.core.OS;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.posix.OpenFlag;
import net.openhft.posix.PosixAPI;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A Chronicle queue of one file, whose clock stands at 0 so that it never rolls by itself. The queue is made in a
 * folder of its own, and its file is then moved into place. Chronicle maps sparse files, where a full disk would fault
 * the process, so every page that it may touch is allocated first.
 */
public final class ChronicleAppender implements SegmentAppender {
    private static final String STAGING = "queue" + DurableFiles.PARTIAL;

    /** Chronicle takes a file of this name, if there is one, rather than make a sparse one. */
    private static final String PRECREATED = "19700101F.precreated";

    /** Chronicle's table of locks. */
    private static final int METADATA_BYTES = 128 << 10;

    /** The kernel may keep a file in pages this large, and a write to one needs space for all of it. */
    private static final int LARGEST_PAGE = 2 << 20;

    /** Chronicle may put a block of its index, of 32 KB, after any document. */
    private static final int INDEX_BYTES = 64 << 10;

    private static final int NO_DESCRIPTOR = -1;

    static {
        ChroniclePreloader.await();
    }

    /** An off-heap copy of the document, which Chronicle copies in one go rather than eight bytes at a time. */
    private final Bytes<?> staged = Bytes.allocateElasticDirect(JournalWriter.BATCHED);

    private final UnsafeBuffer stagedView = new UnsafeBuffer(0, 0);
    private final ChronicleQueue queue;
    private final ExcerptAppender appender;
    private final MappedBytes mapped;
    private final Pretoucher pretoucher;
    private final UninterruptibleFile file;
    private final int descriptor;
    private long allocated = LARGEST_PAGE;

    private ChronicleAppender(ChronicleQueue queue, Path made, Path path, byte[] firstDocument) throws IOException {
        this.queue = queue;
        appender = queue.createAppender();
        // It is opened on one thread, used on another and closed on the first.
        appender.singleThreadedCheckDisabled(true);
        staged.singleThreadedCheckDisabled(true);
        write(firstDocument, firstDocument.length);
        if (Files.exists(made.resolveSibling(PRECREATED))) {
            throw new IllegalStateException("Chronicle has not taken the file that was allocated for it");
        }
        mapped = (MappedBytes) appender.wire().bytes();
        pretoucher = new Pretoucher(mapped.mappedFile());
        pretoucher.onWritten(position());
        pretoucher.onAllocated(allocated);
        Files.move(made, path, StandardCopyOption.ATOMIC_MOVE);
        file = new UninterruptibleFile(path);
        descriptor = openNatively(path);
    }

    public static ChronicleAppender create(Path path, byte[] firstDocument) throws IOException {
        final Path staging = path.resolveSibling(STAGING);
        // An interrupt would close a channel that Chronicle opens.
        final boolean interrupted = Thread.interrupted();
        ChronicleQueue queue = null;
        try {
            IoUtil.delete(staging.toFile(), true);
            Files.createDirectory(staging);
            createZeros(staging.resolve("metadata.cq4t"), METADATA_BYTES);
            createZeros(staging.resolve(PRECREATED), LARGEST_PAGE);
            queue = SingleChronicleQueueBuilder.binary(staging)
                    .rollCycle(RollCycles.FAST_DAILY)
                    .timeProvider(() -> 0L)
                    .build();
            return new ChronicleAppender(queue, staging.resolve(JournalFormat.FIRST_SEGMENT), path, firstDocument);
        } catch (IOException | RuntimeException | InternalError e) {
            CloseHelper.quietClose(queue);
            throw e instanceof IOException io ? io : new IOException(e);
        } finally {
            IoUtil.delete(staging.toFile(), true);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void allocate(long size) throws IOException {
        final long wanted = BitUtil.align(size + INDEX_BYTES, LARGEST_PAGE);
        if (wanted > allocated) {
            if (!allocateNatively(wanted)) {
                // This works everywhere, and if the disk is full it says so.
                file.writeZeros(allocated, wanted);
            }
            allocated = wanted;
            pretoucher.onAllocated(wanted);
        }
    }

    @Override
    public long append(byte[] document, int length) {
        write(document, length);
        final long position = position();
        pretoucher.onWritten(position);
        return position;
    }

    @Override
    public long position() {
        return BitUtil.align(mapped.writePosition(), Integer.BYTES);
    }

    @Override
    public void pretouch() {
        pretoucher.start();
    }

    @Override
    public void close() throws IOException {
        try (file;
                queue;
                appender;
                pretoucher) {
            staged.releaseLast();
            if (descriptor != NO_DESCRIPTOR) {
                PosixAPI.posix().close(descriptor);
            }
        }
    }

    /** {@code writingDocument} would search for the queue's end each time, and {@code writeBytes} does not. */
    private void write(byte[] document, int length) {
        staged.ensureCapacity(length);
        stagedView.wrap(staged.addressForWrite(0), length);
        stagedView.putBytes(0, document, 0, length);
        appender.writeBytes(staged.readPositionRemaining(0, length));
    }

    private boolean allocateNatively(long size) {
        try {
            return descriptor != NO_DESCRIPTOR
                    && PosixAPI.posix().fallocate(descriptor, 0, allocated, size - allocated) == 0;
        } catch (RuntimeException | LinkageError noNativeCalls) {
            return false;
        }
    }

    private static void createZeros(Path path, int size) throws IOException {
        try (UninterruptibleFile zeros = UninterruptibleFile.create(path)) {
            zeros.writeZeros(0, size);
        }
    }

    private static int openNatively(Path path) {
        try {
            return OS.isLinux() ? PosixAPI.posix().open(path.toString(), OpenFlag.O_RDWR, 0) : NO_DESCRIPTOR;
        } catch (RuntimeException | LinkageError noNativeCalls) {
            return NO_DESCRIPTOR;
        }
    }
}

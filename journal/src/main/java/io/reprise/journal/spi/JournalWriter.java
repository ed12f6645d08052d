package io.reprise.journal.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.internal.DocumentFormat;
import io.reprise.journal.internal.Pretoucher;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to a run's Chronicle queue. A document is put together in a buffer of our own and then copied in
 * whole, because Chronicle commits a document that an exception leaves half-written. One thread uses it.
 */
public final class JournalWriter implements EventLog, AutoCloseable {
    /** For a backtest, which can be run again if its last records are lost. */
    public static final int BATCHED = 32 << 10;

    /** For a live run: each record is in the journal when {@link #append} returns. */
    public static final int EACH_RECORD = 0;

    /** The file is sparse and mapped, so a full disk would fault the process rather than fail a write. */
    private static final long MIN_FREE_BYTES = 32 << 20;

    private static final long LOW_FREE_BYTES = 1 << 30;
    private static final long BYTES_BETWEEN_SPACE_CHECKS = 8 << 20;

    /** A backtest whose journal stays smaller than this ends before pretouching could pay. */
    private static final long BATCHED_BYTES_UNTOUCHED = 1 << 20;

    static {
        ChroniclePreloader.await();
    }

    private final CRC32C crc = new CRC32C();
    private final Path run;
    private final File directory;
    private final WriterLock lock;
    private final ChronicleQueue queue;
    private final ExcerptAppender appender;
    private final int batchBytes;
    private final UnsafeBuffer document;

    /** An off-heap copy of the document, which Chronicle copies in one go rather than eight bytes at a time. */
    private final Bytes<?> staged = Bytes.allocateElasticDirect(BATCHED);

    private final UnsafeBuffer stagedView = new UnsafeBuffer(0, 0);

    private byte[] bytes;
    private int length = DocumentFormat.HEADER_LENGTH;
    private long appended;
    private long committed;
    private long untilSpaceCheck;
    private boolean failed;
    private @Nullable Pretoucher pretoucher;
    private @Nullable Consumer<String> lowSpace;
    private @Nullable FileChannel forced;

    private JournalWriter(Path run, WriterLock lock, ChronicleQueue queue, int batchBytes, long lastSequence) {
        this.run = run;
        this.lock = lock;
        this.queue = queue;
        this.batchBytes = batchBytes;
        directory = JournalFormat.directory(run).toFile();
        appender = queue.createAppender();
        // It may be opened on one thread and handed to another.
        appender.singleThreadedCheckDisabled(true);
        bytes = new byte[DocumentFormat.HEADER_LENGTH + batchBytes + 1024];
        document = new UnsafeBuffer(bytes);
        appended = lastSequence;
        committed = lastSequence;
    }

    /** Begins a run's journal. */
    public static JournalWriter create(Path run, int batchBytes) {
        final WriterLock lock = WriterLock.take(run);
        if (Files.exists(JournalFormat.file(run))) {
            lock.close();
            throw new BadInputException(run + " already holds a journal; use a new or empty folder");
        }
        return open(run, lock, batchBytes, 0);
    }

    /** Takes over the lock, and appends after {@code lastSequence}, which the caller read while holding it. */
    public static JournalWriter open(Path run, WriterLock lock, int batchBytes, long lastSequence) {
        ChronicleQueue queue = null;
        try {
            // A killed writer may have left Chronicle's own lock in this file, which Chronicle makes again.
            Files.deleteIfExists(JournalFormat.directory(run).resolve("metadata.cq4t"));
            queue = SingleChronicleQueueBuilder.binary(JournalFormat.directory(run))
                    .rollCycle(RollCycles.FAST_DAILY)
                    .timeProvider(() -> 0L)
                    .build();
            return new JournalWriter(run, lock, queue, batchBytes, lastSequence);
        } catch (IOException | RuntimeException | InternalError e) {
            CloseHelper.close(queue);
            lock.close();
            throw cannotWrite(run, e, lastSequence);
        }
    }

    /** The listener is called once, on the writer's thread, when the disk has under a gigabyte free. */
    public void onLowSpace(Consumer<String> listener) {
        lowSpace = listener;
    }

    @Override
    public void append(Event event) {
        appendAhead(event);
        if (length > batchBytes) {
            flush();
        }
    }

    /** Appends a small record that is committed with the next one, so that a crash keeps both or neither. */
    public void appendAhead(Event event) {
        if (event.sequence() != appended + 1) {
            throw new IllegalStateException("record " + event.sequence() + " follows " + appended);
        }
        if (event.length() > bytes.length - length) {
            makeRoom(event.length());
        }
        event.copyTo(bytes, length);
        length += event.length();
        appended++;
    }

    /**
     * Waits until all that has been appended is on the disk. Chronicle's own sync covers one chunk and hides a failure,
     * so this forces the whole file, and the first time also the folders that name it.
     */
    public void force() {
        flush();
        try {
            if (forced == null) {
                forced = FileChannel.open(JournalFormat.file(run), StandardOpenOption.WRITE);
                for (Path folder : List.of(JournalFormat.directory(run), run, run.resolve(".."))) {
                    try (FileChannel names = FileChannel.open(folder, StandardOpenOption.READ)) {
                        names.force(true);
                    }
                }
            }
            forced.force(false);
        } catch (IOException e) {
            failed = true;
            throw cannotWrite(run, e, committed);
        }
    }

    /** Commits what has been appended, and gives the place after it. */
    public JournalMark mark() {
        flush();
        try (JournalReader reader = JournalReader.open(run)) {
            reader.readThrough(committed);
            return reader.mark();
        }
    }

    /** Commits the records that have been appended, as one document. */
    public void flush() {
        if (appended == committed) {
            return;
        }
        DocumentFormat.putHeader(crc, document, length, JournalFormat.VERSION, committed + 1);
        try {
            checkSpace();
            write();
        } catch (IOException | RuntimeException | InternalError e) {
            failed = true;
            throw cannotWrite(run, e, committed);
        }
        length = DocumentFormat.HEADER_LENGTH;
        committed = appended;
    }

    @Override
    public void close() {
        final Pretoucher started = pretoucher;
        try (lock;
                queue;
                appender;
                started) {
            if (!failed) {
                flush();
            }
        } finally {
            CloseHelper.quietClose(forced);
            staged.releaseLast();
        }
    }

    /** {@code writingDocument} would search for the queue's end each time, and {@code writeBytes} does not. */
    private void write() {
        staged.ensureCapacity(length);
        stagedView.wrap(staged.addressForWrite(0), length);
        stagedView.putBytes(0, bytes, 0, length);
        appender.writeBytes(staged.readPositionRemaining(0, length));
        touchAhead((MappedBytes) appender.wire().bytes());
    }

    private void touchAhead(MappedBytes written) {
        if (pretoucher != null) {
            pretoucher.onWritten(written.writePosition());
        } else if (batchBytes == EACH_RECORD || written.writePosition() > BATCHED_BYTES_UNTOUCHED) {
            pretoucher = new Pretoucher(written.mappedFile());
            pretoucher.onWritten(written.writePosition());
            pretoucher.start();
        }
    }

    private void makeRoom(int recordLength) {
        if (length + recordLength > DocumentFormat.MAX_LENGTH || batchBytes != EACH_RECORD) {
            flush();
        }
        if (recordLength > bytes.length - length) {
            bytes = Arrays.copyOf(bytes, length + recordLength);
            document.wrap(bytes);
        }
    }

    private void checkSpace() throws IOException {
        untilSpaceCheck -= length;
        if (untilSpaceCheck < 0) {
            untilSpaceCheck = BYTES_BETWEEN_SPACE_CHECKS;
            final long free = directory.getUsableSpace();
            if (free < LOW_FREE_BYTES && lowSpace != null) {
                lowSpace.accept("the disk that holds " + run + " has " + (free >> 20) + " MB free; the run stops at "
                        + (MIN_FREE_BYTES >> 20) + " MB");
                lowSpace = null;
            }
            if (free < MIN_FREE_BYTES) {
                throw new IOException("the disk has under " + (MIN_FREE_BYTES >> 20) + " MB free");
            }
        }
    }

    private static JournalException cannotWrite(Path run, Throwable fault, long lastGood) {
        Throwable root = fault;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        final String reason = root instanceof IOException io ? TextFiles.describe(io) : root.toString();
        return new JournalException("cannot write the journal in " + run + ": " + reason, lastGood, fault);
    }
}

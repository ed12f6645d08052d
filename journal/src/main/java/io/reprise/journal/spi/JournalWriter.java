package io.reprise.journal.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.internal.Boundary;
import io.reprise.journal.internal.DocumentFormat;
import io.reprise.journal.internal.DocumentLog;
import io.reprise.journal.internal.JournalFiles;
import io.reprise.journal.internal.RecordChain;
import io.reprise.journal.internal.RollingSegments;
import io.reprise.journal.internal.SingleSegment;
import io.reprise.journal.internal.TailRecovery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to a run's journal. A document is put together in a buffer of our own and then copied in whole,
 * because Chronicle commits a document that an exception leaves half-written. One thread uses it.
 */
public final class JournalWriter implements EventLog, AutoCloseable {
    /** For a backtest, which can be run again if its last records are lost. It has one segment, which is not synced. */
    public static final int BATCHED = 32 << 10;

    /** For a live run: each record is in the journal when {@link #append} returns. */
    public static final int EACH_RECORD = 0;

    private final CRC32C crc = new CRC32C();
    private final JournalFiles files;
    private final DocumentLog log;

    /** The same as the log, unless this is a backtest's. */
    private final @Nullable RollingSegments live;

    private final @Nullable WriterLock lock;
    private final @Nullable HeldFolder folder;
    private final int batchBytes;
    private final UnsafeBuffer document;

    private byte[] bytes;
    private int length = DocumentFormat.HEADER_LENGTH;
    private long appended;
    private long committed;
    private long hash;
    private long time;
    private boolean failed;
    private boolean closed;

    private JournalWriter(
            JournalFiles files,
            DocumentLog log,
            Boundary start,
            int batchBytes,
            @Nullable WriterLock lock,
            @Nullable HeldFolder folder) {
        this.files = files;
        this.log = log;
        this.batchBytes = batchBytes;
        this.lock = lock;
        this.folder = folder;
        live = log instanceof RollingSegments rolling ? rolling : null;
        bytes = new byte[DocumentFormat.HEADER_LENGTH + batchBytes + 1024];
        document = new UnsafeBuffer(bytes);
        appended = start.sequence();
        committed = appended;
        hash = start.hash();
    }

    /** Begins a run's journal. */
    public static JournalWriter create(Path run, int batchBytes) {
        final WriterLock lock = WriterLock.take(run);
        if (Files.exists(JournalFormat.file(run))) {
            lock.close();
            throw new BadInputException(run + " already holds a journal; use a new or empty folder");
        }
        if (batchBytes == EACH_RECORD) {
            return open(run, lock, SegmentSettings.DEFAULTS, 0, warning -> {});
        }
        final JournalFiles files = new JournalFiles(run);
        try {
            return new JournalWriter(files, new SingleSegment(files), Boundary.FIRST, batchBytes, lock, null);
        } catch (IOException | RuntimeException | InternalError e) {
            lock.close();
            throw files.cannotWrite(e, 0);
        }
    }

    /**
     * Opens a live run's journal, or begins it if there is none. A torn tail is set aside, with a warning.
     *
     * @param lock is taken over; null only where no other process can reach the files
     * @param lastSequence the last record, which the caller read while holding the lock
     * @param warnings is called on the writer's thread
     */
    public static JournalWriter open(
            Path run,
            @Nullable WriterLock lock,
            SegmentSettings settings,
            long lastSequence,
            Consumer<String> warnings) {
        HeldFolder folder = null;
        try {
            Files.createDirectories(JournalFormat.directory(run));
            folder = HeldFolder.follow(run);
            final JournalFiles files = new JournalFiles(run, folder);
            final Boundary start = lastSequence == 0 && !Files.exists(files.segment(1))
                    ? Boundary.FIRST
                    : new TailRecovery(files, warnings).recover(lastSequence);
            final DocumentLog log = new RollingSegments(files, start, settings, warnings);
            return new JournalWriter(files, log, start, EACH_RECORD, lock, folder);
        } catch (IOException | RuntimeException | InternalError e) {
            CloseHelper.quietCloseAll(folder, lock);
            throw e instanceof RepriseException known ? known : new JournalFiles(run).cannotWrite(e, lastSequence);
        }
    }

    /** Waits until what a killed writer left unsynced is on the disk, and changes nothing. The caller holds the lock. */
    public static void forceLeftBehind(Path run) {
        final JournalFiles files = new JournalFiles(run);
        try {
            files.forceAll();
        } catch (IOException e) {
            throw files.cannotWrite(e, 0);
        }
    }

    /** Deletes a journal whose run never began. The caller holds the lock. */
    public static void discard(Path run) throws IOException {
        new JournalFiles(run).deleteAll();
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
        if (live != null) {
            hash = RecordChain.add(hash, bytes, length, event.length());
            time = event.time();
        }
        length += event.length();
        appended++;
    }

    /** The place after the latest record that was appended. A backtest keeps no hash, so its journal is read for one. */
    public JournalMark mark() {
        if (live != null) {
            return new JournalMark(appended, hash);
        }
        flush();
        try (JournalReader reader = JournalReader.open(files.run())) {
            while (reader.poll() != null) {
                // Only the place matters.
            }
            return reader.mark();
        }
    }

    /** Waits until all that has been appended is on the disk. An interrupt does not fail it, and stays set. */
    public void force() {
        flush();
        try {
            log.force();
        } catch (IOException e) {
            throw fail(e);
        }
    }

    /** Commits the records that have been appended, as one document. */
    public void flush() {
        if (appended == committed) {
            return;
        }
        DocumentFormat.putHeader(crc, document, length, committed + 1);
        try {
            log.commit(bytes, length, appended, hash, time);
        } catch (IOException | RuntimeException | InternalError e) {
            throw fail(e);
        }
        length = DocumentFormat.HEADER_LENGTH;
        committed = appended;
    }

    /** Whether the disk gives a live run no more space, so that it is writing in its reserve. */
    public boolean isNearlyFull() {
        return live != null && live.isNearlyFull();
    }

    /** The number, from 1, of the segment that is being written. */
    public long segment() {
        return live == null ? 1 : live.segment();
    }

    /** What a live run's segments take on the disk, with the space that is set aside. It reads no file. */
    public long bytesOnDisk() {
        return live == null ? 0 : live.housekeeper().bytesOnDisk();
    }

    /**
     * Does the next piece of housekeeping, for a live journal that has no thread for it.
     *
     * @param epochMillis the wall clock, by which it syncs each second and rolls each day
     * @return whether there may be more to do at once
     */
    public boolean housekeep(long epochMillis) {
        return requireNonNull(live).housekeeper().step(epochMillis);
    }

    /** A live run's journal is left synced, and with no spare space. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        final boolean failedBefore = failed;
        try (lock;
                folder;
                log) {
            if (!failed) {
                flush();
            }
        } catch (IOException e) {
            if (!failedBefore) {
                throw fail(e);
            }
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

    private JournalException fail(Throwable fault) {
        failed = true;
        return files.cannotWrite(fault, committed);
    }
}

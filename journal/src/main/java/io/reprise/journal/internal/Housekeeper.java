package io.reprise.journal.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.DurableFiles;
import io.reprise.journal.spi.SegmentSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Does a live journal's slow work, so that its writer need not: it syncs about once a second, allocates ahead, prepares
 * the next segment, and closes and compresses the old ones. It has a thread of its own, or is driven a step at a time.
 */
public final class Housekeeper implements AutoCloseable {
    private static final long SYNC_MILLIS = 1000;
    private static final long RETRY_MILLIS = 1000;
    private static final long DAY_MILLIS = TimeUnit.DAYS.toMillis(1);
    private static final long NAP_NANOS = 10_000_000;
    private static final long NEVER = Long.MIN_VALUE / 2;

    /** What is left uncompressed after this long is left for a recovery, so that the process can end. */
    private static final long FINISH_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final ConcurrentLinkedQueue<String> warnings = new ConcurrentLinkedQueue<>();
    private final Thread thread = new Thread(this::run, "reprise-journal");
    private final Object preparing = new Object();
    private final JournalFiles files;
    private final SegmentSettings settings;
    private final Syncer syncer;
    private final ClosedSegments closed;
    private final LowSpace lowSpace;

    private volatile OpenSegment current;
    private volatile @Nullable OpenSegment oldest;
    private volatile boolean attention;
    private volatile boolean newDay;
    private volatile boolean stopped;
    private volatile @Nullable Throwable failure;
    private long day = NEVER;
    private long syncedAt = NEVER;
    private long allocationFailedAt = NEVER;
    private long compressionFailedAt = NEVER;

    Housekeeper(JournalFiles files, SegmentSettings settings, OpenSegment first) throws IOException {
        this.files = files;
        this.settings = settings;
        current = first;
        oldest = first;
        syncer = new Syncer(files, first);
        closed = new ClosedSegments(files, first.number, this::warn);
        lowSpace = new LowSpace(files, this::warn);
        lowSpace.check();
    }

    /**
     * Does the next piece of work, and says whether there may be more. A failure is handed to the writer's thread.
     *
     * @param now the wall clock, in milliseconds
     */
    public boolean step(long now) {
        if (failure != null) {
            return false;
        }
        try {
            watchDay(now);
            if (isOver(SYNC_MILLIS, syncedAt, now) || requireNonNull(oldest).number < current.number) {
                syncedAt = now;
                syncAndClose();
            }
            allocate(now);
            return compress(now);
        } catch (OutOfMemoryError e) {
            // The journal is sound, and must still take the cancels. A compression begins again.
            closed.close();
            return false;
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
            attention = true;
            return false;
        }
    }

    /** From any thread. It counts the space that is set aside for what is yet to be written. */
    public long bytesOnDisk() {
        long bytes = closed.bytes();
        for (OpenSegment open = oldest; open != null; open = open.next) {
            bytes += open.allocated();
        }
        return bytes;
    }

    void start() {
        if (settings.ownThread()) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    boolean wantsAttention() {
        return attention;
    }

    /** On the writer's thread: gives the warnings that have come up, and throws a failure. */
    void report(Consumer<String> listener) throws IOException {
        if (attention) {
            attention = false;
            for (String warning = warnings.poll(); warning != null; warning = warnings.poll()) {
                listener.accept(warning);
            }
        }
        requireNoFailure();
    }

    /** Whether the day has changed, in UTC, since the last roll. */
    boolean isNewDay() {
        return newDay;
    }

    void onRolled(OpenSegment next) {
        newDay = false;
        current = next;
    }

    void force() throws IOException {
        syncer.syncRecords(current);
    }

    /** Makes the segment that follows, unless that has been done. Its name is on the disk before it is used. */
    void prepareAfter(OpenSegment segment) throws IOException {
        if (segment.next != null) {
            return;
        }
        synchronized (preparing) {
            if (segment.next == null) {
                final OpenSegment next = OpenSegment.create(
                        files, segment.number + 1, settings.appenders(), 2 * settings.reserveBytes());
                try {
                    DurableFiles.force(files.directory());
                } catch (IOException e) {
                    CloseHelper.quietClose(next);
                    throw e;
                }
                next.pretouch();
                segment.next = next;
            }
        }
    }

    /** After this the caller's thread is the only one. */
    void stop() {
        stopped = true;
        Joining.await(thread);
    }

    /** Leaves the journal synced and compact, once the writer has ended its last segment. */
    void finish() throws IOException {
        requireNoFailure();
        syncer.syncRecords(current);
        current.force();
        syncer.syncBothCopies();
        closeAll();
        try {
            // A run that never rolled has no need of zstd.
            final long deadline = System.nanoTime() + FINISH_NANOS;
            while (current.number > 1
                    && (!settings.ownThread() || System.nanoTime() - deadline < 0)
                    && closed.compressSome()) {
                // Each step does a block.
            }
        } catch (IOException noSpace) {
            // The segments are whole as they are.
        }
    }

    @Override
    public void close() throws IOException {
        try (syncer;
                closed) {
            stop();
            closeAll();
        }
    }

    private void run() {
        while (!stopped) {
            if (!step(System.currentTimeMillis())) {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    private void watchDay(long now) {
        final long today = Math.floorDiv(now, DAY_MILLIS);
        if (day != NEVER && today > day) {
            newDay = true;
            attention = true;
        }
        day = today;
    }

    private void syncAndClose() throws IOException {
        final OpenSegment synced = current;
        syncer.syncRecords(synced);
        syncer.syncPosition();
        closeBefore(synced.number);
        requireInPlace(synced);
        lowSpace.check();
        try {
            closed.recount();
        } catch (IOException cannotTell) {
            // The next sync counts again.
        }
    }

    /** A deleted file still takes writes, and nobody could read them. A move to another disk is a deletion too. */
    private void requireInPlace(OpenSegment segment) throws IOException {
        // One from which the writer has since rolled may have been pruned.
        if (Files.notExists(files.segment(segment.number)) && segment.number == current.number) {
            throw new IOException("its open segment was moved or deleted while the run was live");
        }
    }

    private void allocate(long now) {
        final OpenSegment segment = current;
        try {
            if (isOver(RETRY_MILLIS, allocationFailedAt, now)) {
                if (segment.room() < settings.reserveBytes() * 3 / 2) {
                    segment.allocate(2 * settings.reserveBytes());
                }
                prepareAfter(segment);
                allocationFailedAt = NEVER;
            }
        } catch (IOException e) {
            if (allocationFailedAt == NEVER) {
                warn("the journal in " + files.run() + " can get no more room: " + JournalFiles.reason(e)
                        + "; the run goes on in what it has set aside");
            }
            allocationFailedAt = now;
        }
    }

    private boolean compress(long now) {
        try {
            return isOver(RETRY_MILLIS, compressionFailedAt, now) && closed.compressSome();
        } catch (IOException noSpace) {
            compressionFailedAt = now;
            return false;
        }
    }

    private void closeBefore(long number) throws IOException {
        for (OpenSegment segment = oldest; segment != null && segment.number < number; segment = oldest) {
            oldest = segment.next;
            segment.close();
            closed.onClosed(segment.closedSize());
        }
    }

    /** The segment that was only prepared is deleted. */
    private void closeAll() throws IOException {
        try {
            closeBefore(current.number + 1);
        } finally {
            for (OpenSegment segment = oldest; segment != null; segment = segment.next) {
                CloseHelper.quietClose(segment);
            }
            oldest = null;
        }
        Files.deleteIfExists(files.segment(current.number + 1));
    }

    private void requireNoFailure() throws IOException {
        final Throwable fault = failure;
        if (fault != null) {
            throw new IOException(fault);
        }
    }

    private void warn(String warning) {
        warnings.add(warning);
        attention = true;
    }

    /** A clock that has been set back ends the wait too. */
    private static boolean isOver(long wait, long since, long now) {
        return now - since >= wait || now < since;
    }
}

package io.reprise.journal.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Held by whoever replaces or deletes a closed segment, so that compression never brings back what was pruned, and two
 * prunes never overlap. Closing any descriptor of a file drops a POSIX lock, so one thread of a process has it at a time.
 */
final class PruneLock implements AutoCloseable {
    private static final ReentrantLock IN_THIS_PROCESS = new ReentrantLock();
    private static final long PAUSE_NANOS = 5_000_000;

    private final @Nullable FileChannel channel;

    private PruneLock(@Nullable FileChannel channel) {
        this.channel = channel;
    }

    static PruneLock take(JournalFiles files) throws IOException {
        PruneLock lock = tryTake(files);
        for (; lock == null; lock = tryTake(files)) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        return lock;
    }

    /** @return null if another has it */
    static @Nullable PruneLock tryTake(JournalFiles files) throws IOException {
        final Path file = files.directory().resolve("prune.lock");
        if (!file.getFileSystem().equals(FileSystems.getDefault())) {
            // A simulated disk, which one thread drives.
            return new PruneLock(null);
        }
        if (!IN_THIS_PROCESS.tryLock()) {
            return null;
        }
        FileChannel channel = null;
        boolean taken = false;
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            taken = channel.tryLock() != null;
            return taken ? new PruneLock(channel) : null;
        } finally {
            if (!taken) {
                release(channel);
            }
        }
    }

    @Override
    public void close() {
        if (channel != null) {
            release(channel);
        }
    }

    private static void release(@Nullable FileChannel channel) {
        CloseHelper.quietClose(channel);
        IN_THIS_PROCESS.unlock();
    }
}

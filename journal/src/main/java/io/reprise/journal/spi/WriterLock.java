package io.reprise.journal.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a second writer out, which Chronicle does not. It is the operating system's lock, so it is free the moment that
 * its process dies. Closing any descriptor of a file drops a POSIX lock, so one process never opens the file twice.
 */
public final class WriterLock implements AutoCloseable {
    /** In the journal's folder. */
    public static final String FILE = "writer.lock";

    private static final Set<Object> HELD_HERE = new HashSet<>();

    /** Someone asking {@link #isHeld} has the lock for a moment. */
    private static final int ATTEMPTS = 10;

    private static final long PAUSE_NANOS = 20_000_000;

    private final Object key;
    private final FileChannel channel;

    private WriterLock(Object key, FileChannel channel) {
        this.key = key;
        this.channel = channel;
    }

    /** @throws BadInputException if another writer has the run */
    public static WriterLock take(Path run) {
        synchronized (HELD_HERE) {
            try {
                Files.createDirectories(JournalFormat.directory(run));
                final Path file = fileOf(run);
                final Object key = keyOf(run);
                for (int attempt = 0; attempt < ATTEMPTS && !HELD_HERE.contains(key); attempt++) {
                    final FileChannel channel =
                            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    if (channel.tryLock() != null) {
                        HELD_HERE.add(key);
                        return new WriterLock(key, channel);
                    }
                    channel.close();
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
            } catch (IOException e) {
                throw new JournalException("cannot write a journal in " + run + ": " + TextFiles.describe(e), 0, e);
            }
        }
        throw new BadInputException(run + " is held by a running process; stop that first, or use another folder");
    }

    /** Whether a writer has the run now. It changes nothing. */
    public static boolean isHeld(Path run) {
        synchronized (HELD_HERE) {
            try {
                final Path file = fileOf(run);
                if (HELD_HERE.contains(keyOf(run))) {
                    return true;
                }
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
                    return channel.tryLock(0, Long.MAX_VALUE, true) == null;
                }
            } catch (IOException noLockFile) {
                return false;
            }
        }
    }

    @Override
    public void close() {
        synchronized (HELD_HERE) {
            try {
                if (channel.isOpen()) {
                    HELD_HERE.remove(key);
                    channel.close();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static Path fileOf(Path run) {
        return JournalFormat.directory(run).resolve(FILE);
    }

    /** Names the journal's folder whatever it is renamed to. */
    private static Object keyOf(Path run) throws IOException {
        final Path folder = JournalFormat.directory(run);
        final Object key =
                Files.readAttributes(folder, BasicFileAttributes.class).fileKey();
        return key != null ? key : folder.toRealPath();
    }
}

package io.reprise.fix.internal.client;

import io.reprise.core.BadInputException;
import io.reprise.fix.internal.SessionConfig;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import quickfix.FileUtil;

/** Locks a session's message store, since QuickFIX/J would let a second run overwrite its sequence numbers. */
record StoreLock(Path file, FileChannel channel) implements AutoCloseable {
    /** Closing any descriptor of a file drops a POSIX lock, so one process never opens the file twice. */
    private static final Set<Path> LOCKED_BY_THIS_PROCESS = new HashSet<>();

    /** @throws BadInputException if the session is in use, or its store cannot be written */
    static StoreLock acquire(SessionConfig config) {
        synchronized (LOCKED_BY_THIS_PROCESS) {
            try {
                final Path file = Files.createDirectories(config.store())
                        .toRealPath()
                        .resolve(FileUtil.sessionIdFileName(config.id()) + ".lock");
                if (!LOCKED_BY_THIS_PROCESS.contains(file)) {
                    final FileChannel channel =
                            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    if (channel.tryLock() != null) {
                        LOCKED_BY_THIS_PROCESS.add(file);
                        return new StoreLock(file, channel);
                    }
                    channel.close();
                }
            } catch (IOException e) {
                throw config.cannotWriteStore(e);
            }
        }
        throw config.invalid(
                "FileStorePath", "is in use by another run; stop that, or give this one a session of its own");
    }

    @Override
    public void close() throws IOException {
        synchronized (LOCKED_BY_THIS_PROCESS) {
            if (channel.isOpen()) {
                LOCKED_BY_THIS_PROCESS.remove(file);
                channel.close();
            }
        }
    }
}

package io.reprise.fix.internal.client;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.fix.internal.SessionConfig;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import quickfix.FileUtil;

/** Keeps a second run off a session's sequence numbers, which QuickFIX/J would let it overwrite. */
final class StoreLock implements AutoCloseable {
    /** Closing any descriptor of a file drops a POSIX lock, so one process never opens the file twice. */
    private static final Set<Path> HELD_HERE = new HashSet<>();

    private final Path file;
    private final FileChannel channel;

    private StoreLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** @throws BadInputException if the session is in use, or its store cannot be written */
    static StoreLock take(SessionConfig config) {
        synchronized (HELD_HERE) {
            try {
                final Path file = Files.createDirectories(Path.of(config.require("FileStorePath")))
                        .toRealPath()
                        .resolve(FileUtil.sessionIdFileName(config.id()) + ".lock");
                if (!HELD_HERE.contains(file)) {
                    final FileChannel channel =
                            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    if (channel.tryLock() != null) {
                        HELD_HERE.add(file);
                        return new StoreLock(file, channel);
                    }
                    channel.close();
                }
            } catch (IOException e) {
                throw config.wrong("FileStorePath", "cannot be written: " + TextFiles.describe(e));
            }
        }
        throw config.wrong(
                "FileStorePath", "is in use by another run; stop that, or give this one a session of its own");
    }

    @Override
    public void close() throws IOException {
        synchronized (HELD_HERE) {
            if (channel.isOpen()) {
                HELD_HERE.remove(file);
                channel.close();
            }
        }
    }
}

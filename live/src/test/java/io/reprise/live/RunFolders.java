package io.reprise.live;

import io.reprise.journal.spi.WriterLock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** Copies and deletes the folders of runs. */
final class RunFolders {
    private RunFolders() {}

    /**
     * Leaves out the control socket, the lock, which opening it would release, and any file that a live journal's
     * housekeeping removes meanwhile. Gives the copy.
     */
    static Path copy(Path from, Path to) {
        try {
            if (Files.isDirectory(from)) {
                Files.copy(from, to);
                try (Stream<Path> entries = Files.list(from)) {
                    entries.forEach(entry -> copy(entry, to.resolve(entry.getFileName())));
                }
            } else if (Files.isRegularFile(from) && !from.endsWith(WriterLock.FILE)) {
                Files.copy(from, to);
            }
            return to;
        } catch (NoSuchFileException removed) {
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void delete(Path folder) {
        IoUtil.delete(folder.toFile(), false);
    }
}

package io.reprise.live;

import io.reprise.journal.spi.WriterLock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** Copies and deletes the folders of runs. */
final class RunFolders {
    private RunFolders() {}

    /** Leaves out the control socket, and the lock, which opening it would release. Gives the copy. */
    static Path copy(Path from, Path to) {
        try (Stream<Path> all = Files.walk(from)) {
            for (Path path : all.toList()) {
                if (Files.isDirectory(path) || (Files.isRegularFile(path) && !path.endsWith(WriterLock.FILE))) {
                    Files.copy(path, to.resolve(from.relativize(path)));
                }
            }
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void delete(Path folder) {
        IoUtil.delete(folder.toFile(), false);
    }
}

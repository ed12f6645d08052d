package io.reprise.core.spi;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes files so that they survive a power cut. An interrupt fails none of these calls, and stays set. */
public final class DurableFiles {
    /** Ends the name of a file that is still being written. A crash may leave one behind, and it may be deleted. */
    public static final String PARTIAL = ".partial";

    private DurableFiles() {}

    /** After a crash the file has all of its old content or all of the new. On return the new is on the disk. */
    public static void replace(Path file, byte[] content) throws IOException {
        final Path partial = file.resolveSibling(file.getFileName() + PARTIAL);
        try {
            Files.write(partial, content);
            publish(partial, file);
        } catch (IOException e) {
            Files.deleteIfExists(partial);
            throw e;
        }
    }

    /** Gives a file that has been written its final name, with the promise of {@link #replace}. */
    public static void publish(Path written, Path file) throws IOException {
        force(written);
        Files.move(written, file, StandardCopyOption.ATOMIC_MOVE);
        force(requireNonNull(file.toAbsolutePath().getParent()));
    }

    /** Waits until a file's content, or a folder's list of names, is on the disk. */
    public static void force(Path fileOrFolder) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = FileChannel.open(fileOrFolder, StandardOpenOption.READ)) {
                    channel.force(true);
                    return;
                } catch (ClosedByInterruptException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}

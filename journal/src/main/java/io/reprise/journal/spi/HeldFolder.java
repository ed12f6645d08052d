package io.reprise.journal.spi;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * A folder that may be renamed while it is in use. On Linux it is reached through a descriptor, which follows it.
 * Elsewhere a move is noticed and refused, so that nothing is written under a name that may now be another's.
 */
public final class HeldFolder implements AutoCloseable {
    private static final int ATTEMPTS = 10;

    private final Path given;
    private final @Nullable Object key;
    private final @Nullable FileChannel held;
    private final @Nullable Path link;

    private HeldFolder(Path given, @Nullable FileChannel held, @Nullable Path link) throws IOException {
        this.given = given;
        this.held = held;
        this.link = link;
        key = keyOf(given);
    }

    public static synchronized HeldFolder follow(Path folder) throws IOException {
        final Path descriptors = Path.of("/proc/self/fd");
        if (!folder.getFileSystem().equals(FileSystems.getDefault()) || !Files.isDirectory(descriptors)) {
            return watch(folder);
        }
        // Java does not tell a descriptor's number, so ours is found as the one that is new.
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            final Set<Path> before = linksTo(folder, descriptors);
            final FileChannel held = FileChannel.open(folder, StandardOpenOption.READ);
            try {
                final Set<Path> links = linksTo(folder, descriptors);
                if (links.containsAll(before) && links.size() == before.size() + 1) {
                    links.removeAll(before);
                    return new HeldFolder(folder, held, links.iterator().next());
                }
            } catch (IOException e) {
                held.close();
                throw e;
            }
            held.close();
        }
        return watch(folder);
    }

    /** One that only notices a move. */
    static HeldFolder watch(Path folder) throws IOException {
        return new HeldFolder(folder, null, null);
    }

    /**
     * A path that leads to the folder until this is closed, for this process and its children. It is not one to show.
     *
     * @throws IOException if the folder has been moved, and cannot be followed
     */
    public Path stable() throws IOException {
        return link != null ? link : present();
    }

    /**
     * The path that was given or, if the folder has since been renamed, the one that it has now.
     *
     * @throws IOException if it has been deleted, or moved and cannot be followed
     */
    public Path present() throws IOException {
        if (isAt(given)) {
            return given;
        }
        if (link != null) {
            final Path now = Files.readSymbolicLink(link);
            if (isAt(now)) {
                return now;
            }
        }
        throw new IOException("the folder was moved or deleted while its run was live");
    }

    @Override
    public void close() {
        CloseHelper.quietClose(held);
    }

    private boolean isAt(Path path) throws IOException {
        try {
            return Objects.equals(key, keyOf(path));
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    private static @Nullable Object keyOf(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }

    private static Set<Path> linksTo(Path folder, Path descriptors) throws IOException {
        final Path real = folder.toRealPath();
        try (Stream<Path> all = Files.list(descriptors.toRealPath())) {
            return new HashSet<>(all.filter(link -> leadsTo(link, real)).toList());
        }
    }

    private static boolean leadsTo(Path link, Path folder) {
        try {
            return Files.readSymbolicLink(link).equals(folder);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}

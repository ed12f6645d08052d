package io.reprise.report.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.TextFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Files that are written in a hidden folder, and moved into place only when all are whole. Each process has its
 * own, so a run and a report on it can write at once. A failure is an {@link UncheckedIOException}.
 */
public final class StagingFolder implements AutoCloseable {
    private static final String PREFIX = ".report-";
    private static final Pattern NAME = Pattern.compile("\\.report-(\\d{1,18})-\\d+");
    private static final AtomicLong COUNTER = new AtomicLong();

    private final List<String> names = new ArrayList<>();
    private final List<Closeable> streams = new ArrayList<>();
    private final Path folder;
    private final Path hidden;
    private final boolean madeFolder;

    public StagingFolder(Path folder) {
        this.folder = folder;
        hidden = folder.resolve(PREFIX + ProcessHandle.current().pid() + "-" + COUNTER.incrementAndGet());
        madeFolder = !Files.exists(folder);
        try {
            Files.createDirectories(hidden);
            removeAbandoned();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one line that tells a user of a failure. */
    public static BadInputException refusal(Path target, UncheckedIOException e) {
        return new BadInputException(
                "cannot write " + target + ": " + TextFiles.describe(requireNonNull(e.getCause())), e);
    }

    /** Opens a file that will have this path within the folder. The stream is closed by this, if not before. */
    public OutputStream create(String name) {
        return open(stage(name));
    }

    public void write(String name, String text) {
        // Not through create(), since a stream that is kept also keeps the last bytes that it wrote.
        try {
            Files.write(stage(name), text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A path for working data, which is never moved into place. */
    public Path scratch(String name) {
        return hidden.resolve("scratch-" + name);
    }

    public OutputStream open(Path scratch) {
        try {
            final OutputStream out = Files.newOutputStream(scratch);
            streams.add(out);
            return out;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As with the streams that write, this closes it. */
    public InputStream read(Path scratch) throws IOException {
        final InputStream in = Files.newInputStream(scratch);
        streams.add(in);
        return in;
    }

    public void commit() {
        commit(false);
    }

    /** As {@link #commit()}. A power cut leaves the file that was created last only if all of them are whole. */
    void commitDurably() {
        commit(true);
    }

    private Path stage(String name) {
        names.add(name);
        return hidden.resolve(Integer.toString(names.size()));
    }

    private void commit(boolean durable) {
        try {
            closeStreams();
            for (String name : names) {
                final Path target = folder.resolve(name);
                if (Files.isDirectory(target)) {
                    throw new IOException("a folder is in the way of " + name);
                }
                if (name.contains("/")) {
                    Files.createDirectories(target.getParent());
                }
            }
            for (int i = 0; i < names.size(); i++) {
                final Path written = hidden.resolve(Integer.toString(i + 1));
                final Path target = folder.resolve(names.get(i));
                if (durable) {
                    DurableFiles.publish(written, target);
                } else {
                    Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Drops whatever was not committed. */
    @Override
    public void close() {
        try {
            closeStreams();
            remove(hidden);
            if (madeFolder && list(folder).isEmpty()) {
                Files.delete(folder);
            }
        } catch (IOException ignored) {
            // The files are whole or untouched either way, and the next report clears what is left.
        }
    }

    private void closeStreams() throws IOException {
        while (!streams.isEmpty()) {
            streams.remove(streams.size() - 1).close();
        }
    }

    /** Clears what processes that were killed have left. */
    private void removeAbandoned() throws IOException {
        for (Path entry : list(folder)) {
            final Matcher name = NAME.matcher(entry.getFileName().toString());
            if (name.matches()
                    && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                    && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
                try {
                    remove(entry);
                } catch (IOException ignored) {
                    // Another report may be clearing it too.
                }
            }
        }
    }

    private static void remove(Path directory) throws IOException {
        for (Path file : list(directory)) {
            Files.delete(file);
        }
        Files.delete(directory);
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        }
    }
}

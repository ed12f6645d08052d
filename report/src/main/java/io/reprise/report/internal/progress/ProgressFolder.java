package io.reprise.report.internal.progress;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.DurableFiles;
import io.reprise.report.internal.rows.RowFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a run's {@code report-progress/}. Each is there twice, in {@code a/} and in {@code b/}, so that one damaged file
 * loses nothing. A state's file is named after its sequence number. The one that a pruned journal relies on is the base.
 */
final class ProgressFolder {
    private static final String STATE = ".state";
    private static final String BASE = ".base";
    private static final Pattern NAME = Pattern.compile("(\\d{18})(\\.state|\\.base)");

    private final Path folder;
    private final List<Path> copies;

    ProgressFolder(Path run) {
        folder = run.resolve("report-progress");
        copies = List.of(folder.resolve("a"), folder.resolve("b"));
    }

    Path path() {
        return folder;
    }

    /** The sequence numbers of the states, newest first. */
    List<Long> list() {
        return copies.stream()
                .flatMap(copy -> files(copy).stream())
                .map(file -> NAME.matcher(String.valueOf(file.getFileName())))
                .filter(Matcher::matches)
                .map(name -> Long.valueOf(name.group(1)))
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    boolean isBase(long sequence) {
        return copies.stream().anyMatch(copy -> Files.exists(file(copy, sequence, BASE)));
    }

    /** Null if no copy is intact. */
    @Nullable
    SavedProgress read(long sequence) {
        for (Path copy : copies) {
            // In this order, as a state may be renamed to a base meanwhile.
            for (String suffix : List.of(STATE, BASE)) {
                final SavedProgress saved = read(file(copy, sequence, suffix), sequence);
                if (saved != null) {
                    return saved;
                }
            }
        }
        return null;
    }

    StoredRows rows(RowFile file) {
        return new StoredRows(
                copies.stream().map(copy -> copy.resolve(file.fileName())).toList());
    }

    void create() throws IOException {
        for (Path copy : copies) {
            Files.createDirectories(copy);
        }
    }

    /** Its rows must be on the disk already. */
    void save(SavedProgress progress) throws IOException {
        forceFolders();
        final byte[] bytes = progress.encode();
        for (Path copy : copies) {
            DurableFiles.replace(file(copy, progress.sequence(), STATE), bytes);
        }
    }

    /** Makes a state the base, with both copies of it and of its rows intact and on the disk. A sound one needs no space. */
    void makeBase(SavedProgress progress) throws IOException {
        final long sequence = progress.sequence();
        for (RowFile file : RowFile.values()) {
            rows(file).repair(progress.extent(file), true);
        }
        for (Path copy : copies) {
            final Path base = file(copy, sequence, BASE);
            if (read(file(copy, sequence, STATE), sequence) != null) {
                DurableFiles.publish(file(copy, sequence, STATE), base);
            } else if (read(base, sequence) == null) {
                DurableFiles.replace(base, progress.encode());
            }
        }
        forceFolders();
    }

    /** Deletes states for good, and whatever a crash left half written. */
    void delete(LongPredicate sequences) throws IOException {
        for (Path copy : copies) {
            boolean deleted = false;
            for (Path file : files(copy)) {
                final String name = String.valueOf(file.getFileName());
                final Matcher state = NAME.matcher(name);
                if (state.matches()
                        ? sequences.test(Long.parseLong(state.group(1)))
                        : name.endsWith(DurableFiles.PARTIAL)) {
                    deleted |= Files.deleteIfExists(file);
                }
            }
            if (deleted) {
                DurableFiles.force(copy);
            }
        }
    }

    private void forceFolders() throws IOException {
        for (Path copy : copies) {
            DurableFiles.force(copy);
        }
        DurableFiles.force(folder);
        DurableFiles.force(requireNonNull(folder.toAbsolutePath().getParent()));
    }

    private static Path file(Path copy, long sequence, String suffix) {
        return copy.resolve(String.format(Locale.ROOT, "%018d%s", sequence, suffix));
    }

    private static @Nullable SavedProgress read(Path file, long sequence) {
        try {
            final SavedProgress saved = SavedProgress.decode(Files.readAllBytes(file));
            return saved != null && saved.sequence() == sequence ? saved : null;
        } catch (IOException unreadable) {
            return null;
        }
    }

    private static List<Path> files(Path copy) {
        try (Stream<Path> entries = Files.list(copy)) {
            return entries.toList();
        } catch (IOException | UncheckedIOException unreadable) {
            return List.of();
        }
    }
}

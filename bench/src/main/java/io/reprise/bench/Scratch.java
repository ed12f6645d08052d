package io.reprise.bench;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for a benchmark's files. */
public final class Scratch implements AutoCloseable {
    private final Path root;

    public Scratch() {
        try {
            root = Files.createTempDirectory("reprise-bench");
        } catch (IOException e) {
            throw new BadInputException("cannot make a temporary folder: " + TextFiles.describe(e), e);
        }
    }

    public Path resolve(String name) {
        return root.resolve(name);
    }

    public void clear() {
        try (Stream<Path> all = Files.walk(root)) {
            for (Path path : all.filter(entry -> !entry.equals(root))
                    .sorted(Comparator.reverseOrder())
                    .toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        clear();
        try {
            Files.delete(root);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;

/** A temporary folder for a benchmark's files. */
public final class TempFolder implements AutoCloseable {
    private final Path root;

    public TempFolder() {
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
        for (File entry : requireNonNull(root.toFile().listFiles())) {
            IoUtil.delete(entry, false);
        }
    }

    @Override
    public void close() {
        IoUtil.delete(root.toFile(), false);
    }
}

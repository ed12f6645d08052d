package io.reprise.loader.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Digest;
import io.reprise.loader.internal.ClassFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The files of a strategy, by their paths under a run's {@code strategy/}: sources at the top, then {@code classes/} and
 * {@code lib/}. A built-in strategy comes with the product, so its files are hashed and not kept.
 */
public record CodeFiles(SortedMap<String, byte[]> byPath, boolean builtIn) {
    static final String LIB = "lib/";

    public static Path directory(Path run) {
        return run.resolve("strategy");
    }

    /** Reads the files that a run's folder keeps, and ignores stray ones such as an editor's. */
    static CodeFiles keptIn(Path run) {
        final Path directory = directory(run);
        final SortedMap<String, byte[]> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(directory)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                final String path = directory.relativize(file).toString().replace(File.separatorChar, '/');
                if (path.endsWith(
                        path.startsWith(ClassFiles.FOLDER) ? ".class" : path.startsWith(LIB) ? ".jar" : ".java")) {
                    files.put(path, Files.readAllBytes(file));
                }
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read the code in " + directory + ": " + TextFiles.describe(e), e);
        }
        return new CodeFiles(files, false);
    }

    String hash() {
        final MessageDigest sha = Digest.sha256();
        byPath.forEach((path, bytes) -> {
            sha.update((path + '\0' + bytes.length + '\0').getBytes(UTF_8));
            sha.update(bytes);
        });
        return HexFormat.of().formatHex(sha.digest());
    }

    public void keepIn(Path run) {
        if (builtIn) {
            return;
        }
        try {
            for (Map.Entry<String, byte[]> entry : byPath.entrySet()) {
                final Path file = directory(run).resolve(entry.getKey());
                Files.createDirectories(requireNonNull(file.getParent()));
                Files.write(file, entry.getValue());
            }
        } catch (IOException e) {
            throw FullDisk.explain(
                    new BadInputException(
                            "cannot keep the strategy's code in " + run + ": " + TextFiles.describe(e), e),
                    run,
                    "try again");
        }
    }
}

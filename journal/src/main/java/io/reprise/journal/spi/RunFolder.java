package io.reprise.journal.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.TextFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a run is to be kept.
 *
 * @param exact the folder itself; or null for one under {@code base} that is named after the strategy
 * @param replace whether an earlier run's folder is deleted, rather than refused or given a numbered sibling
 */
public record RunFolder(@Nullable Path exact, Path base, boolean replace) {
    private static final DateTimeFormatter NAMELESS =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    public static final List<String> REPORT_FILES = List.of(
            "report.html",
            "summary.json",
            "fills.csv",
            "orders.csv",
            "trades.csv",
            "equity.csv",
            "log.csv",
            "instruments");

    private static final Pattern OTHER_FILES = Pattern.compile(
            "journal|snapshots|report-progress|strategy|control|status(\\.new)?|\\.report-[-\\d]+|\\.DS_Store"
                    + "|(successor\\.json|take-over\\.pending)(\\.partial)?");

    /** Refuses a folder that cannot be used, and changes nothing. */
    public void check() {
        if (exact == null || !Files.exists(exact)) {
            return;
        }
        if (WriterLock.isHeld(exact)) {
            throw new BadInputException(exact + " is held by a running process; use another folder");
        }
        if (!isEmpty(exact) && !isReplaceable(exact)) {
            throw new BadInputException(exact + " is not an empty folder; name a new or empty one with --out");
        }
    }

    public Path create(String strategy) {
        check();
        final String name = strategy.isEmpty() ? NAMELESS.format(Instant.now()) : strategy;
        Path folder = exact != null ? exact : base.resolve(name);
        try {
            if (isReplaceable(folder)) {
                requireOnlyRunFiles(folder);
                deleteContents(folder);
                return folder;
            }
            Files.createDirectories(exact != null ? exact : base);
            for (int number = 2; exact == null && !claim(folder); number++) {
                folder = base.resolve(name + "-" + number);
            }
            return folder;
        } catch (IOException e) {
            if (FullDisk.isCauseOf(e, folder)) {
                throw FullDisk.error(folder, "try again", e);
            }
            throw new BadInputException(
                    "cannot make the folder " + folder + ": " + TextFiles.describe(e) + "; name another with --out", e);
        }
    }

    /** Only a run that has stopped is ever deleted, and never a folder of the user's own. */
    private boolean isReplaceable(Path folder) {
        return replace && Files.exists(JournalFormat.file(folder)) && !WriterLock.isHeld(folder);
    }

    private static void requireOnlyRunFiles(Path run) throws IOException {
        try (Stream<Path> entries = Files.list(run)) {
            for (Path entry : entries.sorted().toList()) {
                final String name = String.valueOf(entry.getFileName());
                if (!REPORT_FILES.contains(name) && !OTHER_FILES.matcher(name).matches()) {
                    throw new BadInputException(entry
                            + " is not a run's own, and would be lost; move it, or name another folder with --out");
                }
            }
        }
    }

    private static boolean claim(Path folder) throws IOException {
        try {
            Files.createDirectory(folder);
            return true;
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }

    private static boolean isEmpty(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.findAny().isEmpty();
        } catch (IOException notAFolder) {
            return false;
        }
    }

    private static void deleteContents(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder.toRealPath())) {
            // A walk begins with the folder itself, which stays.
            for (Path path : all.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
